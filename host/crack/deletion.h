// The host update of the elements that kernels have flagged.
#pragma once

#include "../mesh/ordering.h"
#include "../state/handle.h"
#include "ligament.h"

typedef struct {
    int failed, distorted, weakened; // the elements deleted for each cause, and those weakened
    int first_element;               // of the mesh: the first to fail or be cut; -1 for none
    double first_time;
    double kinetic_energy; // of the nodes that have lost their last element
} Losses;

void note_failure(Losses *losses, int element, double time);

// Elements and nodes are in the job's numbering.
typedef struct {
    Pool pool;
    int32_t *living; // how many elements each node still has; NULL until one is flagged
    int32_t *flagged, *status, *orphans;
    Ligaments ligaments; // followed only where damage is smoothed
    Losses losses;
    int culprit, culprit_status; // an element that stops the job; -1 for none
} Deletion;

Deletion deletion_start(void);
void deletion_free(Deletion *deletion);
// Drops what is known of where elements have gone. The next update reads it from the job again.
void deletion_forget(Deletion *deletion);

// Deletes the flagged elements, stops the nodes that they leave alone, and names any culprit.
// Kernels have already taken these elements out of the forces, the time step, the loads and the
// diffusion problem.
bool update_flagged(Deletion *deletion, const BackendHandle *handle, const Job *job,
                    const Mesh *mesh, const Ordering *ordering, Clock *clock, Error *error);
