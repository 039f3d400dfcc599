// The array table of job.h as data, for code that allocates, copies or saves a job.
#pragma once

#include "job.h"

#ifdef __cplusplus
extern "C" {
#endif

#define AS_ARRAY_ID(name, type, count, role) ARRAY_##name,
typedef enum { JOB_ARRAYS(AS_ARRAY_ID) ARRAY_COUNT } JobArray;

const char *array_name(JobArray array);
ArrayRole array_role(JobArray array);
size_t array_bytes(const Job *job, JobArray array);
void *array_data(const Job *job, JobArray array);
void array_point_to(Job *job, JobArray array, void *data);

// Gives the array zeroed host memory on a cache line, in place of any that it had. False if there
// is none.
bool array_allocate(Job *job, JobArray array);
void arrays_free(Job *job, ArrayRole role);

#ifdef __cplusplus
}
#endif
