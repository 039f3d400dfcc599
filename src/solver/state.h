// A state is a job with a model's constant arrays, which it borrows, and STATE arrays of its own.
#pragma once

#include "../model/model.h"

// The state at the start of a run. Free it whether or not these succeed.
bool state_open(const Model *model, Job *job, Error *error);
bool state_copy(const Job *from, Job *to, Error *error);
// For a model that was derived from `last`, these come before and after remap_state. The first
// takes over what has kept its place, and may share the records of `old`. The second gives the
// changed `elements` their masses, and turns the places that they have left into padding.
bool state_extend(const Model *model, const Job *old, Job *job, Error *error);
void state_settle(const Model *last, const Model *model, const Indices *elements, const Job *job);
void state_free(Job *job);

int count_deleted(const Model *model, const Job *job);

// For each element and node of a new mesh, the one of the old mesh whose state it takes.
typedef struct {
    const int32_t *element_origin, *node_origin;
    // If this is not NULL, only these elements and their nodes have an origin. The rest have kept
    // their places in the job. The list rises, and none comes from a later one.
    const Indices *changed;
} MeshMap;

// Transfers a state from an old mesh to a new one, each variable as the state table says. The two
// models may be the same, and then what belongs to a boundary or a surface stays where it is.
bool remap_state(const Model *old_model, const Job *old, const Model *model, Job *job,
                 const MeshMap *map, Error *error);

// Gives a job on an unrelated mesh the other's duration, and its sums since the last history row.
void carry_sums(const Job *old, Job *job);
