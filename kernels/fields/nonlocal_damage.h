// Implicit gradient smoothing of the local damage D: phi - l^2 laplacian(phi) = D.
#pragma once

#include "field.h"

KERNEL real nonlocal_damage_source(const Material *material, const Point *point)
{
    (void)material;
    return point->damage;
}

KERNEL Coefficients nonlocal_damage_coefficients(const Material *material, real damage)
{
    Coefficients terms = {splat(1),
                          splat(R(material->nonlocal_length) * R(material->nonlocal_length)),
                          damage, splat(1)};
    return terms;
}

KERNEL real nonlocal_damage_drift(const Material *material, const Point *point, real solved)
{
    (void)material;
    return real_abs(point->damage - solved);
}

// The field falls when a deletion or a crack takes away part of its source, but metal does not
// heal. A point follows the field down only if its own voids are closing, or if it has no damage of
// its own and the body is whole, when a stretch of the mesh has moved the source further away.
KERNEL real nonlocal_damage_floor(const Point *point, real solved, bool whole)
{
    mask holds = point->damage >= solved;
    return where(whole ? holds & (point->damage > 0) : holds, point->nonlocal_damage);
}

// A damage that softens must leave some strength. A criterion does not soften, and may pass 1.
KERNEL double nonlocal_damage_ceiling(const Material *material)
{
    return material->parts & PART_CRITERION ? NO_CEILING : 1 - RESIDUAL_INTEGRITY;
}
