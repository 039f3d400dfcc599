// Rousselier's porous plasticity, with the porosity f of the start of the step:
//
//   q / (1 - f) + D s1 f exp(p / ((1 - f) s1)) = yield stress.
//
// D s1 f is held just under the yield stress. Beyond it the surface would leave the unstressed
// state outside, and a hot or very porous point would swell of its own accord.
#pragma once

#include "meridian.h"

typedef struct {
    double sigma1, d;
} Rousselier;

// Keeps the exponential finite in any precision.
#define ROUSSELIER_LARGEST_EXPONENT 60

// The pressure term is scale exp(rate p).
typedef struct {
    real scale, rate;
    real inverse_matrix; // 1 / (1 - f)
} VoidTerm;

KERNEL real void_term(VoidTerm term, real p)
{
    real limit = splat(ROUSSELIER_LARGEST_EXPONENT);
    return term.scale * real_exp(real_clamp(term.rate * p, -limit, limit));
}

// The unknown x is the increment of alpha. It gives q, and so the `room` that the surface leaves
// for the pressure term; the flow rule then gives p, whose term must fill that room. With s the
// flow stress and K the bulk modulus,
//
//   room = s - (trial q - 3G x) / (1 - f),   d(room)/dx = s' + 3G / (1 - f) = widening,
//   p = trial p - (K / s1) x room,           dp/dx = -(K / s1) (room + x widening).
//
// The residual is term(p) - room, and its slope is term(p) rate dp/dx - widening.
KERNEL Landing rousselier_return(const Rousselier *law, const Solid *solid,
                                 const YieldScaling *scaling, const Point *point, VoidTerm term,
                                 Meridian trial, real pressure_term, Root *root)
{
    real stiffness = splat(3 * R(solid->shear_modulus));
    real relief = splat(R(solid->bulk_modulus) / R(law->sigma1));
    Landing end = {trial, splat(0), point_yield(point)};
    for (bool seeking = true; seeking;) {
        end.increment = root->x;
        if (root->iteration > 0)
            end.yield = yield_at(&solid->hardening, point->plastic_strain + root->x);
        end.stress.q = positive_part(trial.q - stiffness * root->x);
        Yield s = flow_stress(scaling, end.yield, root->x);
        real room = s.stress - end.stress.q * term.inverse_matrix;
        real widening = s.slope + stiffness * term.inverse_matrix;
        end.stress.p = trial.p - relief * root->x * positive_part(room);
        if (root->iteration > 0)
            pressure_term = void_term(term, end.stress.p);
        real falling = where(room > 0, term.rate * relief * (room + root->x * widening));
        // An error in the room moves p by (K / s1) x times as much.
        real weight = 1 + relief * root->x;
        seeking = root_seek(root, weight * (pressure_term - room),
                            weight * (-pressure_term * falling - widening),
                            R(ROOT_TOLERANCE) * onset_stress(scaling, point));
    }
    return end;
}

// At the vertex all of the deviator has flowed, and the pressure term is the whole yield stress.
// Returns the `lanes` whose pressure is too high for any smooth return.
KERNEL mask rousselier_vertex(const Rousselier *law, const Solid *solid,
                              const YieldScaling *scaling, const Point *point, VoidTerm term,
                              Meridian trial, mask lanes, Landing *end)
{
    end->increment = trial.q * (1 / (3 * R(solid->shear_modulus)));
    end->yield = yield_at(&solid->hardening, point->plastic_strain + end->increment);
    real stress = flow_stress(scaling, end->yield, end->increment).stress;
    end->stress.q = splat(0);
    end->stress.p = real_log(choose(lanes, stress / term.scale, splat(1))) / term.rate;
    real smooth = (R(solid->bulk_modulus) / R(law->sigma1)) * end->increment * stress;
    return lanes & (trial.p - smooth >= end->stress.p);
}

KERNEL Flow rousselier_update(const Rousselier *law, const Solid *solid,
                              const YieldScaling *scaling, int parts, Point *point)
{
    Flow flow = elastic_flow();
    real porosity = acting_damage(parts, point);
    real inverse_matrix = 1 / (1 - porosity);
    real scale = real_min((R(law->d) * R(law->sigma1)) * porosity,
                          R(1 - RESIDUAL_INTEGRITY) * onset_stress(scaling, point));
    VoidTerm term = {scale, (1 / R(law->sigma1)) * inverse_matrix, inverse_matrix};
    Meridian trial = meridian_of(solid, point->strain);
    real pressure_term = void_term(term, trial.p);
    mask yielding = trial.q * inverse_matrix + pressure_term > onset_stress(scaling, point);
    if (!any_lane(yielding))
        return flow;
    // Only a pressure term that alone is near the yield stress can reach the vertex.
    mask at_vertex = yielding & (pressure_term > R(0.5) * onset_stress(scaling, point));
    Landing vertex = {trial, splat(0), point_yield(point)};
    if (any_lane(at_vertex))
        at_vertex = rousselier_vertex(law, solid, scaling, point, term, trial, at_vertex, &vertex);
    Root root = root_from_zero(yielding & other_lanes(at_vertex),
                               trial.q * (1 / (3 * R(solid->shear_modulus))));
    Landing end = rousselier_return(law, solid, scaling, point, term, trial, pressure_term, &root);
    flow.diverged = root.open;
    Slip slip = land(solid, trial, choose_landing(at_vertex, vertex, end), yielding, point, &flow);
    grow_damage(point, yielding, (1 - porosity) * slip.dilation, max_porosity(parts));
    return flow;
}
