// Turns a stage of step.h into a function of one patch.
#pragma once

#include "../stages/work.h"
#include "stages.h"

// Raises a stage's maxima to those of its lanes.
KERNEL void fold_maxima(const real lanes[MAXIMA], double maxima[MAXIMA])
{
    for (int k = 0; k < MAXIMA; k++) {
        for (int lane = 0; lane < LANES; lane++) {
            double value = (double)LANE(lanes[k], lane);
            maxima[k] = value > maxima[k] ? value : maxima[k];
        }
    }
}

// A patch has its own elements and nodes, and an even share of any other items.
KERNEL Work patch_work(const Job *job, const Clock *clock, int index, int items, real *maxima)
{
    const Patch *patch = &job->patches[index];
    Work work = {job,
                 clock,
                 patch->first_element,
                 patch->end_element,
                 patch->first_node,
                 patch->end_node,
                 patch_sums(job, index),
                 job->force + nodal_total(job, patch->first_node),
                 maxima};
    if (items == ITEMS_NODES) {
        work.first = patch->first_node;
        work.end = patch->end_node;
    } else if (items == ITEMS_SURFACE_NODES) {
        work.first = first_surface_node_from(job, patch->first_node);
        work.end = first_surface_node_from(job, patch->end_node);
    } else if (items != ITEMS_ELEMENTS) {
        int64_t count = item_count(job, items);
        work.first = (int)(count * index / job->patch_count);
        work.end = (int)(count * (index + 1) / job->patch_count);
    }
    return work;
}

#define DEFINE_PATCH_STAGE(name)                                                                   \
    void patch_##name(const Job *job, const Clock *clock, int index, double maxima[MAXIMA])        \
    {                                                                                              \
        const StageRule rule = stage_rule(STAGE_##name, 0);                                        \
        real lanes[MAXIMA] = {0};                                                                  \
        const Work work = patch_work(job, clock, index, rule.items, lanes);                        \
        name(&work);                                                                               \
        if (rule.changes & WORKERS_MAXIMA)                                                         \
            fold_maxima(lanes, maxima);                                                            \
    }

// The kind of a stage's items says where it is compiled. BY_BUILD_items(x, y, z, w) gives x for a
// stage that is built for each vector level, y for a scalar one, which all levels share, z for the
// element kernels and w for the clock.
#define BY_BUILD_NODES(x, y, z, w) x
#define BY_BUILD_ELEMENTS(x, y, z, w) x
#define BY_BUILD_SEGMENTS(x, y, z, w) x
#define BY_BUILD_SURFACE_NODES(x, y, z, w) y
#define BY_BUILD_CONSTRAINTS(x, y, z, w) y
#define BY_BUILD_WHOLE_JOB(x, y, z, w) y
#define BY_BUILD_ROW_PARTS(x, y, z, w) y
#define BY_BUILD_MATERIAL_POINTS(x, y, z, w) z
#define BY_BUILD_CLOCK(x, y, z, w) w

#define AS_SCALAR_DECLARATION(name, phase, items, ...)                                             \
    BY_BUILD_##items(, PatchStage patch_##name;, , )
EACH_STAGE(AS_SCALAR_DECLARATION)
