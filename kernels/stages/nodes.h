// Central differences at the nodes, on LANES consecutive components of the nodal vectors.
// `force` holds the internal force less the applied one, and is cleared as it is used.
#pragma once

#include "../job/clock.h"

KERNEL void move_components(const Job *job, double dt, size_t first)
{
    accumulate(job->position + first, R(dt) * load(job->velocity + first));
}

// Takes the velocity from the middle of the last step to the middle of the next.
KERNEL void accelerate_components(const Job *job, double mean_dt, size_t first)
{
    real deceleration = load(job->force + first) * load(job->inverse_mass + first);
    accumulate(job->velocity + first, R(-mean_dt) * deceleration);
    store(job->force + first, splat(0));
}

// Keeps the velocity at the end of the last step, and returns its kinetic energy.
// Call it before accelerate_components.
KERNEL real observe_components(const Job *job, double previous_dt, size_t first)
{
    real inverse_mass = load(job->inverse_mass + first);
    real velocity =
        load(job->velocity + first) - R(previous_dt / 2) * load(job->force + first) * inverse_mass;
    store(job->observed_velocity + first, velocity);
    return where(inverse_mass > 0, R(0.5) * square(velocity) / inverse_mass);
}
