// Gurson, Tvergaard and Needleman's porous plasticity, with Nahshon and Hutchinson's shear term:
//
//   (q/s)^2 + 2 q1 f* cosh z = 1 + q3 f*^2,   z = 3 q2 p / 2s,   s the yield stress of the matrix.
//
// The porosity and the normal's factor sinh z / z are those at the start of the return, which
// leaves one equation that always has a root.
#pragma once

#include "meridian.h"

typedef struct {
    double q1, q2, q3, shear;
    double nucleating_fraction, mean_strain, deviation;
    double critical_porosity, final_porosity; // of coalescence
    double acceleration;                      // the slope of f* after it has begun
    double largest_effective;                 // of f*, just short of the surface's collapse
} Gtn;

// Keeps cosh z finite in any precision.
#define GTN_LARGEST_Z 40
#define ROOT_OF_TWO_PI 2.5066282746310002

KERNEL real gtn_effective_porosity(const Gtn *law, real porosity)
{
    real excess = positive_part(porosity - R(law->critical_porosity));
    return real_min(porosity + (R(law->acceleration) - 1) * excess, splat(law->largest_effective));
}

KERNEL real gtn_continuity(const Gtn *law, real porosity)
{
    return positive_part(1 - R(law->q1) * gtn_effective_porosity(law, porosity));
}

typedef struct {
    real z, sinh, excess; // of |p|; the excess is cosh z - 1
} Hyperbolic;

KERNEL Hyperbolic hyperbolic(real z)
{
    z = real_min(real_abs(z), splat(GTN_LARGEST_Z));
    real growth = real_exp(z);
    real series = z * (1 + square(z) * (R(1.0 / 6) + R(1.0 / 120) * square(z)));
    real decay = 1 / growth;
    real sinh = choose(z < R(0.03), series, R(0.5) * (growth - decay));
    Hyperbolic h = {z, sinh, square(sinh) / (1 + R(0.5) * (growth + decay))};
    return h;
}

// The surface as (q/s)^2 + voids (cosh z - 1) = size.
typedef struct {
    real voids, size;
    real matrix; // 1 - f
} GtnSurface;

// The return divides q by 1 + x and p by 1 + ratio x. A trial pressure beyond the tip of the
// surface takes the tip's normal.
KERNEL real gtn_flow_ratio(const Gtn *law, const Solid *solid, GtnSurface surface, Hyperbolic h)
{
    mask beyond = surface.voids * h.excess > surface.size;
    if (any_lane(beyond)) {
        real excess = where(beyond, surface.size / surface.voids);
        real sinh = real_sqrt(excess * (excess + 2));
        h.z = choose(beyond, real_log(1 + excess + sinh), h.z);
        h.sinh = choose(beyond, sinh, h.sinh);
    }
    return (R(0.375) * R(law->q2) * R(law->q2) * R(solid->bulk_modulus) / R(solid->shear_modulus)) *
           surface.voids * choose(h.z > 0, h.sinh / h.z, splat(1));
}

