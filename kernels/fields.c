#define _DEFAULT_SOURCE // NOLINT: for madvise
#include "fields.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

#define AS_FIELD_ENTRY(name, type, count, role) {#name, offsetof(Job, name), role},
static const struct {
    const char *name;
    size_t offset;
    FieldRole role;
} FIELDS[FIELD_COUNT] = {JOB_FIELDS(AS_FIELD_ENTRY)};

const char *field_name(Field field)
{
    return FIELDS[field].name;
}

FieldRole field_role(Field field)
{
    return FIELDS[field].role;
}

size_t field_bytes(const Job *job, Field field)
{
#define AS_FIELD_BYTES(name, type, count, role) sizeof(type) * (size_t)(count),
    const size_t bytes[FIELD_COUNT] = {JOB_FIELDS(AS_FIELD_BYTES)};
    return bytes[field];
}

void *field_data(const Job *job, Field field)
{
    void *data = NULL;
    memcpy(&data, (const char *)job + FIELDS[field].offset, sizeof data);
    return data;
}

void field_point_to(Job *job, Field field, void *data)
{
    memcpy((char *)job + FIELDS[field].offset, &data, sizeof data);
}

bool field_allocate(Job *job, Field field)
{
    // A step passes through every large array, and on small pages would wait for their addresses.
    size_t unit = field_bytes(job, field) >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
    size_t bytes = (field_bytes(job, field) / unit + 1) * unit;
    void *data = aligned_alloc(unit, bytes);
#ifdef MADV_HUGEPAGE
    if (data && unit == HUGE_PAGE)
        (void)madvise(data, bytes, MADV_HUGEPAGE);
#endif
    if (data)
        memset(data, 0, bytes);
    field_point_to(job, field, data);
    return data != NULL;
}

void fields_free(Job *job, FieldRole role)
{
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (field_role(field) == role) {
            free(field_data(job, field));
            field_point_to(job, field, NULL);
        }
    }
}
