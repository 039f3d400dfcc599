// One process owns a folder of results. The shards of a sweep each own a part of theirs.
#pragma once

#include "../../host/base/lock.h"

// Zero-initialise one.
typedef struct {
    Lock lock;
    char directory[PATH_SIZE];
    size_t existed; // the length of the start of that path that was there before
} Owner;

// This comes first. Release the owner whether or not it succeeds.
bool owner_make_directory(Owner *owner, const char *directory, Error *error);
// Takes one of so many parts of the folder, from 0. It is refused while another process has that
// part, or has divided the folder otherwise.
bool owner_claim(Owner *owner, int part, int parts, Error *error);
// Refuses a folder of which another process has any part.
bool owner_check_alone(const Owner *owner, Error *error);
// Removes any directories that it made, if nothing has been written in them.
void owner_release(Owner *owner);
