// A state is a job with a model's constant arrays, which it borrows, and STATE arrays of its own.
#pragma once

#include "../model/model.h"

// The state at the start of a run. Free it whether or not these succeed.
bool state_open(const Model *model, Job *job, Error *error);
bool state_copy(const Job *from, Job *to, Error *error);
void state_free(Job *job);

int count_deleted(const Model *model, const Job *job);

// For each element and node of a new mesh, the one of the old mesh whose state it takes.
typedef struct {
    const int32_t *element_origin, *node_origin;
} MeshMap;

// Transfers a state from an old mesh to a new one, each variable as the state table says. The two
// models may be the same, and then what belongs to a boundary or a surface stays where it is.
bool remap_state(const Model *old_model, const Job *old, const Model *model, Job *job,
                 const MeshMap *map, Error *error);
