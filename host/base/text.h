// Text as people save it, and numbers as text.
#pragma once

#include "file.h"

// Reads UTF-8 with or without a mark, UTF-16 or Windows-1252, with any line ends.
// Gives UTF-8 with "\n".
bool text_read(const char *path, size_t limit, Bytes *text, Error *error);

// The same, in place, for bytes that are already in memory. Frees them on failure.
bool text_decode(const char *name, Bytes *text, Error *error);

// Copies as much as fits, with ASCII for the blanks, dashes, quotes and superscripts of
// typesetting, and with one spelling of the signs for micro and degree. Blanks at either end are
// dropped.
void text_plain(const char *text, char *plain, size_t size);

// Parses the decimal number that `text` starts with, and returns what follows; or NULL.
// Refuses what only C would take for one: hexadecimal, inf and nan.
const char *number_parse(const char *text, double *value);

typedef struct {
    char text[32];
} NumberText;

// The fewest digits, from 15 up, that read back as the same double.
NumberText number_format(double value);

// Tracks which of the candidates offered is closest in spelling to `word`.
typedef struct {
    const char *word, *best;
    int distance;
} Nearest;

void nearest_offer(Nearest *nearest, const char *candidate);

// Appends an item to a comma-separated list, as far as it fits.
void list_append(char *list, size_t size, const char *item);

// Whether two messages differ only in their numbers.
bool same_words(const char *a, const char *b);
