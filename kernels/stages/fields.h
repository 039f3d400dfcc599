// The stages that solve for the diffused field which the clock names; see elements/diffusion.h.
#pragma once

#include "../elements/diffusion.h"
#include "work.h"

// The end of the work's elements, or their start if their material does not have the field.
KERNEL int end_of_diffusing(const Work *work)
{
    int parts = element_material(work->job, work->first)->parts;
    return parts & field_info(work->clock->field).part ? work->end : work->first;
}

KERNEL void prepare_field_elements(const Work *work)
{
    const Job *job = work->job;
    const Diffusion diffusion = diffusion_of(job, work->clock->field);
    clear_own_sums(work, diffusion.reaction, 1);
    clear_own_sums(work, diffusion.source, 1);
    clear_own_sums(work, diffusion.capacity, 1);
    clear_own_sums(work, diffusion.diagonal, 1);
    for (int first = work->first, end = end_of_diffusing(work); first < end; first += LANES)
        prepare_elements(job, &diffusion, element_material(job, work->first), first);
}

KERNEL void prepare_field_nodes(const Work *work)
{
    const Diffusion diffusion = diffusion_of(work->job, work->clock->field);
    assemble(work, diffusion.reaction, 1, 1);
    assemble(work, diffusion.source, 1, 1);
    assemble(work, diffusion.capacity, 1, 1);
    assemble(work, diffusion.diagonal, 1, 1);
    for (int first = work->first; first < work->end; first += LANES)
        prepare_nodes(&diffusion, first, work->maxima);
}

KERNEL void conduct_field(const Work *work)
{
    const Diffusion diffusion = diffusion_of(work->job, work->clock->field);
    for (int first = work->first, end = end_of_diffusing(work); first < end; first += LANES)
        conduct_elements(work->job, &diffusion, first);
}

KERNEL void relax_field(const Work *work)
{
    const Diffusion diffusion = diffusion_of(work->job, work->clock->field);
    const Clock clock = *work->clock; // a copy, which the stores cannot be feared to change
    assemble(work, diffusion.outflow, 1, 1);
    for (int first = work->first; first < work->end; first += LANES)
        relax_nodes(&diffusion, &clock, first, work->maxima);
}

KERNEL void publish_field(const Work *work)
{
    const Job *job = work->job;
    const Diffusion diffusion = diffusion_of(job, work->clock->field);
    for (int first = work->first, end = end_of_diffusing(work); first < end; first += LANES)
        publish_elements(job, &diffusion, element_material(job, work->first), first);
}
