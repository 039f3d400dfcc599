// The per-item work behind a back end's take_flagged and freeze_nodes.
#pragma once

#include "job.h"

KERNEL bool is_flagged(const Job *job, int element)
{
    double status = element_record(job, element)[column(STATUS)];
    return status >= FLAGGED_FAILED || status == ELEMENT_WEAKENING;
}

// Returns the flag that the element had.
KERNEL int32_t settle_flag(const Job *job, int element)
{
    double *status = element_record(job, element) + column(STATUS);
    int32_t flag = (int32_t)*status;
    *status = flag == ELEMENT_WEAKENING ? ELEMENT_WEAKENED : ELEMENT_DELETED;
    return flag;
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
