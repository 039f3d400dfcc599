// One case on its way through time. A back end advances it; between advances the host looks in.
#pragma once

#include <signal.h>

#include "../../host/crack/deletion.h"
#include "../drawing/drawing.h"
#include "history.h"

typedef enum {
    RUNNING,
    ENDED_ON_TIME,
    ENDED_BY_FORCE,      // stop_at_force_fraction
    ENDED_BY_SEPARATION, // stop_when_parted
    ENDED_BY_SNAP,       // of a drawn wire
    ENDED_BY_FAILURE     // or by a signal
} Ending;

// What the host counts as the job runs.
typedef struct {
    int frames_written, next_frame; // which differ if one step passes the times of two
    int64_t frame_step;             // of the last frame
    double peak_force;              // in the rows judged so far, for stop_at_force_fraction
    int64_t rows_judged;
    double seconds, history_written_at; // of wall time in the time loop
    double element_steps;               // updates of elements that were not deleted
    int64_t counted_step;
} Tracks;

// When to checkpoint: at an interval of wall time, and to stop once a flag is set.
typedef struct {
    double interval;                   // in seconds; 0 for never
    const volatile sig_atomic_t *stop; // may be NULL
} Checkpointing;

// Fails with STATUS_STOPPED if the flag is set.
bool check_for_stop(const Checkpointing *checkpointing, Error *error);

typedef struct {
    Model model;
    Clock clock;
    BackendHandle handle;
    History history;
    Deletion deletion;
    Drawing drawing;
    const char *directory; // for results, or NULL to write none
    Tracks tracks;
    Checkpointing checkpointing;
    double checkpointed_at; // in wall time
    bool resumed, in_batch;
    Ending ending;
    Error failure; // why, if it ended by one
} Simulation;

// Builds the model; nothing is written yet. Free the simulation whether or not this succeeds.
// It must not move afterwards, and the case and the directory must outlive it.
bool simulation_create(Simulation *simulation, const Case *spec, const char *directory,
                       Error *error);
void simulation_free(Simulation *simulation);

// Loads the job on a back end, and starts the results.
bool simulation_start(Simulation *simulation, BackendHandle handle, Error *error);

// Advances simulations that share a batch to their next look. One that ends writes its last
// results, and keeps any failure to itself. False only if the back end fails.
bool simulations_advance(Simulation *const *simulations, int count, Error *error);

// Builds the job again on the host, with the cuts that its cracks now have.
bool simulation_recut(Simulation *simulation, Error *error);

// Brings the fields of a frame to the host.
bool simulation_fetch(Simulation *simulation, Error *error);

double wall_seconds(void);
