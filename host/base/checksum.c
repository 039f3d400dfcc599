#include "checksum.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { END_SIZE = 1 << 16 };

unsigned long checksum_add(unsigned long checksum, const void *data, size_t size)
{
    return size > 0 ? crc32_z(checksum, data, size) : checksum;
}

// With `skips`, the middle of a large file is left out.
static bool add_file(const char *path, bool skips, unsigned long *checksum)
{
    char block[END_SIZE];
    struct stat status;
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return false;
    bool ok = fstat(file, &status) == 0;
    int64_t size = ok ? status.st_size : 0;
    *checksum = checksum_add(0, &size, sizeof size);
    for (int64_t at = 0; ok && at < size;) {
        ssize_t count = pread(file, block, sizeof block, at);
        ok = count > 0;
        *checksum = checksum_add(*checksum, block, ok ? (size_t)count : 0);
        at = skips && at + count < size - END_SIZE ? size - END_SIZE : at + count;
    }
    close(file);
    return ok;
}

bool checksum_file(const char *path, unsigned long *checksum, Error *error)
{
    return add_file(path, false, checksum) ||
           fail_at(error, path, 0, "cannot read: %s", strerror(errno));
}

unsigned long checksum_ends(const char *path)
{
    unsigned long checksum = 0;
    return add_file(path, true, &checksum) ? checksum : 0;
}
