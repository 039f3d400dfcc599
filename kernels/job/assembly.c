#include "assembly.h"

#include <stdlib.h>

#include "arrays.h"

// The corners that write to a partial sum. On the CPU they are few, and only they take any work.
typedef struct {
    uint32_t *corners;
    size_t count;
    int32_t *last_patch; // to have used each node
} Planner;

// Writes in `slots` which of its node's partial sums each such corner uses, and counts those.
static void number_partials(const Job *job, int patch_index, Planner *planner)
{
    const Patch *patch = &job->patches[patch_index];
    const int32_t *nodes = job->connectivity;
    int32_t first_own = job->on_gpu ? job->node_count : patch->first_node;
    size_t first = planner->count;
    size_t count = first;
    size_t end = (size_t)corner_count(job) * (size_t)patch->end_element;
    for (size_t k = (size_t)corner_count(job) * (size_t)patch->first_element; k < end; k++)
        if (__builtin_expect(nodes[k] < first_own, 0))
            planner->corners[count++] = (uint32_t)k;
    for (const uint32_t *k = planner->corners + first; k < planner->corners + count; k++) {
        int32_t *partials = &job->first_partial[nodes[*k] + 1];
        // Patch 0 owns all of its nodes, so the initial zero never matches.
        *partials += job->on_gpu || planner->last_patch[nodes[*k]] != patch_index;
        planner->last_patch[nodes[*k]] = patch_index;
        job->slots[*k] = *partials - 1;
    }
    planner->count = count;
}

static bool place_partials(Job *job, const Planner *planner)
{
    int32_t *first = job->first_partial;
    for (int node = 1, total = 0, last = job->node_count; node <= last; node++)
        first[node] = total += first[node];
    job->slot_count = job->node_count + first[job->node_count];
    if (!array_allocate(job, ARRAY_partial_owner))
        return false;
    for (const uint32_t *k = planner->corners; k < planner->corners + planner->count; k++) {
        int32_t node = job->connectivity[*k];
        int32_t partial = first[node] + job->slots[*k];
        job->slots[*k] = job->node_count + partial;
        if (!job->on_gpu)
            job->partial_owner[partial] = node;
    }
    return true;
}

bool plan_assembly(Job *job)
{
    job->slot_count = job->node_count;
    if (!has_slots(job))
        return true;
    Planner planner = {malloc(sizeof(uint32_t) * corner_total(job)), 0,
                       calloc((size_t)job->node_count, sizeof(int32_t))};
    bool ok = planner.corners && planner.last_patch && array_allocate(job, ARRAY_first_partial) &&
              array_extend(job, ARRAY_slots, job->connectivity, array_bytes(job, ARRAY_slots));
    for (int patch = 0; ok && patch < job->patch_count; patch++)
        number_partials(job, patch, &planner);
    ok = ok && place_partials(job, &planner);
    free(planner.corners);
    free(planner.last_patch);
    return ok;
}
