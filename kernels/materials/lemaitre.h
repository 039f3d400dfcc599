// Lemaitre's ductile damage. The stress is (1 - D) times the undamaged stress, which obeys von
// Mises' condition, and D grows by d(alpha) (Y/S)^b / (1 - D), with Y the energy release rate.
#pragma once

#include "../eigen.h"
#include "point.h"

typedef enum { DENOMINATOR_CLASSIC, DENOMINATOR_KO, DENOMINATOR_MALCHER } Denominator;

typedef struct {
    double strength;           // S
    double exponent;           // b
    double closure;            // h
    double triaxiality_cutoff; // NAN for none
    int denominator;
    double shear_strength; // Malcher's
} Lemaitre;

KERNEL real lemaitre_continuity(real damage)
{
    return real_max(1 - damage, splat(RESIDUAL_INTEGRITY));
}

// Closed cracks bear load, so the energy of the compressive principal stresses counts for less.
KERNEL real closed_release_rate(const Lemaitre *law, const Solid *solid, Sym stress, real integrity)
{
    real squares = splat(1 / (4 * R(solid->shear_modulus)));
    real traces = squares - R(0.5) / young_modulus(solid);
    real principal[3];
    principal_values(stress, principal);
    real tension = -traces * square(positive_part(trace(stress)));
    real compression = -traces * square(positive_part(-trace(stress)));
    UNROLLED (k, 3) {
        tension += squares * square(positive_part(principal[k]));
        compression += squares * square(positive_part(-principal[k]));
    }
    real h = splat(law->closure);
    return tension + h * square(integrity / (1 - h * (1 - integrity))) * compression;
}

// S over the denominator that takes its place; zero where damage does not grow.
KERNEL real stress_state_factor(const Lemaitre *law, Sym stress, real mises)
{
    real triaxiality = R(1.0 / 3) * trace(stress) / mises;
    real factor = splat(1);
    if (law->denominator == DENOMINATOR_KO)
        factor = positive_part(R(0.5) + R(1.5) * triaxiality);
    if (law->denominator == DENOMINATOR_MALCHER)
        factor = 3 * real_abs(triaxiality) +
                 (R(law->strength) / R(law->shear_strength)) * (1 - square(lode_parameter(stress)));
    // The margin keeps rounding from deciding uniaxial compression, which is at the usual cut-off.
    return where(other_lanes(triaxiality <= (R(law->triaxiality_cutoff) + R(1e-6))), factor);
}

// (Y/S)^b at a point on the yield surface.
KERNEL real lemaitre_rate(const Lemaitre *law, const Solid *solid, int parts, const Point *point,
                          real integrity)
{
    Sym stress = undamaged_stress(solid, point->strain);
    real ratio = (1 / R(law->strength)) *
                 (law->closure == 1 ? R(0.5) * contract(stress, point->strain)
                                    : closed_release_rate(law, solid, stress, integrity));
    if (law->denominator != DENOMINATOR_CLASSIC || !isnan(law->triaxiality_cutoff))
        ratio *= stress_state_factor(
            law, stress, parts & PART_JOHNSON_COOK ? von_mises_of(stress) : point->yield_stress);
    return law->exponent == 1
               ? ratio
               : where(ratio > 0, real_pow(real_max(ratio, splat(1e-30)), R(law->exponent)));
}

// Follows the return map. A step changes D so little that the map takes the `continuity` of its
// start.
KERNEL void lemaitre_update(const Lemaitre *law, const Solid *solid, int parts, real continuity,
                            Point *point)
{
    real flow = point->gained.equivalent_plastic_strain;
    if (any_lane(flow > 0))
        grow_damage(point, flow > 0, flow * lemaitre_rate(law, solid, parts, point, continuity),
                    1 - RESIDUAL_INTEGRITY);
    point->integrity = lemaitre_continuity(acting_damage(parts, point));
}
