// What follows a step's damage: the energy that it released, the need for a new diffusion solve,
// and failure.
#pragma once

#include "block.h"

// Part of what drives a phase-field crack is plastic work, which becomes fracture energy.
KERNEL void book_release(const Step *step, int law, const Block *block, const Point *point,
                         const Flow *flow)
{
    real lost =
        block->unstressed_volume * (load(block->record + column(INTEGRITY)) - point->integrity);
    if (law_damages(law)) {
        accumulate(block->sums + column(DAMAGE_WORK), lost * flow->exposed_energy);
        return;
    }
    real plastic = lost * plastic_drive(&step->material->phase_field, point);
    accumulate(block->sums + column(PLASTIC_WORK), -plastic);
    // A running crack changes the energy so fast that the step's mean is needed.
    double *exposed = block->record + column(EXPOSED_ENERGY);
    accumulate(block->sums + column(FRACTURE_WORK),
               lost * R(0.5) * (load(exposed) + flow->exposed_energy) + plastic);
    store(exposed, flow->exposed_energy);
}

KERNEL real source_drift(const Step *step, int law, const Block *block, const Point *point)
{
    real solved = load(block->record + column(SOLVED_SOURCE));
    if (!law_damages(law))
        return crack_drift(&step->material->phase_field, point, solved);
    real drift = real_abs(point->damage - solved);
    return step->job->field_scale < 1 ? drift / field_scale_at(step->job, point->nonlocal) : drift;
}

KERNEL void judge_damage(const Step *step, Block *block, const Point *point, real maxima[MAXIMA])
{
    const Material *material = step->material;

    double *status = block->record + column(STATUS);
    real judged = real_max(acting_damage(&material->solid, point),
                           where(load(status) == R(ELEMENT_LIGAMENT), point->damage));
    mask failing =
        block->active & other_lanes(point->weakened) & (judged >= R(material->critical_damage));
    if (__builtin_expect(!any_lane(failing), 1))
        return;
    if (material->failure_action == FAILURE_WEAKEN)
        flag_for_notice(block, failing, maxima);
    else
        drop_lanes(step, block, point, failing, splat(FLAGGED_FAILED), block->unstressed_volume,
                   maxima);
}

KERNEL void shield_lanes(int law, const Block *block, Point *point)
{
    mask shielded = load(block->record + column(STATUS)) <= R(ELEMENT_SHIELDED);
    if (law_damages(law))
        point->damage = choose(shielded, load(block->record + column(DAMAGE)), point->damage);
    point->gained_damage = where(other_lanes(shielded), point->gained_damage);
    if (!law_has(law, HEATS))
        point->gained_energy = where(other_lanes(shielded), point->gained_energy);
    point->tensile_energy = where(other_lanes(shielded), point->tensile_energy);
    point->plastic_energy = where(other_lanes(shielded), point->plastic_energy);
}

KERNEL void settle_damage(const Step *step, int law, Block *block, Point *point, const Flow *flow,
                          real maxima[MAXIMA])
{
    if (step->job->shields)
        shield_lanes(law, block, point);
    book_release(step, law, block, point, flow);
    if (material_diffuses(step->material))
        maxima[MAXIMUM_DRIFT] = real_max(
            maxima[MAXIMUM_DRIFT], where(block->active, source_drift(step, law, block, point)));
    int action = step->material->failure_action;
    if (action == FAILURE_DELETE || action == FAILURE_WEAKEN)
        judge_damage(step, block, point, maxima);
}
