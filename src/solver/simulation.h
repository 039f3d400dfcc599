// One case on its way through time: a constant model, and the state that a back end advances.
//
// The job pauses for a host sync every SYNC_STEPS steps, and sooner if a kernel or the caller asks.
// There the history takes its new rows, and the features act.
#pragma once

#include "../../host/state/handle.h"
#include "../../host/state/losses.h"
#include "../history/metrics.h"
#include "duration.h"
#include "feature.h"
#include "state.h"

typedef enum {
    RUNNING,
    ENDED_ON_TIME,
    ENDED_UNLOADED,  // the force has fallen as far as the case asks
    ENDED_BROKEN,    // the body is in two pieces
    ENDED_BY_FAILURE // or by a signal
} Ending;

typedef struct {
    double seconds;       // of wall time in the time loop
    double element_steps; // updates of elements that were not deleted
    int64_t counted_step;
    int deleted; // elements of the present mesh
} Effort;

typedef struct {
    const Feature *hooks;
    void *state;
} ActiveFeature;

struct Simulation {
    Domain domain;
    const Model *model;
    Job job; // the model's constant arrays, and a state of its own
    Clock clock;
    Timing timing; // of the load step, if its duration is automatic
    BackendHandle handle;
    History history;
    Losses losses;
    Effort effort;
    Warnings warnings; // about the input

    ActiveFeature *features;
    int feature_count;
    int remaps;    // how often the state has been moved to another mesh, or within its own
    bool reshaped; // elements have been deleted or remapped, or the loading changed, in this sync
    bool remeshed; // it has been given a fresh mesh in this sync

    Ending ending;
    const char *reason; // why it has ended, unless by a failure
    Error failure;
    bool failed_in_place; // the failure has left a state that is all numbers, and so can be shown
};

#define EACH_FEATURE(feature, simulation)                                                          \
    for (const ActiveFeature *feature = (simulation)->features;                                    \
         (feature) && (feature) < (simulation)->features + (simulation)->feature_count;            \
         (feature)++)

// Builds the model and its first state, and opens those of `features` that apply; their list ends
// with NULL. With a `checkpoint` it takes the mesh and the duration from there, and
// simulation_transfer must then bring the rest. Unless `known` is NULL it is what `auto`
// comes to. Free the simulation whether or not this succeeds. It must not move afterwards, and
// the case must outlive it.
bool simulation_create(Simulation *simulation, const Case *spec, const Feature *const *features,
                       Store *checkpoint, const Timing *known, Error *error);
void simulation_free(Simulation *simulation);

// Loads the job on a back end.
bool simulation_start(Simulation *simulation, BackendHandle handle, Error *error);
// Frees its slot there for good, and fetches nothing.
void simulation_unload(Simulation *simulation);
// Lets the back end's next advance take the job to its next scheduled sync, or past `pause_time`.
void simulation_schedule(Simulation *simulation, double pause_time);
// Follows each advance.
bool simulation_sync(Simulation *simulation, Error *error);

// A job that has grown in a sync may find no room on its GPU. The host then keeps it, and it misses
// the advances until simulation_release succeeds.
static inline bool is_waiting_for_room(const Simulation *simulation)
{
    return simulation->handle.residence == RESIZED_BY_HOST;
}
bool simulation_release(Simulation *simulation, Error *error);

// Only at such a sync is all of a job's state in its arrays. A feature that does not answer a
// kernel's call acts only then, so that the pauses for frames change nothing.
static inline bool is_scheduled_sync(const Simulation *simulation)
{
    return simulation->clock.step % SYNC_STEPS == 0;
}

static inline void simulation_end(Simulation *simulation, Ending ending, const char *reason)
{
    simulation->ending = ending;
    simulation->reason = reason;
}

// Moves the state to the mesh of `next`, which the simulation takes over whether or not this
// succeeds. With NULL it moves the state within its own mesh. The host then holds the state up to
// the end of the sync.
bool simulation_remap(Simulation *simulation, Model *next, const MeshMap *map, Error *error);

// Starts afresh on a mesh that has nothing in common with the last, and which it takes over whether
// or not this succeeds. The domain's case may have changed, but must have the same conditions and
// probes. The clock and the history go on. The host holds the new state up to the end of the sync.
bool simulation_remesh(Simulation *simulation, Mesh *mesh, Error *error);

// Gives the job the boundaries and contacts that the domain's case now has, which must have the
// names and the sets that they had. The host then holds the state up to the end of the sync.
bool simulation_change_loading(Simulation *simulation, Error *error);

// Puts all that the simulation needs to go on into a store, or takes it back. Call it only at a
// scheduled sync, or before the start.
bool simulation_transfer(Simulation *simulation, Store *store, Error *error);

// Brings the arrays of a frame and of the summary to the host.
bool simulation_fetch(const Simulation *simulation, Error *error);

Metrics simulation_metrics(const Simulation *simulation);

// A feature's own state; NULL if it does not apply.
const void *feature_state(const Simulation *simulation, const Feature *feature);
