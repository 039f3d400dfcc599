// What every law shares: isotropic elasticity, and the state of a material point.
#pragma once

#include "../tensor.h"
#include "hardening.h"

// The undamaged material.
typedef struct {
    double shear_modulus, bulk_modulus;
    Hardening hardening;
    bool nonlocal; // the smoothed damage, not the local one, softens the material
} Solid;

typedef struct {
    Sym strain;          // elastic; a law receives the trial value and returns the final one
    real plastic_strain; // the hardening variable alpha
    Yield yield;         // at alpha, kept so that an elastic step evaluates no curve
    real damage;         // the local D, or the porosity f
    real nonlocal;       // the element's mean of the smoothed damage
    real integrity;      // the fraction of the undamaged stress that is carried
    mask weakened;       // failed, and left with a residual stress
} Point;

// What a step of a law reports beside the new state.
typedef struct {
    real relaxation;   // final over trial deviatoric stress
    real plastic_work; // per unit of unstressed volume
    real soundness;    // 1 - damage, for hourglass control and viscosity to fade with
    mask diverged;
} Flow;

// The share of its undamaged stress that a fully damaged or weakened point keeps.
#define RESIDUAL_INTEGRITY 0.01
#define RETURN_ITERATIONS 60

KERNEL Flow elastic_flow(void)
{
    Flow flow = {splat(1), splat(0), splat(1), no_lanes()};
    return flow;
}

KERNEL Sym undamaged_stress(const Solid *solid, Sym strain)
{
    real lame = splat(solid->bulk_modulus - solid->shear_modulus * (2.0 / 3));
    return sym_shift(sym_scale(splat(2 * solid->shear_modulus), strain), lame * trace(strain));
}

KERNEL real undamaged_energy(const Solid *solid, Sym strain)
{
    return R(0.5) * contract(undamaged_stress(solid, strain), strain);
}

// The damage that softens the material and is compared with the critical value.
KERNEL real acting_damage(const Solid *solid, const Point *point)
{
    return solid->nonlocal ? point->nonlocal : point->damage;
}
