// Lemaitre's ductile damage. The stress is (1 - D) times the undamaged stress, which obeys von
// Mises' condition, and D grows by d(alpha) (Y/S)^b / (1 - D), with Y the energy release rate.
#pragma once

#include "von_mises.h"

typedef struct {
    double strength; // S
    double exponent; // b
} Lemaitre;

// (Y/S)^b
KERNEL real lemaitre_rate(const Lemaitre *law, const Solid *solid, const Point *point)
{
    real ratio = undamaged_energy(solid, point->strain) * R(1 / law->strength);
    return law->exponent == 1 ? ratio : real_pow(real_max(ratio, splat(1e-30)), law->exponent);
}

KERNEL real lemaitre_integrity(const Solid *solid, const Point *point)
{
    real residual = splat(RESIDUAL_INTEGRITY);
    return choose(point->weakened, residual, real_max(1 - acting_damage(solid, point), residual));
}

// A step changes D so little that the return map takes its value at the start.
KERNEL Flow lemaitre_update(const Lemaitre *law, const Solid *solid, Point *point)
{
    Flow flow = elastic_flow();
    real amplification = 1 / lemaitre_integrity(solid, point);
    real increment =
        radial_return(solid, point, R(3 * solid->shear_modulus) * amplification, &flow);
    mask growing = (increment > 0) & other_lanes(point->weakened);
    if (any_lane(growing)) {
        real growth = increment * amplification * lemaitre_rate(law, solid, point);
        point->damage =
            real_min(point->damage + where(growing, growth), splat(1 - RESIDUAL_INTEGRITY));
    }
    point->integrity = lemaitre_integrity(solid, point);
    flow.soundness = point->integrity;
    return flow;
}