// Finds the root of r = 1 - sqrt(size / load), which is nearly linear in x. Here load is
// (q/s)^2 + voids (cosh z - 1), and `h` is the trial's.
//
// The matrix does the plastic work, so d(alpha) = x (a q^2 + b p^2), where a and b are `shear_work`
// and `volume_work`. With dq/dx = -q / (1 + x), and the like for p, s grows at the relative rate
//
//   hardening = (s'/s) (a q^2 (2 / (1 + x) - 1) + b p^2 (2 / (1 + ratio x) - 1)).
//
// Both q/s and z then fall by the sum of two relative rates, so that
//
//   decay = -d(load)/dx = 2 (q/s)^2 (1 / (1 + x) + hardening)
//                         + voids z sinh z (ratio / (1 + ratio x) + hardening),
//   dr/dx = -sqrt(size / load) decay / (2 load).
KERNEL Landing gtn_return(const Gtn *law, const Solid *solid, const YieldScaling *scaling,
                          const Point *point, GtnSurface surface, Meridian trial, Hyperbolic h,
                          real ratio, Root *root)
{
    real per_work = 1 / (surface.matrix * onset_stress(scaling, point));
    real shear_work = per_work * (1 / (3 * R(solid->shear_modulus)));
    real volume_work = per_work * ratio * (1 / R(solid->bulk_modulus));
    Landing end = {trial, splat(0), point_yield(point)};
    for (bool seeking = true; seeking;) {
        real kept_q = 1 / (1 + root->x);
        real kept_p = 1 / (1 + ratio * root->x);
        end.stress.q = kept_q * trial.q;
        end.stress.p = kept_p * trial.p;
        real by_shear = shear_work * square(end.stress.q);
        real by_volume = volume_work * square(end.stress.p);
        real slowing;
        end.increment = increment_at_rate(scaling, root->x * (by_shear + by_volume), &slowing);
        if (root->iteration > 0)
            end.yield = yield_at(&solid->hardening, point->plastic_strain + end.increment);
        Yield s = flow_stress(scaling, end.yield, end.increment);
        real inverse = 1 / s.stress;
        if (root->iteration > 0)
            h = hyperbolic((R(1.5) * R(law->q2)) * end.stress.p * inverse);
        real hardening = slowing * s.slope * inverse *
                         (by_shear * (2 * kept_q - 1) + by_volume * (2 * kept_p - 1));
        real shear = square(end.stress.q * inverse);
        real inverse_load = 1 / (shear + surface.voids * h.excess);
        real decay = 2 * shear * (kept_q + hardening) +
                     surface.voids * h.sinh * h.z * (ratio * kept_p + hardening);
        real fit = real_sqrt(surface.size * inverse_load);
        seeking =
            root_seek(root, 1 - fit, R(-0.5) * fit * decay * inverse_load, splat(ROOT_TOLERANCE));
    }
    return end;
}

// Voids nucleate about a mean strain, and only under tension.
KERNEL real gtn_nucleation(const Gtn *law, real alpha, Landing end)
{
    real spread = (alpha + R(0.5) * end.increment - R(law->mean_strain)) * (1 / R(law->deviation));
    real density = (R(law->nucleating_fraction) / (R(law->deviation) * R(ROOT_OF_TWO_PI))) *
                   real_exp(R(-0.5) * real_min(square(spread), splat(100)));
    return where(end.stress.p > 0, density * end.increment);
}

KERNEL Flow gtn_update(const Gtn *law, const Solid *solid, const YieldScaling *scaling, int parts,
                       Point *point)
{
    Flow flow = elastic_flow();
    real porosity = acting_damage(parts, point);
    real effective = gtn_effective_porosity(law, porosity);
    GtnSurface surface = {(2 * R(law->q1)) * effective,
                          1 + effective * (R(law->q3) * effective - (2 * R(law->q1))),
                          1 - porosity};
    Meridian trial = meridian_of(solid, point->strain);
    real inverse = 1 / onset_stress(scaling, point);
    Hyperbolic h = hyperbolic((R(1.5) * R(law->q2)) * trial.p * inverse);
    mask yielding = square(trial.q * inverse) + surface.voids * h.excess > surface.size;
    if (!any_lane(yielding))
        return flow;
    // The normal depends on the flow stress. If the rate raises that, a first return finds it.
    Landing end = {trial, splat(0), point_yield(point)};
    Hyperbolic normal = h;
    ROLLED
    for (int returns = scaling->acts && scaling->rate_factor > 0 ? 2 : 1; returns > 0; returns--) {
        Root root = root_from_zero(yielding, splat(1e30));
        end = gtn_return(law, solid, scaling, point, surface, trial, h,
                         gtn_flow_ratio(law, solid, surface, normal), &root);
        flow.diverged = root.open;
        if (returns > 1)
            normal = hyperbolic(
                h.z / (1 + scaling->rate_factor * log_rate(scaling->per_increment, end.increment)));
    }
    real growth =
        law->nucleating_fraction > 0 ? gtn_nucleation(law, point->plastic_strain, end) : splat(0);
    real shearing = law->shear > 0
                        ? R(law->shear) * porosity * (1 - square(lode_parameter(point->strain)))
                        : splat(0);
    Slip slip = land(solid, trial, end, yielding, point, &flow);
    grow_damage(point, yielding, growth + surface.matrix * slip.dilation + shearing * slip.shear,
                max_porosity(parts));
    return flow;
}
