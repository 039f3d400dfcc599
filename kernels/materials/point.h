// What every part of a material shares: isotropic elasticity, and the state of a material point.
#pragma once

#include "../state.h"
#include "hardening.h"

// The undamaged material.
typedef struct {
    double shear_modulus, bulk_modulus;
    Hardening hardening;
} Solid;

#define TYPE_SCALAR real
#define TYPE_TENSOR Sym
// These keep their argument for the variables of a point, and for those of them that are summed.
#define IF_IN_POINT_APART(...)
#define IF_IN_POINT_SUMMED_APART(...)
#define IF_IN_POINT_READ(...) __VA_ARGS__
#define IF_IN_POINT_REPLACED(...) __VA_ARGS__
#define IF_IN_POINT_SUMMED(...) __VA_ARGS__
#define IF_SUMMED_APART(...)
#define IF_SUMMED_SUMMED_APART(...)
#define IF_SUMMED_READ(...)
#define IF_SUMMED_REPLACED(...)
#define IF_SUMMED_SUMMED(...) __VA_ARGS__

#define AS_POINT_MEMBER(ID, name, rank, users, initial, update, ...)                               \
    IF_IN_POINT_##update(TYPE_##rank name;)
#define AS_GAIN(ID, name, rank, users, initial, update, ...) IF_SUMMED_##update(real name;)

// The variables of state.h that a material works on, in registers.
typedef struct {
    ELEMENT_VARIABLES(AS_POINT_MEMBER)
    // This step's part of those that add up, which single precision would round away.
    struct {
        ELEMENT_VARIABLES(AS_GAIN)
    } gained;
    real inverse_step; // 1 / the time step, for laws that depend on the rate; 0 is at rest
    real length;       // of its element, for a failure's evolution
    mask weakened;     // it has failed, and is left with a residual stress
} Point;

// Adds to a variable that is summed.
#define GAIN(point, name, increment)                                                               \
    do {                                                                                           \
        real gain = (increment);                                                                   \
        (point)->name += gain;                                                                     \
        (point)->gained.name += gain;                                                              \
    } while (0)

KERNEL void clear_gains(Point *point)
{
#define AS_NO_GAIN(ID, name, rank, users, initial, update, ...)                                    \
    IF_SUMMED_##update(point->gained.name = splat(-0.0);)
    ELEMENT_VARIABLES(AS_NO_GAIN)
}

// What a step of a material reports beside the new state.
typedef struct {
    real relaxation;   // final over trial deviatoric stress
    real plastic_work; // per unit of unstressed volume
    mask diverged;
    // Only with anisotropy: the stress at which it would flow on, and the square of the share of
    // its yield stress that it bears.
    real strength, used;
    // These two are not a return map's to set; see update.h.
    Sym stress;
    real exposed_energy; // the elastic energy that the integrity multiplies
} Flow;

// The share of its undamaged stress that a fully damaged or weakened point keeps.
#define RESIDUAL_INTEGRITY 0.01
#define RETURN_ITERATIONS 60

KERNEL Flow elastic_flow(void)
{
    Flow flow = {splat(1), splat(0), no_lanes(), splat(0), splat(0), sym_zero(), splat(0)};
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

// The hardening curve at the point's alpha.
KERNEL Yield point_yield(const Point *point)
{
    Yield yield = {point->yield_stress, point->yield_slope};
    return yield;
}

// The damage that softens the material and is compared with the critical value.
KERNEL real acting_damage(int parts, const Point *point)
{
    return parts & PART_PHASE_FIELD ? point->phase_field
           : parts & PART_NONLOCAL  ? point->nonlocal_damage
                                    : point->damage;
}

// `alpha` and `equivalent` are the increments of the hardening variable and of the equivalent
// plastic strain.
KERNEL void harden(Point *point, real alpha, real equivalent)
{
    ASSERT(!any_lane(alpha < 0));
    GAIN(point, plastic_strain, alpha);
    GAIN(point, equivalent_plastic_strain, equivalent);
}

#define NO_CEILING 1e30

KERNEL void grow_damage(Point *point, mask lanes, real growth, double ceiling)
{
    GAIN(point, damage,
         real_clamp(where(lanes, growth), -point->damage, R(ceiling) - point->damage));
}

// A local porosity that is smoothed only accumulates. With a ceiling, one row of elements could
// never raise the smoothed value beyond its own share, and a finer mesh would break later.
KERNEL double max_porosity(int parts)
{
    return parts & PART_NONLOCAL ? NO_CEILING : 1 - RESIDUAL_INTEGRITY;
}
