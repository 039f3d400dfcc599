#define _DEFAULT_SOURCE // NOLINT: for madvise
#include "arrays.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

#define AS_ARRAY_ENTRY(name, type, count, role) {#name, offsetof(Job, name), role},
static const struct {
    const char *name;
    size_t offset;
    ArrayRole role;
} ARRAYS[ARRAY_COUNT] = {JOB_ARRAYS(AS_ARRAY_ENTRY)};

const char *array_name(JobArray array)
{
    return ARRAYS[array].name;
}

ArrayRole array_role(JobArray array)
{
    return ARRAYS[array].role;
}

size_t array_bytes(const Job *job, JobArray array)
{
#define AS_ARRAY_BYTES(name, type, count, role) sizeof(type) * (size_t)(count),
    const size_t bytes[ARRAY_COUNT] = {JOB_ARRAYS(AS_ARRAY_BYTES)};
    return bytes[array];
}

void *array_data(const Job *job, JobArray array)
{
    void *data = NULL;
    memcpy(&data, (const char *)job + ARRAYS[array].offset, sizeof data);
    return data;
}

void array_point_to(Job *job, JobArray array, void *data)
{
    memcpy((char *)job + ARRAYS[array].offset, &data, sizeof data);
}

bool array_allocate(Job *job, JobArray array)
{
    // A step passes through every large array, and on small pages would wait for their addresses.
    size_t unit = array_bytes(job, array) >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
    size_t bytes = (array_bytes(job, array) / unit + 1) * unit;
    free(array_data(job, array));
    void *data = aligned_alloc(unit, bytes);
#ifdef MADV_HUGEPAGE
    if (data && unit == HUGE_PAGE)
        (void)madvise(data, bytes, MADV_HUGEPAGE);
#endif
    if (data)
        memset(data, 0, bytes);
    array_point_to(job, array, data);
    return data != NULL;
}

void arrays_free(Job *job, ArrayRole role)
{
    for (JobArray array = 0; array < ARRAY_COUNT; array++) {
        if (array_role(array) == role) {
            free(array_data(job, array));
            array_point_to(job, array, NULL);
        }
    }
}
