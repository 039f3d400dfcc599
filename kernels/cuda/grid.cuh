// The two kernels that take a large job through the stage list.
//
// One does the element stage. The other, the light kernel, goes on from the job's cursor through
// all other stages until the blocks must meet, or the elements are next. Each block keeps its own
// copy of the clock, and the copies stay equal because they are fed the same maxima. A launch does
// nothing for a job that is not ready for it, so the host's guesses change speed but never results.
#pragma once

#include "elements.cuh"
#include "stages.cuh"

template <int FAMILY>
static __global__ void __launch_bounds__(BLOCK_THREADS, 1) elements_kernel(Launch launch)
{
    Progress *progress = &launch.jobs[blockIdx.y];
    if (progress->cursors[launch.turn].stage != STAGE_step_elements ||
        (int)blockIdx.x >= progress->job->group_count)
        return;
    open_job(progress, launch.turn);
    real maxima[MAXIMA] = {0};
    step_group<FAMILY>((int)blockIdx.x, open_sums(), maxima);
    raise_maxima<maxima_of(STAGE_step_elements)>(maxima);
    close_sums();
    __syncthreads();
    publish_maxima(progress);
}

// A block's way through one launch of the light kernel.
struct Walk {
    Progress *progress;
    Share share;
    double *sums, *force;
    Accesses accesses;
    int phase, stage; // the next stage is the first of this phase from here on
    bool stopped;
};

template <int STAGE> KERNEL void run_grid_clock(const Walk *walk)
{
    MaximumBits(*sets)[MAXIMA] = walk->progress->maxima;
    int reductions = own_cursor.reductions;
    run_clock_stage<STAGE>(sets[reductions % MAXIMA_SETS]);
    if constexpr ((stage_rule(STAGE, 0).needs & WORKERS_MAXIMA) != 0) {
        own_cursor.reductions++;
        if (walk->share.block == 0)
            UNROLLED (k, MAXIMA)
                sets[(reductions + 2) % MAXIMA_SETS][k] = 0;
    }
}

template <int STAGE> KERNEL void run_light_stage(Walk *walk)
{
    constexpr StageRule RULE = stage_rule(STAGE, 0);
    if (walk->stopped || walk->phase != RULE.phase || walk->stage > STAGE ||
        (RULE.when != ALWAYS && !stage_runs(RULE.when, conditions_now())))
        return;
    const StageRule rule = stage_rule(STAGE, conditions_now());
    walk->stage = STAGE;
    walk->stopped = RULE.items == ITEMS_MATERIAL_POINTS || must_meet(walk->accesses, rule);
    if (walk->stopped)
        return;
    walk->accesses = accesses_after(walk->accesses, rule);
    if constexpr (RULE.items != ITEMS_CLOCK) {
        run_item_stage<STAGE>(walk->share, walk->sums, walk->force);
    } else {
        __syncthreads(); // the others have read the clock
        if (thread_index() == 0)
            run_grid_clock<STAGE>(walk);
    }
    __syncthreads();
}

// Without contact, the forces on nodes are summed and used within one launch, and by one block.
static __shared__ double own_forces[BLOCK_THREADS * DIM];

template <bool PLAIN> KERNEL double *block_forces()
{
    return PLAIN || !(conditions_now() & (IF_CONTACT | IF_CONSTRAINED))
               ? own_forces
               : own_job.force + (size_t)blockIdx.x * BLOCK_THREADS * DIM;
}

template <bool PLAIN> KERNEL void walk_stages(Walk *walk)
{
    while (!walk->stopped && (walk->phase = own_cursor.clock.phase) != PHASE_PAUSED) {
#define AS_LIGHT_STAGE(name, phase, items, when, ...)                                              \
    if constexpr (!PLAIN || (PHASE_##phase == PHASE_STEP && !((when)&NOT_PLAIN)))                  \
        run_light_stage<STAGE_##name>(walk);
        EACH_STAGE(AS_LIGHT_STAGE)
        walk->stage = walk->stopped ? walk->stage : 0;
    }
}

template <bool PLAIN>
static __global__ void __launch_bounds__(BLOCK_THREADS, 1) light_kernel(Launch launch)
{
    Progress *progress = &launch.jobs[blockIdx.y];
    const Share share = {(int)blockIdx.x, light_blocks(progress->job)};
    if (share.block >= share.blocks)
        return;
    double *sums = open_sums();
    open_job(progress, launch.turn);
    Walk walk = {progress, share, sums, block_forces<PLAIN>(), {0, 0}, 0, own_cursor.stage, false};
    walk.stage += launch.after_elements && walk.stage == STAGE_step_elements;
    walk_stages<PLAIN>(&walk);
    if (walk.accesses.changed & WORKERS_ENERGY_SUMS)
        close_sums();
    publish_maxima(progress);
    if (share.block == 0 && thread_index() == 0) {
        Cursor *next = &progress->cursors[1 - launch.turn];
        *next = own_cursor;
        next->stage = walk.stage;
        next->launches += walk.accesses.changed != 0;
    }
}
