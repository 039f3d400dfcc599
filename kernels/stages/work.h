// What a stage of step.h is given: a run of its items, which on the CPU is a patch's and on a GPU
// is a single one.
#pragma once

#include "../job/clock.h"

typedef struct {
    const Job *job;
    const Clock *clock;
    int first, end;
    int first_node, end_node; // that these elements add straight into; none with PRIVATE_SLOTS
    double *sums;             // this worker's energy sums
    real *maxima;
    int summing_workers; // how many of the first workers' energy sums hold anything
} Work;

// Adds their partial sums to the work's nodes. A node has `width` numbers, of which `used` count.
// With PRIVATE_SLOTS, every element overwrites a partial sum of its own. Otherwise elements add to
// them, so they are cleared here for their next use.
KERNEL void assemble(const Work *work, double *sums, size_t width, int used)
{
    const Job *job = work->job;
    double *partials = sums + width * (size_t)job->node_count;
    size_t first = (size_t)job->first_partial[work->first];
    size_t end = (size_t)job->first_partial[work->end];
#ifdef PRIVATE_SLOTS
    ASSERT(work->end == work->first + 1);
    double total[DIM] = {0};
    for (size_t k = first; k < end; k++)
        UNROLLED (i, DIM)
            if (i < used)
                total[i] += partials[width * k + (size_t)i];
    UNROLLED (i, DIM)
        if (i < used)
            sums[width * (size_t)work->first + (size_t)i] = total[i];
#else
    (void)used;
    const int32_t *owner = job->partial_owner;
    for (size_t k = first; k < end; k++) {
        double *restrict to = sums + width * (size_t)owner[k];
        double *restrict from = partials + width * k;
        for (size_t i = 0; i < width; i++) {
            to[i] += from[i];
            from[i] = 0;
        }
    }
#endif
}

// Clears the sums that the work's elements are about to add straight into.
KERNEL void clear_own_sums(const Work *work, double *sums, size_t width)
{
    for (size_t k = width * (size_t)work->first_node; k < width * (size_t)work->end_node;
         k += LANES)
        store(sums + k, splat(0));
}
