// Modified Cam-Clay: sqrt(q^2 + M^2 p^2) = yield stress, with associated flow.
#pragma once

#include "meridian.h"

typedef struct {
    double m;
} CamClay;

// With x = 3G d(alpha) / yield stress, the return divides q by 1 + x and p by 1 + ratio x.
// The residual 1 - yield stress / equivalent stress is then nearly linear in x.
KERNEL Flow cam_clay_update(const CamClay *law, const Solid *solid, Point *point)
{
    Flow flow = elastic_flow();
    Meridian trial = meridian_of(solid, point->strain);
    real weight = splat(R(law->m) * R(law->m));
    mask yielding = square(trial.q) + weight * square(trial.p) > square(point->yield.stress);
    if (!any_lane(yielding))
        return flow;
    real compliance = splat(1 / (3 * R(solid->shear_modulus)));
    real ratio = weight * R(solid->bulk_modulus) * compliance;
    Root root = root_from_zero(yielding, splat(1e30));
    Landing end = {trial, splat(0), point->yield};
    for (bool seeking = true; seeking;) {
        real kept_q = 1 / (1 + root.x);
        real kept_p = 1 / (1 + ratio * root.x);
        end.stress.q = kept_q * trial.q;
        end.stress.p = kept_p * trial.p;
        real shear = square(end.stress.q);
        real volume = weight * square(end.stress.p);
        real equivalent = real_sqrt(shear + volume);
        real inverse = 1 / equivalent;
        end.increment = compliance * root.x * equivalent;
        if (root.iteration > 0)
            end.yield =
                yield_at(&solid->hardening, point->plastic_strain + where(yielding, end.increment));
        real decay = (kept_q * shear + ratio * kept_p * volume) * square(inverse);
        real slope = -end.yield.stress * inverse * decay -
                     end.yield.slope * compliance * (1 - root.x * decay);
        seeking = root_seek(&root, 1 - end.yield.stress * inverse, slope, splat(ROOT_TOLERANCE));
    }
    flow.diverged = root.open;
    land(solid, trial, end, yielding, point, &flow);
    return flow;
}
