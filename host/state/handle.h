// A job's place on a back end, and the transfers to and from it.
#pragma once

#include "../../kernels/job/backend.h"
#include "../base/error.h"

// Where the job's state is current, and what the back end needs before it can go on.
typedef enum {
    ON_BACKEND,
    HELD_BY_HOST,   // the state must be sent
    RESIZED_BY_HOST // arrays have been replaced, so the job must be loaded again
} Residence;

typedef struct {
    const Backend *backend;
    Batch *batch; // NULL until the job is loaded, while the host has all of it
    int slot;
    Residence residence;
} BackendHandle;

// Always false.
bool fail_backend(const BackendHandle *handle, const Reason *why, Error *error);

// These do nothing while the host holds the state.
#define ARRAYS(...) ((const JobArray[]){__VA_ARGS__, ARRAY_COUNT})
bool handle_fetch(const BackendHandle *handle, const JobArray *arrays, Error *error);
bool handle_send(const BackendHandle *handle, const JobArray *arrays, Error *error);

// After a step that has folded its energy sums, this is all there is to a job.
bool handle_fetch_state(const BackendHandle *handle, Error *error);

// Brings all the state to the host, which may then change it freely until handle_release. However
// many features do so in one host sync, the state makes one round trip.
bool handle_hold(BackendHandle *handle, Residence residence, Error *error);
bool handle_release(BackendHandle *handle, Job *job, Clock *clock, Error *error);
