// The stages of contact. They take one surface node at a time, so they are scalar.
#pragma once

#include "../contact/forces.h"
#include "work.h"

// The spare room at the end of the list holds no node.
#define EACH_SURFACE_NODE(k, work)                                                                 \
    EACH_ITEM (k, (work)->first, (work)->end)                                                      \
        if ((work)->job->surface[k].node >= 0)

KERNEL void watch_surfaces(const Work *work)
{
    real *travel = &work->maxima[MAXIMUM_TRAVEL];
    EACH_SURFACE_NODE (k, work)
        *travel = real_max(R(surface_travel(work->job, work->clock, k)), *travel);
}

KERNEL void find_contacts(const Work *work)
{
    SurfaceNode *surface = work->job->surface;
    EACH_SURFACE_NODE (k, work)
        if (surface[k].first_pair < surface[k].end_pair)
            find_contact_forces(work->job, work->clock, &surface[k], work->sums);
}

KERNEL void apply_contacts(const Work *work)
{
    EACH_SURFACE_NODE (k, work)
        push_surface_node(work->job, work->clock, k, work->sums);
}
