#include "file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Reads to the end, since a pipe has no size to ask for.
static bool read_stream(FILE *stream, const char *path, size_t limit, Bytes *bytes, Error *error)
{
    for (size_t capacity = 1 << 16; bytes->size <= limit; capacity *= 2) {
        char *larger = realloc(bytes->data, capacity + 1);
        if (!larger)
            return fail_memory(error);
        bytes->data = larger;
        bytes->size += fread(larger + bytes->size, 1, capacity - bytes->size, stream);
        larger[bytes->size] = '\0';
        if (ferror(stream))
            return fail_at(error, path, 0, "cannot read: %s", strerror(errno));
        if (bytes->size < capacity && bytes->size <= limit)
            return true;
    }
    return fail_at(error, path, 0, "larger than the limit of %zu MiB", limit >> 20);
}

bool file_read(const char *path, size_t limit, Bytes *bytes, Error *error)
{
    *bytes = (Bytes){0};
    struct stat status;
    if (stat(path, &status) == 0 && (size_t)status.st_size > limit)
        return fail_at(error, path, 0, "larger than the limit of %zu MiB", limit >> 20);
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return fail_at(error, path, 0, "cannot open: %s", strerror(errno));
    bool ok = read_stream(stream, path, limit, bytes, error);
    (void)fclose(stream);
    if (!ok) {
        free(bytes->data);
        *bytes = (Bytes){0};
    }
    return ok;
}

size_t file_head(const char *path, char *head, size_t size)
{
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    ssize_t count = file < 0 ? 0 : read(file, head, size - 1);
    if (file >= 0)
        close(file);
    size_t length = count > 0 ? (size_t)count : 0;
    head[length] = '\0';
    return length;
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool is_regular_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool path_join(char path[PATH_SIZE], const char *directory, const char *name, Error *error)
{
    int length = name[0] == '/' ? snprintf(path, PATH_SIZE, "%s", name)
                                : snprintf(path, PATH_SIZE, "%s/%s", directory, name);
    return length < PATH_SIZE ||
           fail(error, STATUS_BAD_INPUT, "the path to '%.200s' is too long", name);
}

bool fail_writing(Error *error, const char *path)
{
    return fail(error, STATUS_SYSTEM, "cannot write %s: %s", path, strerror(errno));
}

bool directory_make(const char *path, Error *error)
{
    char partial[PATH_SIZE];
    if (!path_join(partial, path, "", error))
        return false;
    for (char *slash = strchr(partial + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0 && errno != EEXIST)
            return fail_writing(error, partial);
        *slash = '/';
    }
    return access(partial, W_OK) == 0 || fail_writing(error, path);
}

bool draft_name(Draft *draft, const char *directory, const char *name, Error *error)
{
    draft->stream = NULL;
    draft->may_be_lost = false;
    if (!path_join(draft->path, directory, name, error))
        return false;
    const char *own = strrchr(draft->path, '/') + 1;
    (void)snprintf(draft->temporary, sizeof draft->temporary, "%.*s.cupcone-%s.part",
                   (int)(own - draft->path), draft->path, own);
    return true;
}

bool draft_open(Draft *draft, const char *directory, const char *name, Error *error)
{
    if (!draft_name(draft, directory, name, error))
        return false;
    draft->stream = fopen(draft->temporary, "wb");
    return draft->stream || fail_writing(error, draft->path);
}

static bool sync_file(const char *path)
{
    int descriptor = open(path, O_RDONLY);
    if (descriptor < 0)
        return false;
    bool synced = fsync(descriptor) == 0;
    return close(descriptor) == 0 && synced;
}

bool draft_commit(Draft *draft, Error *error)
{
    bool written = true;
    if (draft->stream) {
        written = !ferror(draft->stream);
        written = fclose(draft->stream) == 0 && written;
        draft->stream = NULL;
    }
    if (written && (draft->may_be_lost || sync_file(draft->temporary)) &&
        rename(draft->temporary, draft->path) == 0)
        return true;
    fail_writing(error, draft->path);
    draft_discard(draft);
    return false;
}

void draft_discard(Draft *draft)
{
    if (draft->stream)
        (void)fclose(draft->stream);
    draft->stream = NULL;
    (void)remove(draft->temporary);
}
