// The envelope of a checkpoint, which is the same in every format version:
//
//   "cupcone\n", version (8 bytes), contents, CRC-32 of all before it (8 bytes)
//
// Numbers are little-endian. From version 2 the contents are zeros up to byte 512, and then an HDF5
// file. HDF5 skips such a block, so its own tools open the archive as it is.
#pragma once

#include <stdint.h>

#include "../base/file.h"
#include "store.h"

enum { ARCHIVE_HEADER = 16, ARCHIVE_TRAILER = 8 };

// The file that it replaces stays, under the path `previous`.
bool archive_write(const Store *store, uint64_t version, const char *directory, const char *name,
                   const char *previous, Error *error);

typedef struct {
    const char *path;
    Bytes bytes;
    uint64_t version;
} Archive;

// Refuses a file that is damaged. Free `bytes.data` either way.
bool archive_read(const char *path, Archive *archive, Error *error);
// Adds the arrays of an archive of version 2 or later to a store.
bool archive_unpack(const Archive *archive, Store *store, Error *error);
