#include "assembly.h"

#include <stdlib.h>

#include "arrays.h"

enum { OWN_SLOT = -1 };

// Writes in `slots` which of its node's partial sums each corner uses, and counts them in
// `partials`.
static void number_partials(Job *job, int patch_index, int32_t *last_patch, int32_t *partials)
{
    const Patch *patch = &job->patches[patch_index];
    size_t corners = (size_t)corner_count(job);
    size_t end = corners * (size_t)patch->end_element;
    for (size_t k = corners * (size_t)patch->first_element; k < end; k++) {
        int32_t node = job->connectivity[k];
        if (!job->on_gpu && node >= patch->first_node) {
            job->slots[k] = OWN_SLOT;
            continue;
        }
        // Patch 0 owns all of its nodes, so the initial zero never matches.
        if (job->on_gpu || last_patch[node] != patch_index)
            partials[node]++;
        last_patch[node] = patch_index;
        job->slots[k] = partials[node] - 1;
    }
}

static bool place_partials(Job *job)
{
    for (int node = 0; node < job->node_count; node++)
        job->first_partial[node + 1] += job->first_partial[node];
    job->slot_count = job->node_count + job->first_partial[job->node_count];
    for (size_t k = 0; k < corner_total(job); k++) {
        int32_t node = job->connectivity[k];
        int32_t partial = job->slots[k];
        job->slots[k] =
            partial == OWN_SLOT ? node : job->node_count + job->first_partial[node] + partial;
    }
    if (job->on_gpu)
        return true;
    if (!array_allocate(job, ARRAY_partial_owner))
        return false;
    for (int node = 0; node < job->node_count; node++)
        for (int partial = job->first_partial[node]; partial < job->first_partial[node + 1];
             partial++)
            job->partial_owner[partial] = node;
    return true;
}

bool plan_assembly(Job *job)
{
    job->slot_count = job->node_count;
    if (!has_slots(job))
        return true;
    int32_t *last_patch = calloc((size_t)job->node_count, sizeof *last_patch);
    bool ok =
        last_patch && array_allocate(job, ARRAY_slots) && array_allocate(job, ARRAY_first_partial);
    for (int patch = 0; ok && patch < job->patch_count; patch++)
        number_partials(job, patch, last_patch, job->first_partial + 1);
    free(last_patch);
    return ok && place_partials(job);
}
