// The element stage on the GPU. Compiled once for each DIM and each ARITHMETIC.
#pragma once

#include "device.cuh"

#include "../elements/element_step.h"

enum { MIXED = sizeof(scalar) < sizeof(double) };

// This block's job, if it has our dimension and is in `phase`.
static __device__ const Job *job_in(DeviceBatch batch, int phase)
{
    const Job *job = &batch.jobs[blockIdx.y];
    return batch.clocks[blockIdx.y].phase == phase && job_dimension(job) == DIM ? job : nullptr;
}

// The material of this thread's element, if there is such an element.
static __device__ const Material *thread_material(const Job *job)
{
    if (!job || thread_item() >= job->element_count)
        return nullptr;
    return &job->materials[job->tile_material[thread_item() / TILE]];
}

// IN_PLANE_STRESS is plane stress.
template <int LAW, bool IN_PLANE_STRESS>
static __global__ void step_elements_kernel(DeviceBatch batch)
{
    const Job *job = job_in(batch, PHASE_STEP);
    const Material *material = thread_material(job);
    if (!material || (job->geometry == PLANE_STRESS) != IN_PLANE_STRESS ||
        job->mixed != (bool)MIXED || material->law != LAW)
        return;
    const Step step = describe_step(job, &batch.clocks[blockIdx.y], material);
    real maxima[MAXIMA] = {0};
    double *sums = job->energy_sums + tiled(thread_item(), ENERGY_SUMS);
    int geometry = kernel_geometry(job, material);
    Block block;
    measure_blocks(&step, geometry, thread_item(), sums, &block, 1, maxima);
    stress_blocks(&step, LAW, IN_PLANE_STRESS, &block, 1, maxima);
    push_blocks(&step, geometry, &block, 1, maxima);
    raise_maxima(&batch.progress[blockIdx.y], maxima);
}

template <bool IN_PLANE_STRESS>
static void launch_laws(Launcher *launcher, const bool used[LAW_COUNT])
{
#define LAUNCH_IF_USED(LAW, Parameters, name, traits)                                              \
    if (used[LAW])                                                                                 \
        launch(launcher, step_elements_kernel<LAW, IN_PLANE_STRESS>, launcher->extent.elements);
    EACH_LAW(LAUNCH_IF_USED)
}

static void launch_elements(Launcher *launcher)
{
    launch_laws<false>(launcher, launcher->extent.kinds[MIXED][DIM == 2 ? PLANE_STRAIN : SOLID]);
#if DIM == 2
    launch_laws<true>(launcher, launcher->extent.kinds[MIXED][PLANE_STRESS]);
#endif
}
