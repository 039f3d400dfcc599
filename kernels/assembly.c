#include "assembly.h"

#include <stdlib.h>

#include "fields.h"

enum { OWN_SLOT = -1 };

// Writes in `slots` which of its node's ghosts each corner uses, and counts them in `ghosts`.
static void number_ghosts(Job *job, int patch_index, Ghosting ghosting, int32_t *last_patch,
                          int32_t *ghosts)
{
    const Patch *patch = &job->patches[patch_index];
    size_t corners = (size_t)corner_count(job);
    size_t end = corners * (size_t)patch->end_element;
    for (size_t k = corners * (size_t)patch->first_element; k < end; k++) {
        int32_t node = job->connectivity[k];
        if (ghosting == GHOST_PER_PATCH && node >= patch->first_node) {
            job->slots[k] = OWN_SLOT;
            continue;
        }
        // Patch 0 owns all of its nodes, so the initial zero never matches.
        if (ghosting == GHOST_PER_CORNER || last_patch[node] != patch_index)
            ghosts[node]++;
        last_patch[node] = patch_index;
        job->slots[k] = ghosts[node] - 1;
    }
}

static bool place_ghosts(Job *job)
{
    for (int node = 0; node < job->node_count; node++)
        job->first_ghost[node + 1] += job->first_ghost[node];
    job->slot_count = job->node_count + job->first_ghost[job->node_count];
    for (size_t k = 0; k < corner_total(job); k++) {
        int32_t node = job->connectivity[k];
        int32_t ghost = job->slots[k];
        job->slots[k] = ghost == OWN_SLOT ? node : job->node_count + job->first_ghost[node] + ghost;
    }
    if (!field_allocate(job, FIELD_ghost_owner))
        return false;
    for (int node = 0; node < job->node_count; node++)
        for (int ghost = job->first_ghost[node]; ghost < job->first_ghost[node + 1]; ghost++)
            job->ghost_owner[ghost] = node;
    return true;
}

bool plan_assembly(Job *job, Ghosting ghosting)
{
    int32_t *last_patch = calloc((size_t)job->node_count, sizeof *last_patch);
    bool ok =
        last_patch && field_allocate(job, FIELD_slots) && field_allocate(job, FIELD_first_ghost);
    for (int patch = 0; ok && patch < job->patch_count; patch++)
        number_ghosts(job, patch, ghosting, last_patch, job->first_ghost + 1);
    free(last_patch);
    return ok && place_ghosts(job);
}
