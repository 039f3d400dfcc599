// The per-item work behind a back end's take_events and freeze_nodes.
#pragma once

#include "job.h"

KERNEL bool has_event(const Job *job, int element)
{
    return element_record(job, element)[column(EVENT)] != EVENT_NONE;
}

// Returns the element's event, and clears it.
KERNEL int32_t take_event(const Job *job, int element)
{
    storage *stored = element_record(job, element) + column(EVENT);
    int32_t event = (int32_t)*stored;
    *stored = EVENT_NONE;
    return event;
}

KERNEL double node_kinetic_energy(const Job *job, int node)
{
    double energy = 0;
    for (size_t k = nodal_total(job, node); k < nodal_total(job, node + 1); k++)
        if (job->inverse_mass[k] > 0)
            energy += job->velocity[k] * job->velocity[k] / (2 * job->inverse_mass[k]);
    return energy;
}

KERNEL void freeze_node(const Job *job, int node)
{
    for (size_t k = nodal_total(job, node); k < nodal_total(job, node + 1); k++)
        job->velocity[k] = job->observed_velocity[k] = job->inverse_mass[k] = 0;
}
