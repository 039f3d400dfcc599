// Executes the stage list with a thread for each item. Compiled once for each DIM.
//
// A stage is a launch, whose end completes all that the next one needs. A stage that needs nothing
// of other items shares the launch before it, where the two can have the same threads.
#pragma once

#include "element_kernels.cuh"

#include "../stages/contact.h"
#include "../stages/fields.h"
#include "../stages/history.h"
#include "../stages/motion.h"

// Energy sums are folded in two levels, each in a fixed order.
enum { FOLD_WIDTH = 256, NO_STAGE = STAGE_COUNT, EVERY_CONDITION = 0xFFFF };

template <int STAGE> constexpr StageRule RULE = stage_rule(STAGE, EVERY_CONDITION);

#define CALL_NODES(name) name(work)
#define CALL_SURFACE_NODES(name) name(work)
#define CALL_ELEMENTS(name) name(work)
#define CALL_SEGMENTS(name) name(work)
#define CALL_ROW_PARTS(name) name(work)
#define CALL_MATERIAL_POINTS(name) (void)0
#define CALL_CLOCK(name) name(work->job, clock, work->maxima)

template <int STAGE> static __device__ void call_stage(const Work *work, Clock *clock)
{
    (void)work, (void)clock;
#define AS_CALL(name, phase, items, ...)                                                           \
    if constexpr (STAGE == STAGE_##name)                                                           \
        CALL_##items(name);
    EACH_STAGE(AS_CALL)
}

template <int STAGE> static __device__ void run_clock_stage(DeviceBatch batch, unsigned slot)
{
    double maxima[MAXIMA] = {0};
    if constexpr ((RULE<STAGE>.needs & WORKERS_MAXIMA) != 0) {
        UNROLLED (k, MAXIMA) {
            maxima[k] = __longlong_as_double((long long)batch.progress[slot].maxima[k]);
            batch.progress[slot].maxima[k] = 0;
        }
    }
    Work work = {};
    work.job = &batch.jobs[slot];
    work.maxima = maxima;
    call_stage<STAGE>(&work, &batch.clocks[slot]);
}

// One thread a job.
template <int STAGE> static __global__ void clock_kernel(DeviceBatch batch, int slots)
{
    constexpr int PHASE = RULE<STAGE>.phase;
    if (thread_item() < slots && job_in(batch, (unsigned)thread_item(), PHASE))
        run_clock_stage<STAGE>(batch, (unsigned)thread_item());
}

// Whether this is the last of `count` threads to get here, by when the others' work is complete.
static __device__ bool arrives_last(Progress *progress, int count)
{
    __threadfence();
    if (atomicAdd(&progress->arrivals, 1U) + 1 < (unsigned)count)
        return false;
    __threadfence();
    progress->arrivals = 0;
    return true;
}

template <int STAGE, int PARTNER> static __global__ void stage_kernel(DeviceBatch batch)
{
    constexpr StageRule rule = RULE<STAGE>;
    int item = thread_item();
    int count = item_count(&batch.jobs[blockIdx.y], rule.items);
    const Job *job = item < count ? job_in(batch, blockIdx.y, rule.phase) : nullptr;
    if (!job)
        return;
    const Clock *clock = &batch.clocks[blockIdx.y];
    real maxima[MAXIMA] = {0};
    const Work work = {job,
                       clock,
                       item,
                       item + 1,
                       0,
                       0,
                       job->energy_sums + tiled(item, ENERGY_SUMS),
                       maxima,
                       job->worker_count < FOLD_WIDTH ? job->worker_count : FOLD_WIDTH};
    if (stage_runs(rule.when, conditions_holding(job, clock)))
        call_stage<STAGE>(&work, nullptr);
    if constexpr (PARTNER != NO_STAGE && RULE<PARTNER>.items == ITEMS_CLOCK) {
        if (arrives_last(&batch.progress[blockIdx.y], count))
            run_clock_stage<PARTNER>(batch, blockIdx.y);
    } else {
        call_stage<PARTNER>(&work, nullptr);
    }
    raise_maxima(&batch.progress[blockIdx.y], maxima);
}

// The first level of the fold, which leaves all in the first FOLD_WIDTH workers' sums.
template <int STAGE> static __global__ void fold_sums_kernel(DeviceBatch batch)
{
    constexpr StageRule rule = RULE<STAGE>;
    const Job *job = job_in(batch, blockIdx.y, rule.phase);
    int worker = thread_item() % FOLD_WIDTH;
    int sum = thread_item() / FOLD_WIDTH;
    if (job && stage_runs(rule.when, conditions_holding(job, &batch.clocks[blockIdx.y])) &&
        sum < ENERGY_SUMS && worker < job->worker_count) {
        double total = fold_sum(job, sum, worker, job->worker_count, FOLD_WIDTH);
        job->energy_sums[tiled(worker, ENERGY_SUMS) + column(sum)] = total;
    }
}

// The next stage that runs when `holds` is all that is true; NO_STAGE after the last.
static constexpr int next_stage(int stage, int holds)
{
    do
        stage++;
    while (stage < STAGE_COUNT && !stage_runs(stage_rule(stage, holds).when, holds));
    return stage;
}

// The stage that can share this one's launch if none comes between. The clock waits for the last
// thread, which is cheap only for as few as a history row has.
static constexpr int partner_of(int stage)
{
    const StageRule own = stage_rule(stage, EVERY_CONDITION);
    const StageRule next = stage_rule(next_stage(stage, ALWAYS), EVERY_CONDITION);
    bool same_threads = next.items == (own.items == ITEMS_ROW_PARTS ? ITEMS_CLOCK : own.items);
    return next.phase == own.phase && next.needs == 0 && same_threads ? next_stage(stage, ALWAYS)
                                                                      : NO_STAGE;
}

// Returns the last stage that it has launched.
template <int STAGE> static int launch_stage(Launcher *launcher)
{
    constexpr StageRule rule = RULE<STAGE>;
    constexpr int PARTNER = partner_of(STAGE);
    const Demand *demand = own_demand(launcher);
    int slots = launcher->extent.slots;
    if constexpr ((rule.needs & WORKERS_ENERGY_SUMS) != 0)
        launch(launcher, fold_sums_kernel<STAGE>, FOLD_WIDTH * ENERGY_SUMS);
    if constexpr (rule.items == ITEMS_CLOCK) {
        launch_grid(launcher, clock_kernel<STAGE>, slots, 1, launcher->batch, slots);
    } else if constexpr (rule.items == ITEMS_MATERIAL_POINTS) {
        launch_elements(launcher);
        (DIM == 2 ? cuda_launch_mixed_plane : cuda_launch_mixed_solid)(launcher);
    } else if (PARTNER != NO_STAGE && next_stage(STAGE, demand->holds) == PARTNER) {
        launch(launcher, stage_kernel<STAGE, PARTNER>, demand->items[rule.items]);
        return PARTNER;
    } else {
        launch(launcher, stage_kernel<STAGE, NO_STAGE>, demand->items[rule.items]);
    }
    return STAGE;
}

static void launch_phase(Launcher *launcher, int phase)
{
#define AS_LAUNCH(name, ...) launch_stage<STAGE_##name>,
    static int (*const LAUNCHES[STAGE_COUNT])(Launcher *) = {EACH_STAGE(AS_LAUNCH)};
    int holds = own_demand(launcher)->holds;
    for (int stage = next_stage(-1, holds); stage != NO_STAGE; stage = next_stage(stage, holds))
        if (stage_rule(stage, holds).phase == phase)
            stage = LAUNCHES[stage](launcher);
}

// Offers every job some steps and then a solve. Each takes the phases that its clock asks for.
static void launch_cycle(Launcher *launcher, int steps, int sweeps)
{
    const Demand *demand = own_demand(launcher);
    for (int step = 0; demand->items[ITEMS_NODES] > 0 && step < steps; step++)
        launch_phase(launcher, PHASE_STEP);
    if (!demand->diffuses)
        return;
    launch_phase(launcher, PHASE_PREPARE);
    for (int sweep = 0; sweep < sweeps; sweep++)
        launch_phase(launcher, PHASE_SWEEP);
    launch_phase(launcher, PHASE_PUBLISH);
}
