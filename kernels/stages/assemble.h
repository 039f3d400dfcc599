// Adds up at the work's nodes what elements have left for them; see job/assembly.h and
// job/groups.h.
#pragma once

#include "../elements/modes.h"
#include "work.h"

#ifdef ON_GPU
// Elements overwrite their partial sums, so none has to be cleared.
enum { CLEARS_SUMS = false };

// A node has `width` numbers, at most two.
KERNEL void assemble(const Work *work, double *sums, int width)
{
    const Job *job = work->job;
    const double *partials = sums + width * (size_t)job->node_count;
    EACH_ITEM (node, work->first, work->end) {
        double total[2] = {0};
        ROLLED
        for (int k = job->first_partial[node], end = job->first_partial[node + 1]; k < end; k++)
            UNROLLED (i, width)
                total[i] += partials[width * (size_t)k + i];
        UNROLLED (i, width)
            sums[width * (size_t)node + i] = total[i];
    }
}

// For sums of one number that are used just once, which `take_sum` then gives for LANES nodes.
KERNEL void assemble_to_take(const Work *work, double *sums)
{
    (void)work, (void)sums;
}

KERNEL wide take_sum(const Job *job, const double *sums, int node)
{
    const double *partials = sums + job->node_count;
    const double *end = partials + job->first_partial[node + 1];
    double total = 0;
    ROLLED
    for (const double *partial = partials + job->first_partial[node]; partial < end; partial++)
        total += *partial;
    return total;
}

KERNEL void assemble_forces(const Work *work)
{
    const Job *job = work->job;
    const scalar *partials = (const scalar *)(const double *)job->group_forces;
    EACH_ITEM (node, work->first, work->end) {
        double total[DIM] = {0};
        ROLLED
        for (int k = job->first_copy[node], end = job->first_copy[node + 1]; k < end; k++) {
            const scalar *partial = partials + DIM * (size_t)job->copies[k];
            UNROLLED (i, DIM)
                total[i] += partial[i];
        }
        UNROLLED (i, DIM)
            work->force[DIM * (node - work->first) + i] = total[i];
    }
}
#else
// Elements add to their sums, which are therefore cleared as they are used.
enum { CLEARS_SUMS = true };

// A node has `width` numbers.
KERNEL void assemble(const Work *work, double *sums, size_t width)
{
    const Job *job = work->job;
    double *partials = sums + width * (size_t)job->node_count;
    const int32_t *owner = job->partial_owner;
    size_t end = (size_t)job->first_partial[work->end];
    for (size_t k = (size_t)job->first_partial[work->first]; k < end; k++) {
        double *restrict to = sums + width * (size_t)owner[k];
        double *restrict from = partials + width * k;
        for (size_t i = 0; i < width; i++) {
            to[i] += from[i];
            from[i] = 0;
        }
    }
}

KERNEL void assemble_to_take(const Work *work, double *sums)
{
    assemble(work, sums, 1);
}

KERNEL wide take_sum(const Job *job, double *sums, int first)
{
    (void)job;
    wide sum = load_wide(sums + first);
    store(sums + first, splat(0));
    return sum;
}

KERNEL void assemble_forces(const Work *work)
{
    assemble(work, work->job->force, STRIDE);
}
#endif

// Clears the sums that the work's elements are about to add straight into.
KERNEL void clear_own_sums(const Work *work, double *sums, size_t width)
{
    for (size_t k = width * (size_t)work->first_node; k < width * (size_t)work->end_node;
         k += LANES)
        store(sums + k, splat(0));
}
