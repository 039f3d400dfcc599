// The words that test machines and people put above their columns.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    NAMES_NOTHING,
    NAMES_TIME,
    NAMES_RATE,
    NAMES_COUNT,
    NAMES_DISPLACEMENT,
    NAMES_FORCE,
    NAMES_STRAIN,
    NAMES_STRESS
} Quantity;

// By the last such word outside brackets, as in "load line displacement".
Quantity named_quantity(const char *cell);
// As in "a strain".
const char *quantity_text(Quantity quantity);

// The length of a quantity's name at the start of a word, as in "LoadkN"; or 0.
size_t quantity_prefix(const char *word);

// Whether the word is known to describe a column, and so is no unit.
bool is_descriptive(const char *word, size_t length);

// Whether a column of this name only counts the rows.
bool names_index(const char *cell);

// Whether the text has one of the words, which have blanks between them, in any letter case.
bool has_any_of(const char *text, const char *words);
