#include "elastic_operator.h"

#include <stdlib.h>
#include <string.h>

#include "../job/arrays.h"
#include "../job/assembly.h"

bool elastic_operator_open(ElasticOperator *stiffness, const Job *job)
{
    stiffness->job = *job;
    stiffness->stages = stages_for(vector_level(NULL), job);
    stiffness->mises = calloc((size_t)job->element_count, sizeof(double));
    return stiffness->mises && plan_assembly(&stiffness->job) &&
           array_allocate(&stiffness->job, ARRAY_force);
}

void elastic_operator_close(ElasticOperator *stiffness)
{
    arrays_free(&stiffness->job, ROLE_SCRATCH);
    free(stiffness->mises);
}

void elastic_operator_apply(const ElasticOperator *stiffness, const double *displacement,
                            double *force, double *mises)
{
    const Job *job = &stiffness->job;
    memset(job->force, 0, array_bytes(job, ARRAY_force));
    for (int patch = 0; patch < job->patch_count; patch++)
        stiffness->stages->apply_stiffness(job, patch, displacement, mises);
    memcpy(force, job->force, sizeof(double) * nodal_total(job, job->node_count));
    for (int slot = job->node_count; slot < job->slot_count; slot++) {
        size_t owner = nodal_total(job, job->partial_owner[slot - job->node_count]);
        for (size_t i = 0; i < node_stride(job); i++)
            force[owner + i] += job->force[nodal_total(job, slot) + i];
    }
}
