// CRC-32, which tells whether contents have changed.
#pragma once

#include <stddef.h>

#include "error.h"

unsigned long checksum_add(unsigned long checksum, const void *data, size_t size);

// Of all that a file holds.
bool checksum_file(const char *path, unsigned long *checksum, Error *error);
// Of its size and of both its ends, which is all of a small file. Zero if it cannot be read.
unsigned long checksum_ends(const char *path);
