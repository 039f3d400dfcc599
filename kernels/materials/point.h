// What every law shares: isotropic elasticity, and the state of a material point.
#pragma once

#include "../tensor.h"
#include "hardening.h"

// The undamaged material.
typedef struct {
    double shear_modulus, bulk_modulus;
    Hardening hardening;
    bool nonlocal;  // a diffused field, not the local damage, softens the material
    double heating; // the rise in temperature for each unit of plastic work
} Solid;

typedef struct {
    Sym strain;          // elastic; a law receives the trial value and returns the final one
    real plastic_strain; // the hardening variable alpha
    Yield yield;         // at alpha, kept so that an elastic step evaluates no curve
    real damage;         // the local D, or the porosity f
    real nonlocal;       // the element's mean of the smoothed damage, or of the phase field
    real integrity;      // the fraction of the undamaged stress that is carried
    real tensile_energy, plastic_energy; // undamaged densities, which drive the phase field
    mask weakened;                       // failed, and left with a residual stress
    // This step's part of the three that add up, which single precision would round away.
    real gained_strain, gained_damage, gained_energy;
    real inverse_step; // 1 / the time step, for laws that depend on the rate; 0 is at rest
} Point;

// What a step of a law reports beside the new state.
typedef struct {
    real relaxation;   // final over trial deviatoric stress
    real plastic_work; // per unit of unstressed volume
    mask diverged;
    // These two are not the law's to set; see update.h.
    Sym stress;
    real exposed_energy; // the elastic energy that the integrity multiplies
} Flow;

// The share of its undamaged stress that a fully damaged or weakened point keeps.
#define RESIDUAL_INTEGRITY 0.01
#define RETURN_ITERATIONS 60

KERNEL Flow elastic_flow(void)
{
    Flow flow = {splat(1), splat(0), no_lanes(), sym_zero(), splat(0)};
    return flow;
}

KERNEL scalar lame_modulus(const Solid *solid)
{
    return R(solid->bulk_modulus) - R(solid->shear_modulus) * R(2.0 / 3);
}

KERNEL scalar young_modulus(const Solid *solid)
{
    return 9 / (3 / R(solid->shear_modulus) + 1 / R(solid->bulk_modulus));
}

KERNEL Sym undamaged_stress(const Solid *solid, Sym strain)
{
    real lame = splat(lame_modulus(solid));
    return sym_shift(sym_scale(splat(2 * R(solid->shear_modulus)), strain), lame * trace(strain));
}

// The damage that softens the material and is compared with the critical value.
KERNEL real acting_damage(const Solid *solid, const Point *point)
{
    return solid->nonlocal ? point->nonlocal : point->damage;
}

KERNEL void harden(Point *point, real increment)
{
    point->plastic_strain += increment;
    point->gained_strain += increment;
}

KERNEL void grow_damage(Point *point, mask lanes, real growth, double most)
{
    point->gained_damage =
        real_clamp(where(lanes, growth), -point->damage, R(most) - point->damage);
    point->damage += point->gained_damage;
}

// A local porosity that is smoothed only accumulates. With a ceiling, one row of elements could
// never raise the smoothed value beyond its own share, and a finer mesh would break later.
KERNEL double max_porosity(const Solid *solid)
{
    return solid->nonlocal ? 1e30 : 1 - RESIDUAL_INTEGRITY;
}
