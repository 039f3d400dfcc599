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

// The field falls when a deletion takes away part of its source, but metal does not heal. Only a
// point whose own voids are closing follows it down.
KERNEL real nonlocal_damage_floor(const Material *material, const Point *point, real solved)
{
    (void)material;
    return where(point->damage >= solved, point->nonlocal_damage);
}

// A damage that softens must leave some strength. A criterion does not soften, and may pass 1.
KERNEL double nonlocal_damage_ceiling(const Material *material)
{
    return material->parts & PART_CRITERION ? NO_CEILING : 1 - RESIDUAL_INTEGRITY;
}
