// The host update of the elements for which kernels have raised an event.
#pragma once

#include "../mesh/ordering.h"
#include "../state/handle.h"
#include "../state/losses.h"
#include "ligament.h"

// Elements and nodes are in the job's numbering. Zero-initialise one to begin.
typedef struct {
    Pool pool;
    int32_t *living; // how many elements each node still has; NULL until one is flagged
    int32_t *flagged, *events, *orphans;
    Ligaments ligaments; // followed only where damage is smoothed

    bool has_unasked;           // an element has been deleted whose material has no `failure`
    int unasked;                // the first of those
    int culprit, culprit_event; // an element that stops the job, unless the event is EVENT_NONE
} Deletion;

void deletion_free(Deletion *deletion);
// Drops what is known of where elements have gone. The next update reads it from the job again.
void deletion_forget(Deletion *deletion);

// Counts the events, stops the nodes that they leave alone, and names any culprit.
// Kernels have already taken these elements out of the forces, the time step, the loads and the
// diffusion problem.
bool update_flagged(Deletion *deletion, Losses *losses, const BackendHandle *handle, const Job *job,
                    const Mesh *mesh, const Ordering *ordering, Clock *clock, Error *error);
