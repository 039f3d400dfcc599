// The kernels that give a thread to each element or node. Compiled once for each DIM.
#pragma once

#include "element_kernels.cuh"

#include "../crack/cohesion.h"
#include "../elements/diffusion.h"
#include "../stages/boundary.h"

// Sums a node's partial sums into its own slot.
static __device__ void assemble(const Job *job, int node, double *sums, size_t width, int used)
{
    const double *partials = sums + width * (size_t)job->node_count;
    double total[DIM] = {0};
    for (int g = job->first_partial[node]; g < job->first_partial[node + 1]; g++)
        UNROLLED (i, DIM)
            if (i < used)
                total[i] += partials[width * (size_t)g + (size_t)i];
    UNROLLED (i, DIM)
        if (i < used)
            sums[width * (size_t)node + (size_t)i] = total[i];
}

static __global__ void spread_dilation_kernel(DeviceBatch batch)
{
    const Job *job = job_in(batch, PHASE_STEP);
    const Material *material = thread_material(job);
    if (material && job->shares_dilation)
        spread_dilation(job, material, batch.clocks[blockIdx.y].dt, thread_item());
}

static __global__ void sum_dilation_kernel(DeviceBatch batch)
{
    const Job *job = job_in(batch, PHASE_STEP);
    if (job && job->shares_dilation && thread_item() < job->node_count)
        assemble(job, thread_item(), job->dilation, 2, 2);
}

static __global__ void update_segments_kernel(DeviceBatch batch)
{
    const Job *job = job_in(batch, PHASE_STEP);
    if (job && thread_item() < job->segment_count)
        update_segment(job, &job->segments[thread_item()],
                       job->energy_sums + tiled(thread_item(), ENERGY_SUMS));
}

// Contact comes between the two halves; a batch without any takes both in one launch.
template <bool SUM, bool ACCELERATE> static __global__ void update_nodes_kernel(DeviceBatch batch)
{
    const Job *job = &batch.jobs[blockIdx.y];
    const Clock *clock = &batch.progress[blockIdx.y].ticked;
    int node = thread_item();
    if (!batch.progress[blockIdx.y].stepped || job_dimension(job) != DIM || node >= job->node_count)
        return;
    if (SUM)
        assemble(job, node, job->force, STRIDE, DIM);
    if (SUM && DIM == 2 && job->segment_count > 0)
        gather_cohesive_forces(job, node, node + 1);
    if (SUM && job->node_boundary[node] >= 0)
        apply_boundary(job, clock, &job->boundary_nodes[job->node_boundary[node]]);
    if (!ACCELERATE)
        return;
    real energy = 0;
    UNROLLED (i, DIM) {
        size_t component = STRIDE * (size_t)node + (size_t)i;
        if (clock->observing)
            energy += observe_components(job, clock->previous_dt, component);
        accelerate_components(job, mean_step(clock), component);
    }
    if (clock->recording)
        accumulate(job->energy_sums + tiled(node, ENERGY_SUMS) + column(KINETIC_ENERGY), energy);
}

static __global__ void prepare_elements_kernel(DeviceBatch batch)
{
    const Job *job = job_in(batch, PHASE_PREPARE);
    const Material *material = thread_material(job);
    if (material && material_diffuses(material))
        prepare_elements(job, material, thread_item());
}

static __global__ void prepare_nodes_kernel(DeviceBatch batch)
{
    const Job *job = job_in(batch, PHASE_PREPARE);
    int node = thread_item();
    if (!job || node >= job->node_count)
        return;
    real maxima[MAXIMA] = {0};
    assemble(job, node, job->reaction, 1, 1);
    assemble(job, node, job->source, 1, 1);
    assemble(job, node, job->capacity, 1, 1);
    assemble(job, node, job->diagonal, 1, 1);
    prepare_nodes(job, node, maxima);
    raise_maxima(&batch.progress[blockIdx.y], maxima);
}

static __global__ void conduct_elements_kernel(DeviceBatch batch)
{
    const Job *job = job_in(batch, PHASE_SWEEP);
    const Material *material = thread_material(job);
    if (material && material_diffuses(material))
        conduct_elements(job, thread_item());
}

static __global__ void relax_nodes_kernel(DeviceBatch batch)
{
    const Job *job = job_in(batch, PHASE_SWEEP);
    int node = thread_item();
    if (!job || node >= job->node_count)
        return;
    real maxima[MAXIMA] = {0};
    assemble(job, node, job->outflow, 1, 1);
    relax_nodes(job, &batch.clocks[blockIdx.y], node, maxima);
    raise_maxima(&batch.progress[blockIdx.y], maxima);
}

static __global__ void publish_elements_kernel(DeviceBatch batch)
{
    const Job *job = job_in(batch, PHASE_PUBLISH);
    const Material *material = thread_material(job);
    if (material && material_diffuses(material))
        publish_elements(job, thread_item());
}

static void launch_step_elements(Launcher *launcher)
{
    if (launcher->extent.shares_dilation) {
        launch(launcher, spread_dilation_kernel, launcher->extent.elements);
        launch(launcher, sum_dilation_kernel, launcher->extent.nodes);
    }
    if (DIM == 2 && launcher->extent.segments > 0)
        launch(launcher, update_segments_kernel, launcher->extent.segments);
    launch_elements(launcher);
    (DIM == 2 ? cuda_launch_mixed_plane : cuda_launch_mixed_solid)(launcher);
}

template <bool SUM, bool ACCELERATE> static void launch_update_nodes(Launcher *launcher)
{
    launch(launcher, update_nodes_kernel<SUM, ACCELERATE>, launcher->extent.nodes);
}

static void launch_prepare(Launcher *launcher)
{
    launch(launcher, prepare_elements_kernel, launcher->extent.elements);
    launch(launcher, prepare_nodes_kernel, launcher->extent.nodes);
}

static void launch_sweep(Launcher *launcher)
{
    launch(launcher, conduct_elements_kernel, launcher->extent.elements);
    launch(launcher, relax_nodes_kernel, launcher->extent.nodes);
}

static void launch_publish(Launcher *launcher)
{
    launch(launcher, publish_elements_kernel, launcher->extent.elements);
}

static const MeshLaunches MESH_LAUNCHES = {launch_step_elements,
                                           launch_update_nodes<true, true>,
                                           launch_update_nodes<true, false>,
                                           launch_update_nodes<false, true>,
                                           launch_prepare,
                                           launch_sweep,
                                           launch_publish};
