#include "archive.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../base/checksum.h"
#include "hdf5_image.h"

enum { WORD = 8, HDF5_START = 512 };
static const char MAGIC[WORD + 1] = "cupcone\n";

// A failed write is noticed when the draft is committed.
static void write_envelope(FILE *stream, uint64_t version, const Bytes *image)
{
    char header[HDF5_START] = "";
    memcpy(header, MAGIC, WORD);
    memcpy(header + WORD, &version, WORD);
    uint64_t checksum =
        checksum_add(checksum_add(0, header, sizeof header), image->data, image->size);
    (void)fwrite(header, 1, sizeof header, stream);
    (void)fwrite(image->data, 1, image->size, stream);
    (void)fwrite(&checksum, 1, WORD, stream);
}

// A file system without hard links just keeps no previous file.
bool archive_write(const Store *store, uint64_t version, const char *directory, const char *name,
                   const char *previous, Error *error)
{
    Bytes image;
    Draft draft;
    bool ok = store_to_hdf5(store, &image, error) && draft_open(&draft, directory, name, error);
    if (ok)
        write_envelope(draft.stream, version, &image);
    free(image.data);
    if (ok && fflush(draft.stream) == 0 && !ferror(draft.stream) && file_exists(draft.path)) {
        (void)remove(previous);
        (void)!link(draft.path, previous);
    }
    return ok && draft_commit(&draft, error);
}

static uint64_t word_at(const Archive *archive, size_t at)
{
    uint64_t word = 0;
    memcpy(&word, archive->bytes.data + at, WORD);
    return word;
}

bool archive_read(const char *path, Archive *archive, Error *error)
{
    *archive = (Archive){.path = path};
    if (!file_read(path, SIZE_MAX / 2, &archive->bytes, error))
        return false;
    size_t size = archive->bytes.size;
    if (size < ARCHIVE_HEADER + ARCHIVE_TRAILER || memcmp(archive->bytes.data, MAGIC, WORD) != 0)
        return fail_at(error, path, 0, "the file is damaged, or is not cupcone's");
    archive->version = word_at(archive, WORD);
    return checksum_add(0, archive->bytes.data, size - WORD) == word_at(archive, size - WORD) ||
           fail_at(error, path, 0, "the file is damaged: its checksum is wrong");
}

bool archive_unpack(const Archive *archive, Store *store, Error *error)
{
    if (archive->bytes.size <= HDF5_START + ARCHIVE_TRAILER)
        return fail_at(error, archive->path, 0, "the file is damaged: it holds no arrays");
    return store_from_hdf5(store, archive->path, archive->bytes.data + HDF5_START,
                           archive->bytes.size - HDF5_START - ARCHIVE_TRAILER, error);
}
