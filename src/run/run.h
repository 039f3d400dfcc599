// A simulation with all its features, and with its folder of results and checkpoints.
#pragma once

#include <signal.h>

#include "../features/features.h"

// When to checkpoint: at an interval of wall time, and to stop once a flag is set.
typedef struct {
    double interval;                   // in seconds; 0 for never
    const volatile sig_atomic_t *stop; // may be NULL
} Checkpointing;

// Fails with STATUS_STOPPED if the flag is set.
bool check_for_stop(const Checkpointing *checkpointing, Error *error);

typedef struct {
    Simulation simulation;
    const char *directory; // for results, or NULL to write none
    Checkpointing checkpointing;
    double checkpointed_at; // in wall time
    bool resumed, in_batch;
    int32_t frames_written, next_frame; // which differ if one step passes the times of two
    int64_t frame_step;                 // of the last frame
    double history_written_at;          // in the simulation's seconds of effort
} Run;

// Builds the simulation, and with `resume` takes up the directory's checkpoint if it has one.
// Nothing is written yet. Free the run whether or not this succeeds. It must not move afterwards,
// and the case and the directory must outlive it.
bool run_create(Run *run, const Case *spec, const char *directory, bool resume, Error *error);
// The same for a case that has been built before, and was then given this timing.
bool run_create_again(Run *run, const Case *spec, const char *directory, bool resume,
                      const Timing *known, Error *error);
void run_free(Run *run);

// Loads the job on a back end, and starts the results.
bool run_start(Run *run, BackendHandle handle, Error *error);

// Advances runs that share a batch through their next host sync. One that ends writes its last
// results, and keeps any failure to itself. False only if the back end fails, or if all are waiting
// for room.
bool runs_advance(Run *const *runs, int count, Error *error);

static inline bool is_running(const Run *run)
{
    return run->simulation.ending == RUNNING;
}

// After run_start has failed, this is false if the back end had no room for the job, which can then
// be started elsewhere.
static inline bool is_on_a_backend(const Run *run)
{
    return run->simulation.handle.batch != NULL;
}

double wall_seconds(void);
