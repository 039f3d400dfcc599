#include "archive.h"

#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { WORD = 8, NAME_SIZE = 24, HEADER = 2 * WORD };
static const char MAGIC[WORD + 1] = "cupcone\n";

unsigned long checksum_add(unsigned long checksum, const void *data, size_t size)
{
    return size > 0 ? crc32_z(checksum, data, size) : checksum;
}

// A failed write is noticed when the draft is committed.
static void emit(ArchiveWriter *writer, const void *data, size_t size)
{
    writer->checksum = checksum_add(writer->checksum, data, size);
    if (size > 0)
        (void)fwrite(data, 1, size, writer->draft.stream);
}

bool archive_create(ArchiveWriter *writer, const char *directory, const char *name,
                    uint64_t version, Error *error)
{
    writer->checksum = 0;
    if (!draft_open(&writer->draft, directory, name, error))
        return false;
    emit(writer, MAGIC, WORD);
    emit(writer, &version, WORD);
    return true;
}

void archive_put(ArchiveWriter *writer, const char *name, const void *data, size_t size)
{
    char label[NAME_SIZE] = "";
    (void)snprintf(label, sizeof label, "%s", name);
    emit(writer, label, sizeof label);
    emit(writer, &(uint64_t){size}, WORD);
    emit(writer, data, size);
    emit(writer, (char[WORD]){0}, -size % WORD);
}

// A file system without hard links just keeps no previous file.
bool archive_commit(ArchiveWriter *writer, const char *previous, Error *error)
{
    emit(writer, &(uint64_t){writer->checksum}, WORD);
    if (fflush(writer->draft.stream) == 0 && !ferror(writer->draft.stream) &&
        file_exists(writer->draft.path)) {
        (void)remove(previous);
        (void)!link(writer->draft.path, previous);
    }
    return draft_commit(&writer->draft, error);
}

static uint64_t word_at(const Archive *archive, size_t at)
{
    uint64_t word = 0;
    memcpy(&word, archive->bytes.data + at, WORD);
    return word;
}

bool archive_read(const char *path, Archive *archive, Error *error)
{
    *archive = (Archive){0};
    if (!file_read(path, SIZE_MAX / 2, &archive->bytes, error))
        return false;
    size_t size = archive->bytes.size;
    if (size < HEADER + WORD || memcmp(archive->bytes.data, MAGIC, WORD) != 0)
        return fail_at(error, path, 0, "the file is damaged, or is not cupcone's");
    archive->version = word_at(archive, WORD);
    return checksum_add(0, archive->bytes.data, size - WORD) == word_at(archive, size - WORD) ||
           fail_at(error, path, 0, "the file is damaged: its checksum is wrong");
}

const void *archive_find(const Archive *archive, const char *name, size_t *size)
{
    size_t end = archive->bytes.size - WORD;
    for (size_t at = HEADER; at + NAME_SIZE + WORD <= end; at += *size + -*size % WORD) {
        const char *label = archive->bytes.data + at;
        *size = word_at(archive, at + NAME_SIZE);
        at += NAME_SIZE + WORD;
        if (*size > end - at)
            break;
        if (strncmp(label, name, NAME_SIZE) == 0)
            return archive->bytes.data + at;
    }
    return NULL;
}
