// The stages that move the nodes: central differences, and the sums of forces that drive them.
// `force` holds the internal force less the applied one, and is cleared as it is used.
#pragma once

#include "../crack/cohesion.h"
#include "../elements/dilation.h"
#include "boundary.h"
#include "work.h"

// Visits the components of the work's nodal vectors, LANES at a time. A single lane skips the
// padding of a solid's.
#define EACH_COMPONENT(k, work)                                                                    \
    for (size_t k = STRIDE * (size_t)(work)->first,                                                \
                last = STRIDE * (size_t)(work)->end - (LANES == 1 ? STRIDE - DIM : 0);             \
         (k) < last; (k) += LANES)

KERNEL void move_nodes(const Work *work)
{
    double *position = work->job->position;
    const double *velocity = work->job->velocity;
    scalar dt = R(work->clock->dt);
    EACH_COMPONENT (k, work)
        accumulate(position + k, dt * load(velocity + k));
}

KERNEL void spread_dilations(const Work *work)
{
    const Job *job = work->job;
    clear_own_sums(work, job->dilation, 2);
    for (int first = work->first; first < work->end; first += LANES)
        spread_dilation(job, element_material(job, work->first), work->clock->dt, first);
}

KERNEL void sum_dilations(const Work *work)
{
    assemble(work, work->job->dilation, 2, 2);
}

KERNEL void update_segments(const Work *work)
{
    for (int k = work->first; k < (DIM == 2 ? work->end : 0); k++)
        update_segment(work->job, &work->job->segments[k], work->sums);
}

KERNEL void sum_forces(const Work *work)
{
    const Job *job = work->job;
    assemble(work, job->force, STRIDE, DIM);
    if (DIM == 2 && job->segment_count > 0)
        gather_cohesive_forces(job, work->first, work->end);
    int end = job->first_boundary[work->end];
    for (int k = job->first_boundary[work->first]; k < end; k++)
        apply_boundary(job, work->clock, &job->boundary_nodes[k]);
}

// Keeps the velocity at the end of the last step, and books its kinetic energy.
KERNEL void observe_nodes(const Work *work)
{
    const Job *job = work->job;
    scalar half_step = R(work->clock->previous_dt / 2);
    real energy = splat(0);
    EACH_COMPONENT (k, work) {
        real inverse_mass = load(job->inverse_mass + k);
        real velocity = load(job->velocity + k) - half_step * load(job->force + k) * inverse_mass;
        store(job->observed_velocity + k, velocity);
        energy += where(inverse_mass > 0, R(0.5) * square(velocity) / inverse_mass);
    }
    if (work->clock->recording)
        accumulate(work->sums + column(KINETIC_ENERGY), energy);
}

// Takes the velocity from the middle of the last step to the middle of the next.
KERNEL void accelerate_nodes(const Work *work)
{
    if (work->clock->observing)
        observe_nodes(work);
    double *velocity = work->job->velocity;
    double *force = work->job->force;
    const double *inverse_mass = work->job->inverse_mass;
    scalar dt = R(mean_step(work->clock));
    EACH_COMPONENT (k, work) {
        accumulate(velocity + k, -dt * (load(force + k) * load(inverse_mass + k)));
        store(force + k, splat(0));
    }
}
