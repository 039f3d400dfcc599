// A file of named blocks of bytes, with a format version and a checksum:
//
//   "cupcone\n", version (8 bytes), blocks, CRC-32 of all before it (8 bytes)
//   block: name (24 bytes), size (8 bytes), data, padding to a multiple of 8
//
// Numbers are little-endian.
#pragma once

#include <stdint.h>

#include "../base/file.h"

typedef struct {
    Draft draft;
    unsigned long checksum;
} ArchiveWriter;

bool archive_create(ArchiveWriter *writer, const char *directory, const char *name,
                    uint64_t version, Error *error);
void archive_put(ArchiveWriter *writer, const char *name, const void *data, size_t size);
// The file that it replaces stays, under the name `previous`.
bool archive_commit(ArchiveWriter *writer, const char *previous, Error *error);

typedef struct {
    Bytes bytes;
    uint64_t version;
} Archive;

// Refuses a file that is damaged. Free `bytes.data` either way.
bool archive_read(const char *path, Archive *archive, Error *error);
// NULL if there is no such block.
const void *archive_find(const Archive *archive, const char *name, size_t *size);

unsigned long checksum_add(unsigned long checksum, const void *data, size_t size);
