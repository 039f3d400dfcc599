// The element stage on the GPU. Compiled once for each DIM and each ARITHMETIC.
#pragma once

#include "device.cuh"

#include "../elements/element_step.h"

enum { MIXED = sizeof(scalar) < sizeof(double) };

static const Demand *own_demand(const Launcher *launcher)
{
    return DIM == 2 ? &launcher->extent.plane : &launcher->extent.solid;
}

// The job in a slot, if it has our dimension and is in `phase`.
static __device__ const Job *job_in(DeviceBatch batch, unsigned slot, int phase)
{
    const Job *job = &batch.jobs[slot];
    return job_dimension(job) == DIM && batch.clocks[slot].phase == phase ? job : nullptr;
}

template <int ID, bool IN_PLANE_STRESS, int CERTAIN, int POSSIBLE>
static __global__ void step_elements_kernel(DeviceBatch batch)
{
    const Job *job = job_in(batch, blockIdx.y, PHASE_STEP);
    if (!job || thread_item() >= job->element_count)
        return;
    const Material *material = element_material(job, thread_item());
    if ((job->geometry == PLANE_STRESS) != IN_PLANE_STRESS || job->mixed != (bool)MIXED ||
        material->kernel != ID)
        return;
    const Step step = describe_step(job, &batch.clocks[blockIdx.y], material);
    real maxima[MAXIMA] = {0};
    double *sums = job->energy_sums + tiled(thread_item(), ENERGY_SUMS);
    int geometry = kernel_geometry(job, material);
    Block block;
    measure_blocks(&step, geometry, thread_item(), sums, &block, 1, maxima);
    stress_blocks(&step, known_parts(material, CERTAIN, POSSIBLE, IN_PLANE_STRESS), &block, 1,
                  maxima);
    push_blocks(&step, geometry, &block, 1, maxima);
    raise_maxima(&batch.progress[blockIdx.y], maxima);
}

template <bool IN_PLANE_STRESS> static void launch_kernels(Launcher *launcher)
{
    const Demand *demand = own_demand(launcher);
#define LAUNCH_IF_USED(name, certain, possible)                                                    \
    if (demand->kernels[MIXED][IN_PLANE_STRESS][KERNEL_##name])                                    \
        launch(launcher, step_elements_kernel<KERNEL_##name, IN_PLANE_STRESS, certain, possible>,  \
               demand->items[ITEMS_MATERIAL_POINTS]);
    ELEMENT_KERNELS(LAUNCH_IF_USED)
}

static void launch_elements(Launcher *launcher)
{
    launch_kernels<false>(launcher);
#if DIM == 2
    launch_kernels<true>(launcher);
#endif
}
