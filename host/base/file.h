// Reading whole files, and writing them so that a crash leaves the old one or the new.
#pragma once

#include <stdio.h>

#include "error.h"

enum { PATH_SIZE = 4096 };

// The bytes are followed by a NUL. Free them with free().
typedef struct {
    char *data;
    size_t size;
} Bytes;

bool file_read(const char *path, size_t limit, Bytes *bytes, Error *error);
// Reads as much of the file's start as fits before a NUL, and returns how much that is.
size_t file_head(const char *path, char *head, size_t size);
bool file_exists(const char *path);
bool is_regular_file(const char *path);

// Joins unless `name` is absolute.
bool path_join(char path[PATH_SIZE], const char *directory, const char *name, Error *error);
bool directory_make(const char *path, Error *error);

// Names the cause from errno. Always false.
bool fail_writing(Error *error, const char *path);

// A file that is written under a hidden name, which no file of the user's has.
typedef struct {
    char path[PATH_SIZE], temporary[PATH_SIZE + 16];
    FILE *stream;     // NULL if a library writes the temporary file itself
    bool may_be_lost; // in a power cut, and so need not be synced
} Draft;

bool draft_name(Draft *draft, const char *directory, const char *name, Error *error);
bool draft_open(Draft *draft, const char *directory, const char *name, Error *error);
// Closes, syncs and renames; or, if any write has failed, discards.
bool draft_commit(Draft *draft, Error *error);
void draft_discard(Draft *draft);
