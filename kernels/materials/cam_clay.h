// Modified Cam-Clay: sqrt(q^2 + M^2 p^2) = yield stress, with associated flow.
#pragma once

#include "meridian.h"

typedef struct {
    double m;
} CamClay;

// With s the flow stress and x = 3G d(alpha) / s, the return divides q by 1 + x and p by
// 1 + ratio x. The residual r = 1 - s / e, with e = sqrt(q^2 + M^2 p^2), is nearly linear in x.
// From dq/dx = -q / (1 + x) and the like for p,
//
//   de/dx = -e decay,   decay = (q^2 / (1 + x) + ratio M^2 p^2 / (1 + ratio x)) / e^2.
//
// The increment of alpha is x e / 3G, whose slope is e (1 - x decay) / 3G. So
//
//   dr/dx = -(s / e) decay - s' (1 - x decay) / 3G.
KERNEL Flow cam_clay_update(const CamClay *law, const Solid *solid, const YieldScaling *scaling,
                            int parts, Point *point)
{
    (void)parts;
    Flow flow = elastic_flow();
    Meridian trial = meridian_of(solid, point->strain);
    real weight = splat(R(law->m) * R(law->m));
    mask yielding =
        square(trial.q) + weight * square(trial.p) > square(onset_stress(scaling, point));
    if (!any_lane(yielding))
        return flow;
    real compliance = splat(1 / (3 * R(solid->shear_modulus)));
    real ratio = weight * R(solid->bulk_modulus) * compliance;
    Root root = root_from_zero(yielding, splat(1e30));
    Landing end = {trial, splat(0), point_yield(point)};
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
        Yield s = flow_stress(scaling, end.yield, end.increment);
        real decay = (kept_q * shear + ratio * kept_p * volume) * square(inverse);
        real slope = -s.stress * inverse * decay - s.slope * compliance * (1 - root.x * decay);
        seeking = root_seek(&root, 1 - s.stress * inverse, slope, splat(ROOT_TOLERANCE));
    }
    flow.diverged = root.open;
    land(solid, trial, end, yielding, point, &flow);
    return flow;
}
