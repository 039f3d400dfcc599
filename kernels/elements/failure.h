// Compares an element with its material's `failure`. Kernels delete and weaken elements themselves.
// For a sharp crack they only mark those that are ready to be cut, and the host decides which are.
#pragma once

#include "block.h"

// A sharp crack runs in the plane, so only the principal values there count for it.
KERNEL real largest_principal(int parts, Sym t)
{
    if (parts & PART_CRACKING)
        return R(0.5) * (t.c[XX] + t.c[YY]) +
               real_sqrt(square(R(0.5) * (t.c[XX] - t.c[YY])) + square(t.c[XY]));
    real principal[3];
    principal_values(t, principal);
    return principal[0];
}

// The gradient of the undeformed position on the current mesh, which is the inverse of F. Under
// small strain it is F itself, since gradients are taken on the undeformed mesh.
KERNEL Matrix deformation_map(const Step *step, int parts, const Block *block)
{
    const Job *job = step->job;
    Modes other = gather_modes(job->finite ? job->reference : job->position,
                               job->connectivity + block->corners);
    Matrix map = mean_gradient(&block->shape, PIECES, &other);
    if (parts & PART_PLANE_STRESS) {
        real stretch = load_variable(block->record, step->material, STRETCH);
        map.c[2][2] = job->finite ? 1 / stretch : 1 + real_log(stretch);
    } else if (DIM == 2 && job->geometry == PLANE_STRAIN) {
        map.c[2][2] = splat(1);
    }
    return map;
}

// Of the total strain, which is logarithmic under finite kinematics.
KERNEL mask exceeds_strain(const Step *step, int parts, const Block *block)
{
    real threshold = splat(step->material->strain_threshold);
    Matrix map = deformation_map(step, parts, block);
    if (!step->job->finite)
        return largest_principal(parts, symmetric_part(map)) >= threshold;
    // The least principal value of map^T map is 1 / stretch^2 for the largest stretch.
    Sym negated = symmetric_part(add_product(matrix_zero(), splat(-1), transpose(map), map));
    return -largest_principal(parts, negated) <= threshold;
}

KERNEL mask meets_criterion(const Step *step, int parts, const Block *block, const Point *point)
{
    const Material *material = step->material;
    if (parts & PART_PRINCIPAL) {
        mask met = material->failure_criterion == FAILS_BY_STRAIN
                       ? exceeds_strain(step, parts, block)
                       : largest_principal(parts, block->law_stress) * block->unstressed_volume >=
                             R(material->critical_value) * block->shape.volume;
        return met & other_lanes(is_shielded(step, parts, block));
    }
    mask ligament = is_flagged(block->record, material,
                               parts & PART_NONLOCAL && !(parts & PART_CRACKING), LIGAMENT);
    return real_max(acting_damage(parts, point), where(ligament, point->damage)) >=
           R(material->critical_damage);
}

// A ligament between cracks that have ended would be drawn out for ever, were it not let crack
// after this much more plastic strain.
#define OVERSTRAIN 0.6

// An element stops being initiated when it no longer meets the criterion, unless it is
// overstrained.
KERNEL void mark_initiation(const Step *step, int parts, const Block *block, const Point *point,
                            mask met, real maxima[MAXIMA])
{
    const Material *material = step->material;
    storage *record = block->record;
    real start = load_variable(record, material, INITIATION_STRAIN);
    mask initiated = is_flagged(record, material, true, INITIATED);
    mask overstrained = is_flagged(record, material, true, OVERSTRAINED);
    mask waiting = block->active & initiated & other_lanes(overstrained);
    mask initiating =
        block->active & met & other_lanes(initiated | is_shielded(step, parts, block));
    mask relieved = waiting & other_lanes(met);
    mask drawn = waiting & (point->plastic_strain > start + R(OVERSTRAIN));
    if (__builtin_expect(!any_lane(initiating | relieved | drawn), 1))
        return;
    store_variable(record, material, INITIATED,
                   where(initiating | (initiated & other_lanes(relieved)), splat(1)));
    store_variable(record, material, OVERSTRAINED, where(overstrained | (drawn & met), splat(1)));
    store_variable(record, material, INITIATION_STRAIN,
                   choose(initiating, point->plastic_strain, start));
    maxima[MAXIMUM_INITIATED] =
        real_max(maxima[MAXIMUM_INITIATED], where(initiating | drawn, splat(1)));
}

KERNEL void check_failure(const Step *step, int parts, Block *block, Point *point, const Flow *flow,
                          real maxima[MAXIMA])
{
    mask met = meets_criterion(step, parts, block, point);
    if (parts & PART_EVOLUTION) {
        initiate_softening(flow, met, point);
        met = parts & ANY_FAILURE ? is_fully_degraded(point) : no_lanes();
    }
    if (parts & PART_CRACKING) {
        mark_initiation(step, parts, block, point, met, maxima);
        return;
    }
    mask failing = block->active & other_lanes(point->weakened) & met;
    if (__builtin_expect(!any_lane(failing), 1))
        return;
    if (parts & PART_WEAKENING)
        raise_event(block, failing, ELEMENT_WEAKENED, splat(EVENT_WEAKENED), maxima);
    else
        drop_lanes(step, parts, block, point, failing, splat(EVENT_FAILED),
                   block->unstressed_volume, maxima);
}
