// A job's place on a back end, and the transfers to and from it.
#pragma once

#include "../../kernels/job/backend.h"
#include "../base/error.h"

typedef struct {
    const Backend *backend;
    Batch *batch;
    int slot;
} BackendHandle;

// Always false.
bool fail_backend(const BackendHandle *handle, const Reason *why, Error *error);

#define ARRAYS(...) ((const JobArray[]){__VA_ARGS__, ARRAY_COUNT})
bool handle_fetch(const BackendHandle *handle, const JobArray *arrays, Error *error);
bool handle_send(const BackendHandle *handle, const JobArray *arrays, Error *error);

// After a step that has folded its energy sums, this is all there is to a job.
bool handle_fetch_state(const BackendHandle *handle, Error *error);

// Takes the job off the back end and puts it on again, with its arrays as the host now has them.
bool handle_reload(const BackendHandle *handle, Job *job, Clock *clock, Error *error);
