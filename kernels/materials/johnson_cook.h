// Johnson and Cook's plasticity and fracture, with adiabatic heating. With r the plastic strain
// rate over the reference rate, but at least 1, and t the share of the way to melting:
//
//   yield stress   = hardening(alpha) (1 + C ln r) (1 - t^m)
//   failure strain = (d1 + d2 exp(d3 triaxiality)) (1 + d4 ln r) (1 + d5 t)
//
// Damage is the sum of plastic strain over failure strain, and does not soften the material.
#pragma once

#include "meridian.h"

typedef struct {
    double rate_factor, reference_rate;
    double thermal_exponent, room_temperature, melting_temperature;
    double d1, d2, d3, d4, d5;
} JohnsonCook;

KERNEL real johnson_cook_continuity(const JohnsonCook *law, real damage)
{
    (void)law;
    (void)damage;
    return splat(1);
}

// A failure strain below this, as the formula gives in high tension if d1 is negative, is this.
#define LEAST_FAILURE_STRAIN 1e-4

KERNEL real johnson_cook_damage(const JohnsonCook *law, Landing end, real log_rate, real melted)
{
    real exponent = real_clamp(R(law->d3) * end.stress.p / end.stress.q, splat(-40), splat(40));
    real strain = (R(law->d1) + R(law->d2) * real_exp(exponent)) * (1 + R(law->d4) * log_rate) *
                  (1 + R(law->d5) * melted);
    return end.increment / real_max(strain, splat(LEAST_FAILURE_STRAIN));
}

// The temperature is that at the start of the step, and the rate is that of the step itself.
KERNEL Flow johnson_cook_update(const JohnsonCook *law, const Solid *solid, Point *point)
{
    Flow flow = elastic_flow();
    real melted = real_min(splat(1), R(solid->heating) * point->plastic_energy /
                                         (R(law->melting_temperature) - R(law->room_temperature)));
    real softening =
        real_max(1 - real_pow(real_max(melted, splat(1e-30)), R(law->thermal_exponent)),
                 splat(RESIDUAL_INTEGRITY));
    Meridian trial = meridian_of(solid, point->strain);
    mask yielding = trial.q > softening * point->yield.stress;
    if (!any_lane(yielding))
        return flow;
    real stiffness = splat(3 * R(solid->shear_modulus));
    real log_rate = splat(0);
    Landing end = {trial, splat(0), point->yield};
    Root root = root_from_zero(yielding, trial.q / stiffness);
    for (bool seeking = true; seeking;) {
        end.increment = root.x;
        end.stress.q = trial.q - stiffness * root.x;
        real rate = root.x * point->inverse_step * (1 / R(law->reference_rate));
        if (root.iteration > 0) {
            end.yield = yield_at(&solid->hardening, point->plastic_strain + root.x);
            log_rate = real_log(real_max(rate, splat(1)));
        }
        real factor = softening * (1 + R(law->rate_factor) * log_rate);
        real viscosity =
            where(rate > 1, softening * R(law->rate_factor) * end.yield.stress / root.x);
        seeking = root_seek(&root, end.stress.q - factor * end.yield.stress,
                            -stiffness - factor * end.yield.slope - viscosity,
                            R(ROOT_TOLERANCE) * trial.q);
    }
    flow.diverged = root.open;
    land(solid, trial, end, yielding, point, &flow);
    point->gained_energy = flow.plastic_work;
    point->plastic_energy += flow.plastic_work;
    if (law->d1 > 0 || law->d2 > 0)
        grow_damage(point, yielding, johnson_cook_damage(law, end, log_rate, melted), 1e30);
    return flow;
}
