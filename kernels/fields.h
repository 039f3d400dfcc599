// The field table of job.h as data, for code that allocates, copies or saves a job.
#pragma once

#include "job.h"

#ifdef __cplusplus
extern "C" {
#endif

#define AS_FIELD_ID(name, type, count, role) FIELD_##name,
typedef enum { JOB_FIELDS(AS_FIELD_ID) FIELD_COUNT } Field;

const char *field_name(Field field);
FieldRole field_role(Field field);
size_t field_bytes(const Job *job, Field field);
void *field_data(const Job *job, Field field);
void field_point_to(Job *job, Field field, void *data);

// Gives the field zeroed host memory on a cache line. False if there is none.
bool field_allocate(Job *job, Field field);
void fields_free(Job *job, FieldRole role);

#ifdef __cplusplus
}
#endif
