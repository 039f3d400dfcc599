// Runs one stage of step.h on a block of threads.
#pragma once

#include "../stages/constraints.h"
#include "../stages/contact.h"
#include "../stages/fields.h"
#include "../stages/history.h"
#include "../stages/motion.h"
#include "block.cuh"

KERNEL int conditions_now()
{
    return conditions_holding(&own_job, &own_cursor.clock);
}

// Which of the blocks that share a job this is.
struct Share {
    int block, blocks;
};

// A block has a run of nodes, with their surface nodes, and a run of elements. Other items are
// shared evenly.
KERNEL Work block_work(int items, Share share)
{
    const Job *job = &own_job;
    Work work = {job, &own_cursor.clock, 0, item_count(job, items)};
    if (share.blocks == 1)
        return work;
    if (items == ITEMS_SEGMENTS || items == ITEMS_ROW_PARTS || items == ITEMS_CONSTRAINTS ||
        items == ITEMS_WHOLE_JOB) {
        work.first = (int)((int64_t)work.end * share.block / share.blocks);
        work.end = (int)((int64_t)work.end * (share.block + 1) / share.blocks);
    } else if (items == ITEMS_SURFACE_NODES) {
        work.first = first_surface_node_from(job, BLOCK_THREADS * share.block);
        work.end = first_surface_node_from(job, BLOCK_THREADS * (share.block + 1));
    } else {
        work.first = min(BLOCK_THREADS * share.block, work.end);
        work.end = min(work.first + BLOCK_THREADS, work.end);
    }
    return work;
}

#define CALL_NODES(name) name(&work)
#define CALL_SURFACE_NODES(name) name(&work)
#define CALL_ELEMENTS(name) name(&work)
#define CALL_SEGMENTS(name) name(&work)
#define CALL_CONSTRAINTS(name) name(&work)
#define CALL_WHOLE_JOB(name) name(&work)
#define CALL_ROW_PARTS(name) name(&work)
#define CALL_MATERIAL_POINTS(name) (void)0
#define CALL_CLOCK(name) name(&own_job, &own_cursor.clock, (const double *)maxima)
#define AS_CALL(name, phase, items, ...)                                                           \
    if constexpr (STAGE == STAGE_##name)                                                           \
        CALL_##items(name);

// `force` is that on the block's first node.
template <int STAGE> KERNEL void run_item_stage(Share share, double *sums, double *force)
{
    constexpr StageRule RULE = stage_rule(STAGE, 0);
    real maxima[MAXIMA] = {0};
    Work work = block_work(RULE.items, share);
    work.sums = sums;
    work.force = force;
    work.maxima = maxima;
    EACH_STAGE(AS_CALL)
    static_assert((maxima_of(STAGE) != 0) == ((RULE.changes & WORKERS_MAXIMA) != 0));
    if (warp_has_items(work.end - work.first))
        raise_maxima<maxima_of(STAGE)>(maxima);
}

// For one thread.
template <int STAGE> KERNEL void run_clock_stage(const MaximumBits *bits)
{
    double maxima[MAXIMA] = {0};
    [[maybe_unused]] const Work work = {};
    if constexpr ((stage_rule(STAGE, 0).needs & WORKERS_MAXIMA) != 0)
        UNROLLED (k, MAXIMA)
            maxima[k] = __longlong_as_double((long long)bits[k]);
    EACH_STAGE(AS_CALL)
}
