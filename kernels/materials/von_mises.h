// Von Mises plasticity by radial return.
#pragma once

#include "point.h"

// A Newton step from a residual this small, relative to the stress, leaves a far smaller one.
#define RADIAL_TOLERANCE (sizeof(scalar) == sizeof(double) ? 1e-7 : 1e-5)

// Solves trial - stiffness x = yield(alpha + x) in the `open` lanes, from the guess in `x`.
// Newton's method is kept inside a bracket, because tables have kinks and Ludwik's law starts
// vertically. Returns the lanes that did not converge.
KERNEL mask solve_hardening(const Hardening *hardening, Point *point, real trial, real stiffness,
                            mask open, real *x)
{
    real low = splat(0);
    real high = trial / stiffness;
    for (int iteration = 0; iteration < RETURN_ITERATIONS; iteration++) {
        Yield yield = yield_at(hardening, point->plastic_strain + *x);
        real residual = trial - stiffness * *x - yield.stress;
        // A curve that has risen above its tangent can leave the trial inside it, with no root.
        mask inside = (residual < 0) & (stiffness * *x <= R(RADIAL_TOLERANCE) * trial);
        residual = where(other_lanes(inside), residual);
        real step = residual / (stiffness + yield.slope);
        real next = *x + step;
        point->yield.stress = choose(open, yield.stress + yield.slope * step, point->yield.stress);
        point->yield.slope = choose(open, yield.slope, point->yield.slope);
        mask unsettled = open & other_lanes(real_abs(residual) <= R(RADIAL_TOLERANCE) * trial);
        if (!any_lane(unsettled)) {
            *x = choose(open, positive_part(next), *x);
            return unsettled;
        }
        low = choose(residual > 0, *x, low);
        high = choose(residual > 0, high, *x);
        next = choose(unsettled & other_lanes((next > low) & (next < high)), R(0.5) * (low + high),
                      positive_part(next));
        *x = choose(open, next, *x);
        open = unsettled;
    }
    return open;
}

// A smooth curve is followed along its tangent until alpha has changed in its first three digits,
// which spares most steps a logarithm and an exponential. The error stays under 10^-6.
KERNEL mask leaves_tangent(const Hardening *hardening, real alpha, real increment)
{
    if (hardening->law == HARDENING_TABLE)
        return other_lanes(no_lanes());
    return truncated(alpha + increment) > alpha;
}

// Returns the point to q = yield stress, where an increment of alpha relieves q by `stiffness`
// times as much. Gives that increment.
KERNEL real radial_return(const Solid *solid, Point *point, real stiffness, Flow *flow)
{
    Sym shape = deviator(point->strain);
    real trial_squared =
        (6 * R(solid->shear_modulus) * R(solid->shear_modulus)) * contract(shape, shape);
    real start = point->yield.stress;
    mask yielding = trial_squared > square(start);
    if (!any_lane(yielding))
        return splat(0);

    // The tangent of the last step is exact for linear hardening, and a close guess otherwise.
    real compliance = 1 / (stiffness + positive_part(point->yield.slope));
    real trial = real_sqrt(trial_squared);
    real inverse_trial = trial * (1 / trial_squared);
    real increment = where(yielding, (trial - start) * compliance);
    if (solid->hardening.law == HARDENING_LINEAR) {
        point->yield.stress = R(solid->hardening.yield_stress) +
                              point->yield.slope * (point->plastic_strain + increment);
    } else {
        mask due = yielding & leaves_tangent(&solid->hardening, point->plastic_strain, increment);
        point->yield.stress += where(other_lanes(due), point->yield.slope * increment);
        if (any_lane(due))
            flow->diverged =
                solve_hardening(&solid->hardening, point, trial, stiffness, due, &increment);
    }

    real relief = where(yielding, stiffness * increment * inverse_trial);
    point->strain = sym_add(point->strain, -relief, shape);
    harden(point, increment);
    flow->relaxation = 1 - relief;
    flow->plastic_work = R(0.5) * (start + point->yield.stress) * increment;
    return increment;
}

KERNEL Flow von_mises_update(const Solid *solid, Point *point)
{
    Flow flow = elastic_flow();
    radial_return(solid, point, splat(3 * R(solid->shear_modulus)), &flow);
    return flow;
}
