// Softening after a point has met its criterion of failure, as Abaqus has it. From then on the
// plastic displacement is u = L x the equivalent plastic strain, where L is the element's length,
// and the stress is 1 - u / uf times the undamaged one. At a constant flow stress s the work for
// each unit of area is s uf / 2, whatever L is. So an energy Gf gives uf = 2 Gf / s.
#pragma once

#include "point.h"

// One of the two is above zero.
typedef struct {
    double displacement, energy;
} Evolution;

// The flow stress is taken from the step's work, so that it has the rate, the temperature and any
// back stress in it.
KERNEL void initiate_softening(const Flow *flow, mask met, Point *point)
{
    mask starting = met & (point->initiation_stress <= 0);
    if (__builtin_expect(!any_lane(starting), 1))
        return;
    real strain = point->gained.equivalent_plastic_strain;
    mask working = (strain > 0) & (flow->plastic_work > 0);
    point->initiation_stress =
        choose(starting, choose(working, flow->plastic_work / strain, point->yield_stress),
               point->initiation_stress);
}

KERNEL real undegraded_share(const Point *point)
{
    return real_max(1 - point->degradation, splat(RESIDUAL_INTEGRITY));
}

// Follows the return map, which has set the integrity if its own damage lowers that.
KERNEL void degrade(const Evolution *law, int parts, Point *point, Flow *flow)
{
    real per_displacement = law->energy > 0 ? point->initiation_stress * (R(0.5) / R(law->energy))
                                            : splat(1 / R(law->displacement));
    real growth = per_displacement * point->length * point->gained.equivalent_plastic_strain;
    real before = undegraded_share(point);
    GAIN(point, degradation,
         where(point->initiation_stress > 0, real_min(growth, 1 - point->degradation)));
    real share = undegraded_share(point);
    flow->plastic_work *= R(0.5) * (before + share);
    if (parts & (PART_LEMAITRE | ANY_USER_DAMAGE))
        share = real_max(share * point->integrity, splat(RESIDUAL_INTEGRITY));
    point->integrity = share;
}

// The margin is for the rounding of a sum that stops at 1.
KERNEL mask is_fully_degraded(const Point *point)
{
    return point->degradation >= R(1 - 1e-6);
}
