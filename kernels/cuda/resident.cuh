// The resident kernel: one block takes a job through the stage list until its clock pauses. The
// threads meet after every stage, which within a block costs a few cycles.
#pragma once

#include "elements.cuh"
#include "stages.cuh"

template <int FAMILY> KERNEL void step_all_groups(double *sums)
{
    real maxima[MAXIMA] = {0};
    ROLLED
    for (int group = 0; group < own_job.group_count; group++) {
        if (group > 0)
            __syncthreads();
        step_group<FAMILY>(group, sums, maxima);
    }
    if (warp_has_items(own_job.element_count))
        raise_maxima<maxima_of(STAGE_step_elements)>(maxima);
}

template <int FAMILY, int STAGE> KERNEL void run_resident_stage(int phase, int holds)
{
    constexpr StageRule RULE = stage_rule(STAGE, 0);
    if (phase != RULE.phase ||
        !stage_runs(RULE.when, RULE.when & IF_FOLDING ? conditions_now() : holds))
        return;
    // Each thread is a worker, whose sums outlast the launch so that a pause changes no bits.
    double *sums = own_job.energy_sums + tiled(thread_index(), ENERGY_SUMS);
    if constexpr (RULE.items == ITEMS_MATERIAL_POINTS) {
        step_all_groups<FAMILY>(sums);
    } else if constexpr (RULE.items != ITEMS_CLOCK) {
        run_item_stage<STAGE>(Share{0, 1}, sums, own_job.force);
    } else if (thread_index() == 0) {
        run_clock_stage<STAGE>(own_maxima);
        UNROLLED (k, RULE.needs & WORKERS_MAXIMA ? MAXIMA : 0)
            own_maxima[k] = 0;
    }
    __syncthreads();
}

template <int FAMILY>
static __global__ void __launch_bounds__(BLOCK_THREADS, 1) resident_kernel(Launch launch)
{
    Progress *progress = &launch.jobs[blockIdx.y];
    open_job(progress, launch.turn);
    const int holds = conditions_now(); // only IF_FOLDING changes within a launch
    for (int phase = 0; (phase = own_cursor.clock.phase) != PHASE_PAUSED;) {
#define AS_RESIDENT_STAGE(name, ...) run_resident_stage<FAMILY, STAGE_##name>(phase, holds);
        EACH_STAGE(AS_RESIDENT_STAGE)
    }
    copy_together(&progress->cursors[launch.turn], &own_cursor);
}
