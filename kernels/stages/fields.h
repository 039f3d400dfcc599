// The stages that solve for the diffused field which the clock names; see elements/diffusion.h.
#pragma once

#include "../elements/diffusion.h"
#include "assemble.h"

KERNEL bool has_own_field(const Work *work, int element)
{
    return work_material(work, element)->parts & field_info(work->clock->field).part;
}

// Visits the work's elements whose material has the field.
#define EACH_DIFFUSING(k, work)                                                                    \
    EACH_VECTOR (k, (work)->first, (work)->end)                                                    \
        if ((work)->job->fields[(work)->clock->field].everywhere || has_own_field(work, k))

KERNEL void prepare_field_elements(const Work *work)
{
    const Job *job = work->job;
    const Diffusion diffusion = diffusion_of(job, work->clock->field);
    clear_own_sums(work, diffusion.reaction, 1);
    clear_own_sums(work, diffusion.source, 1);
    clear_own_sums(work, diffusion.capacity, 1);
    clear_own_sums(work, diffusion.diagonal, 1);
    EACH_DIFFUSING (first, work)
        prepare_elements(job, &diffusion, work_material(work, first), first);
}

KERNEL void prepare_field_nodes(const Work *work)
{
    const Diffusion diffusion = diffusion_of(work->job, work->clock->field);
    assemble(work, diffusion.reaction, 1);
    assemble(work, diffusion.source, 1);
    assemble(work, diffusion.capacity, 1);
    assemble(work, diffusion.diagonal, 1);
    EACH_VECTOR (first, work->first, work->end)
        prepare_nodes(&diffusion, first, work->maxima);
}

KERNEL void conduct_field(const Work *work)
{
    const Diffusion diffusion = diffusion_of(work->job, work->clock->field);
    EACH_DIFFUSING (first, work)
        conduct_elements(work->job, &diffusion, first);
}

KERNEL void relax_field(const Work *work)
{
    const Diffusion diffusion = diffusion_of(work->job, work->clock->field);
    const Relaxation weights = relaxation_of(work->clock);
    assemble(work, diffusion.outflow, 1);
    EACH_VECTOR (first, work->first, work->end) {
        relax_nodes(&diffusion, weights, first, work->maxima);
        if (CLEARS_SUMS)
            store(diffusion.outflow + first, splat(0));
    }
}

KERNEL void publish_field(const Work *work)
{
    const Job *job = work->job;
    const Diffusion diffusion = diffusion_of(job, work->clock->field);
    EACH_DIFFUSING (first, work)
        publish_elements(job, &diffusion, work_material(work, first), first);
}
