// Von Mises plasticity by radial return.
//
// Under Lemaitre's damage the plastic strain is d(alpha) / (1 - D). The return maps take that
// factor on alpha as `amplification`, which is 1 without damage.
#pragma once

#include "meridian.h"

// A Newton step from a residual this small, relative to the stress, leaves a far smaller one.
#define RADIAL_TOLERANCE (sizeof(scalar) == sizeof(double) ? 1e-7 : 1e-5)

// Solves trial - stiffness x = yield(alpha + x) in the `open` lanes, from the guess in `x`. The
// residual is the left side less the right, so its slope is -(stiffness + yield').
// Newton's method is kept inside a bracket, because tables have kinks and Ludwik's law starts
// vertically. Returns the lanes that did not converge.
KERNEL mask solve_hardening(const Hardening *hardening, Point *point, real trial, real stiffness,
                            mask open, real *x)
{
    real low = splat(0);
    real high = trial / stiffness;
    ROLLED
    for (int iteration = 0; iteration < RETURN_ITERATIONS; iteration++) {
        Yield yield = yield_at(hardening, point->plastic_strain + *x);
        real residual = trial - stiffness * *x - yield.stress;
        // A curve that has risen above its tangent can leave the trial inside it, with no root.
        mask inside = (residual < 0) & (stiffness * *x <= R(RADIAL_TOLERANCE) * trial);
        residual = where(other_lanes(inside), residual);
        real step = residual / (stiffness + yield.slope);
        real next = *x + step;
        point->yield_stress = choose(open, yield.stress + yield.slope * step, point->yield_stress);
        point->yield_slope = choose(open, yield.slope, point->yield_slope);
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

// Returns the point to q = yield stress. An increment x of alpha relieves q by 3G amplification x.
KERNEL Flow radial_return(const Solid *solid, real amplification, Point *point)
{
    Flow flow = elastic_flow();
    real stiffness = (3 * R(solid->shear_modulus)) * amplification;
    Sym shape = deviator(point->strain);
    real trial_squared =
        (6 * R(solid->shear_modulus) * R(solid->shear_modulus)) * contract(shape, shape);
    real start = point->yield_stress;
    mask yielding = trial_squared > square(start);
    if (!any_lane(yielding))
        return flow;

    // The tangent of the last step is exact for linear hardening, and a close guess otherwise.
    real compliance = 1 / (stiffness + positive_part(point->yield_slope));
    real trial = real_sqrt(trial_squared);
    real inverse_trial = trial * (1 / trial_squared);
    real increment = where(yielding, (trial - start) * compliance);
    if (solid->hardening.law == HARDENING_LINEAR) {
        point->yield_stress = R(solid->hardening.yield_stress) +
                              point->yield_slope * (point->plastic_strain + increment);
    } else {
        mask due = yielding & leaves_tangent(&solid->hardening, point->plastic_strain, increment);
        point->yield_stress += where(other_lanes(due), point->yield_slope * increment);
        if (any_lane(due))
            flow.diverged =
                solve_hardening(&solid->hardening, point, trial, stiffness, due, &increment);
    }

    real relief = where(yielding, stiffness * increment * inverse_trial);
    point->strain = sym_add(point->strain, -relief, shape);
    harden(point, increment, increment * amplification);
    flow.relaxation = 1 - relief;
    flow.plastic_work = R(0.5) * (start + point->yield_stress) * increment;
    return flow;
}

// The same where the flow stress s depends on the rate, which is that of the plastic strain. The
// residual is trial q - stiffness x - s(x), and its slope is -(stiffness + s').
KERNEL Flow viscous_return(const Solid *solid, YieldScaling scaling, real amplification,
                           Point *point)
{
    Flow flow = elastic_flow();
    Meridian trial = meridian_of(solid, point->strain);
    mask yielding = trial.q > onset_stress(&scaling, point);
    if (!any_lane(yielding))
        return flow;
    real stiffness = (3 * R(solid->shear_modulus)) * amplification;
    scaling.per_increment *= amplification;
    Landing end = {trial, splat(0), point_yield(point)};
    Root root = root_from_zero(yielding, trial.q / stiffness);
    for (bool seeking = true; seeking;) {
        end.increment = root.x;
        end.stress.q = trial.q - stiffness * root.x;
        if (root.iteration > 0)
            end.yield = yield_at(&solid->hardening, point->plastic_strain + root.x);
        Yield s = flow_stress(&scaling, end.yield, root.x);
        seeking = root_seek(&root, end.stress.q - s.stress, -stiffness - s.slope,
                            R(ROOT_TOLERANCE) * trial.q);
    }
    flow.diverged = root.open;
    land(solid, trial, end, yielding, point, &flow);
    flow.plastic_work = where(yielding, end.stress.q * end.increment);
    return flow;
}

KERNEL Flow von_mises_update(const Solid *solid, const YieldScaling *scaling, real amplification,
                             Point *point)
{
    return scaling->acts ? viscous_return(solid, *scaling, amplification, point)
                         : radial_return(solid, amplification, point);
}
