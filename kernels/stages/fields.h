// The stages that solve for the diffused field which the clock names; see elements/diffusion.h.
#pragma once

#include "../elements/diffusion.h"
#include "assemble.h"
#include "conduction.h"

// The part that an element's material must have to be visited; zero if all have it.
KERNEL int part_wanted(const Work *work)
{
    int field = work->clock->field;
    return work->job->fields[field].everywhere ? 0 : field_info(field).part;
}

// Visits the work's elements whose material has the field.
#define EACH_DIFFUSING(k, work)                                                                    \
    for (int part = part_wanted(work), end = (work)->end; end > 0; end = 0)                        \
        EACH_VECTOR (k, (work)->first, end)                                                        \
            if (part == 0 || work_material(work, k)->parts & part)

KERNEL void prepare_field_elements(const Work *work)
{
    const Job *job = work->job;
    const Diffusion diffusion = diffusion_of(job, work->clock);
    clear_own_sums(work, diffusion.reaction, 1);
    clear_own_sums(work, diffusion.source, 1);
    clear_own_sums(work, diffusion.capacity, 1);
    clear_own_sums(work, diffusion.diagonal, 1);
    EACH_DIFFUSING (first, work)
        prepare_elements(job, &diffusion, work_material(work, first), first);
}

KERNEL void prepare_field_nodes(const Work *work)
{
    const Diffusion diffusion = diffusion_of(work->job, work->clock);
    assemble(work, diffusion.reaction, 1);
    assemble(work, diffusion.source, 1);
    assemble(work, diffusion.capacity, 1);
    assemble(work, diffusion.diagonal, 1);
    if (diffusion.field == FIELD_TEMPERATURE)
        EACH_ITEM (node, work->first, work->end)
            complete_heat_balance(work->job, &diffusion, node);
    EACH_VECTOR (first, work->first, work->end)
        prepare_nodes(&diffusion, first, work->maxima);
}

KERNEL void conduct_field(const Work *work)
{
    const Diffusion diffusion = diffusion_of(work->job, work->clock);
    EACH_DIFFUSING (first, work)
        conduct_elements(work->job, &diffusion, first);
}

KERNEL void relax_field(const Work *work)
{
    const Diffusion diffusion = diffusion_of(work->job, work->clock);
    const Relaxation weights = relaxation_of(work->clock);
    assemble_to_take(work, diffusion.outflow);
    EACH_VECTOR (first, work->first, work->end)
        relax_nodes(&diffusion, weights, first, take_sum(work->job, diffusion.outflow, first),
                    work->maxima);
}

KERNEL void publish_field(const Work *work)
{
    const Job *job = work->job;
    const Diffusion diffusion = diffusion_of(job, work->clock);
    EACH_DIFFUSING (first, work) {
        if (diffusion.field == FIELD_TEMPERATURE)
            publish_temperature(job, &diffusion, work_material(work, first), first);
        else
            publish_elements(job, &diffusion, work_material(work, first), first);
    }
}
