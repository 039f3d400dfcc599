// The order of launches, and the kernels that run the clocks and write the history.
#include "device.cuh"

#include "../job/clock.h"
#include "../stages/history.h"
#include "../stages/nodes.h"

// Energy sums are folded in two levels, each in a fixed order.
enum { FOLD_WIDTH = 256 };

static __global__ void move_nodes_kernel(DeviceBatch batch)
{
    const Job *job = &batch.jobs[blockIdx.y];
    const Clock *clock = &batch.clocks[blockIdx.y];
    if (clock->phase == PHASE_STEP && (size_t)thread_item() < nodal_total(job, job->node_count))
        move_components(job, clock->dt, (size_t)thread_item());
}

// Ends `phase` for each job that is in it. One thread a job.
static __global__ void end_phase_kernel(DeviceBatch batch, int slots, int phase)
{
    int slot = thread_item();
    if (slot >= slots)
        return;
    const Job *job = &batch.jobs[slot];
    Clock *clock = &batch.clocks[slot];
    Progress *progress = &batch.progress[slot];
    progress->stepped = phase == PHASE_STEP && clock->phase == PHASE_STEP;
    if (clock->phase != phase)
        return;
    double maxima[MAXIMA];
    UNROLLED (k, MAXIMA) {
        maxima[k] = __longlong_as_double((long long)progress->maxima[k]);
        progress->maxima[k] = 0;
    }
    if (phase == PHASE_STEP) {
        tick(job, clock, maxima);
        progress->ticked = *clock;
        close_step(job, clock);
    } else if (phase == PHASE_PREPARE) {
        open_solve(clock, maxima);
    } else if (phase == PHASE_SWEEP) {
        close_sweep(job, clock, maxima);
    } else {
        step_or_pause(job, clock);
    }
}

static __device__ bool is_folding(DeviceBatch batch)
{
    return batch.progress[blockIdx.y].stepped && batch.progress[blockIdx.y].ticked.folding;
}

static __global__ void fold_sums_kernel(DeviceBatch batch)
{
    const Job *job = &batch.jobs[blockIdx.y];
    int worker = thread_item() % FOLD_WIDTH;
    int sum = thread_item() / FOLD_WIDTH;
    if (is_folding(batch) && sum < ENERGY_SUMS && worker < job->worker_count) {
        double total = fold_sum(job, sum, worker, job->worker_count, FOLD_WIDTH);
        job->energy_sums[tiled(worker, ENERGY_SUMS) + column(sum)] = total;
    }
}

static __global__ void record_row_kernel(DeviceBatch batch)
{
    const Job *job = &batch.jobs[blockIdx.y];
    if (is_folding(batch) && thread_item() < row_parts(job))
        record_part(job, &batch.progress[blockIdx.y].ticked, thread_item(),
                    job->worker_count < FOLD_WIDTH ? job->worker_count : FOLD_WIDTH);
}

static void end_phase(Launcher *launcher, int phase)
{
    int slots = launcher->extent.slots;
    launch_grid(launcher, end_phase_kernel, slots, 1, launcher->batch, slots, phase);
}

static void launch_where(Launcher *launcher, const bool wanted[2],
                         void (*MeshLaunches::*stage)(Launcher *))
{
    if (wanted[0])
        (cuda_plane_launches()->*stage)(launcher);
    if (wanted[1])
        (cuda_solid_launches()->*stage)(launcher);
}

static void launch_step(Launcher *launcher)
{
    const Extent *extent = &launcher->extent;
    launch(launcher, move_nodes_kernel, extent->nodes * (extent->present[1] ? 4 : 2));
    if (extent->surface_nodes > 0)
        cuda_launch_watch(launcher);
    launch_where(launcher, extent->present, &MeshLaunches::step_elements);
    end_phase(launcher, PHASE_STEP);
    if (extent->surface_nodes > 0) {
        launch_where(launcher, extent->present, &MeshLaunches::sum_forces);
        cuda_launch_contact(launcher);
        launch_where(launcher, extent->present, &MeshLaunches::accelerate_nodes);
    } else {
        launch_where(launcher, extent->present, &MeshLaunches::update_nodes);
    }
    launch(launcher, fold_sums_kernel, FOLD_WIDTH * ENERGY_SUMS);
    launch(launcher, record_row_kernel, extent->row_parts);
}

static void launch_solve(Launcher *launcher, int sweeps)
{
    const bool *diffuses = launcher->extent.diffuses;
    launch_where(launcher, diffuses, &MeshLaunches::prepare);
    end_phase(launcher, PHASE_PREPARE);
    for (int sweep = 0; sweep < sweeps; sweep++) {
        launch_where(launcher, diffuses, &MeshLaunches::sweep);
        end_phase(launcher, PHASE_SWEEP);
    }
    launch_where(launcher, diffuses, &MeshLaunches::publish);
    end_phase(launcher, PHASE_PUBLISH);
}

extern "C" void cuda_launch_cycle(Launcher *launcher, int steps, int sweeps)
{
    for (int step = 0; step < steps; step++)
        launch_step(launcher);
    if (sweeps > 0)
        launch_solve(launcher, sweeps);
}
