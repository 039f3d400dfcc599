// A feature is whatever the host does to a job beside advancing it. The solver knows features only
// by these hooks, which it calls in the order of their list. Any hook may be NULL.
//
// A feature acts on a job by its step count and its state alone, so that a job gives the same bits
// in any batch and across a restart.
#pragma once

#include "../../host/output/json.h"
#include "../../host/store/store.h"
#include "../model/domain.h"

typedef struct Simulation Simulation;

typedef struct {
    size_t size; // of its own state, which the hooks are given, and which starts zeroed
    // A feature that does not apply to a case costs nothing. NULL is always.
    bool (*applies)(const Case *spec);

    // Before there is a model. It may give the domain a fuller case, and make its mesh.
    // `checkpoint` is NULL for a new run.
    bool (*plan)(void *state, Domain *domain, Store *checkpoint, Error *error);
    // Before the first step. A feature that changes the mesh
    // must do so again here, since the checkpoint's arrays are in the order of the changed one.
    bool (*open)(void *state, Simulation *simulation, Store *checkpoint, Error *error);
    // Once all are open and the duration is known, unless the run is being resumed.
    void (*begin)(void *state, Simulation *simulation);
    // At each host sync, once the history has its new rows. It may end the simulation.
    bool (*on_sync)(void *state, Simulation *simulation, Error *error);
    // Puts its state into a checkpoint, or takes it back, after the solver has done so with its
    // own.
    bool (*transfer)(void *state, Simulation *simulation, Store *store, Error *error);

    void (*summarise)(const void *state, const Simulation *simulation, json_t *summary,
                      Warnings *warnings);
    // Adds to the data of the report.
    void (*illustrate)(const void *state, const Simulation *simulation, json_t *report);
    // Writes its own files, when the run has ended.
    bool (*write)(const void *state, const Simulation *simulation, const char *directory,
                  Error *error);
    // Called even if an earlier hook has failed, or none has run.
    void (*close)(void *state);
} Feature;
