// All the kernels of one DIM and one ARITHMETIC, and their table, which KERNEL_TABLE names.
#pragma once

#define ON_GPU
#include <cuda_runtime.h>

#include "../job/deletion.h"
#include "grid.cuh"
#include "resident.cuh"

static __global__ void take_events_kernel(const Job *job, ElementEvent *events, unsigned *count)
{
    int element = (int)blockIdx.x * BLOCK_THREADS + thread_index();
    if (element < job->element_count && has_event(job, element))
        events[atomicAdd(count, 1U)] = ElementEvent{element, take_event(job, element)};
}

static __global__ void freeze_nodes_kernel(const Job *job, const int32_t *nodes, int count,
                                           double *energies)
{
    int k = (int)blockIdx.x * BLOCK_THREADS + thread_index();
    if (k >= count)
        return;
    energies[k] = node_kinetic_energy(job, nodes[k]);
    freeze_node(job, nodes[k]);
}

#define EACH_FAMILY(kernel) kernel<FAMILY_LEAN>, kernel<FAMILY_GENERAL>, kernel<FAMILY_FULL>

extern "C" const Kernels *KERNEL_TABLE(void)
{
    static const Kernels kernels = {{EACH_FAMILY(resident_kernel)},
                                    {EACH_FAMILY(elements_kernel)},
                                    light_kernel<false>,
                                    light_kernel<true>,
                                    take_events_kernel,
                                    freeze_nodes_kernel};
    return &kernels;
}
