// What the return maps with an unknown in a bracket share. Their return keeps the direction of the
// deviator, so it is a problem in the von Mises stress q and the mean stress p alone.
#pragma once

#include "johnson_cook.h"
#include "root.h"

typedef struct {
    real q, p;
} Meridian;

KERNEL Meridian meridian_of(const Solid *solid, Sym strain)
{
    Meridian stress = {(2 * R(solid->shear_modulus)) * von_mises_of(strain),
                       R(solid->bulk_modulus) * trace(strain)};
    return stress;
}

// The plastic strains of a return: the equivalent deviatoric one, and the change of volume.
typedef struct {
    real shear, dilation;
} Slip;

KERNEL Slip slip_between(const Solid *solid, Meridian trial, Meridian end)
{
    Slip slip = {(trial.q - end.q) * (1 / (3 * R(solid->shear_modulus))),
                 (trial.p - end.p) * (1 / R(solid->bulk_modulus))};
    return slip;
}

// Where a return has ended, with the increment of alpha and the hardening curve there.
typedef struct {
    Meridian stress;
    real increment;
    Yield yield;
} Landing;

KERNEL Landing choose_landing(mask first, Landing a, Landing b)
{
    Landing end = {{choose(first, a.stress.q, b.stress.q), choose(first, a.stress.p, b.stress.p)},
                   choose(first, a.increment, b.increment),
                   {choose(first, a.yield.stress, b.yield.stress),
                    choose(first, a.yield.slope, b.yield.slope)}};
    return end;
}

KERNEL Slip land(const Solid *solid, Meridian trial, Landing end, mask yielding, Point *point,
                 Flow *flow)
{
    Slip slip = slip_between(solid, trial, end.stress);
    slip.shear = where(yielding, slip.shear);
    slip.dilation = where(yielding, slip.dilation);
    real relief = where(yielding & (trial.q > 0), (trial.q - end.stress.q) / trial.q);
    point->strain = sym_shift(sym_add(point->strain, -relief, deviator(point->strain)),
                              R(-1.0 / 3) * slip.dilation);
    harden(point, where(yielding, end.increment), slip.shear);
    point->yield_stress = choose(yielding, end.yield.stress, point->yield_stress);
    point->yield_slope = choose(yielding, end.yield.slope, point->yield_slope);
    flow->relaxation = 1 - relief;
    flow->plastic_work = end.stress.q * slip.shear + end.stress.p * slip.dilation;
    return slip;
}
