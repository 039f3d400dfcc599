// A job's place on a back end, and the transfers to and from it.
#pragma once

#include "../../kernels/backend.h"
#include "error.h"

typedef struct {
    const Backend *backend;
    Batch *batch;
    int slot;
} Seat;

// Always false.
bool fail_backend(const Seat *seat, const Reason *why, Error *error);

#define FIELDS(...) ((const Field[]){__VA_ARGS__, FIELD_COUNT})
bool seat_fetch(const Seat *seat, const Field *fields, Error *error);
bool seat_send(const Seat *seat, const Field *fields, Error *error);

// After a step that has folded its tallies, this is all there is to a job.
bool seat_fetch_state(const Seat *seat, Error *error);

// Takes the job off the back end and puts it on again, with its arrays as the host now has them.
bool seat_reload(const Seat *seat, Job *job, Clock *clock, Error *error);
