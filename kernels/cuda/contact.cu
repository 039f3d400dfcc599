// The contact kernels, with a thread for each surface node.
#include "device.cuh"

#include "../contact/forces.h"

// This block's job, if this thread has a surface node in it.
static __device__ const Job *surface_job(DeviceBatch batch)
{
    const Job *job = &batch.jobs[blockIdx.y];
    return thread_item() < job->surface_room && job->surface[thread_item()].node >= 0 ? job
                                                                                      : nullptr;
}

static __global__ void watch_surface_kernel(DeviceBatch batch)
{
    const Clock *clock = &batch.clocks[blockIdx.y];
    const Job *job = clock->phase == PHASE_STEP ? surface_job(batch) : nullptr;
    real maxima[MAXIMA] = {0};
    maxima[MAXIMUM_TRAVEL] = job ? surface_travel(job, clock, thread_item()) : 0;
    raise_maxima(&batch.progress[blockIdx.y], maxima);
}

template <bool PUSH> static __global__ void contact_kernel(DeviceBatch batch)
{
    const Progress *progress = &batch.progress[blockIdx.y];
    const Job *job = progress->stepped ? surface_job(batch) : nullptr;
    if (!job)
        return;
    double *sums = job->energy_sums + tiled(thread_item(), ENERGY_SUMS);
    if (PUSH)
        push_surface_node(job, &progress->ticked, thread_item(), sums);
    else
        find_contact_forces(job, &progress->ticked, &job->surface[thread_item()], sums);
}

extern "C" void cuda_launch_watch(Launcher *launcher)
{
    launch(launcher, watch_surface_kernel, launcher->extent.surface_nodes);
}

extern "C" void cuda_launch_contact(Launcher *launcher)
{
    launch(launcher, contact_kernel<false>, launcher->extent.surface_nodes);
    launch(launcher, contact_kernel<true>, launcher->extent.surface_nodes);
}
