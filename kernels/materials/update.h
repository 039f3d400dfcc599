// Takes a point that holds its trial strain to the end of the step. Elements and the
// material-point driver both come in here.
#pragma once

#include "laws.h"

KERNEL Flow law_update(const Material *material, int law, Point *point)
{
#define AS_CASE(LAW, Parameters, name, traits)                                                     \
    case LAW:                                                                                      \
        return name##_update(&material->name, &material->solid, point);
    switch (law) {
        NAMED_LAWS(AS_CASE)
    case LAW_VON_MISES:
        return von_mises_update(&material->solid, point);
    default:
        return elastic_flow();
    }
}

// A weakened point flows as Lemaitre's does when fully damaged, whatever its own law, which has
// been shown no strain there. Its damage therefore stands still.
RARE void weakened_update(const Solid *solid, const Sym *trial, Point *point, Flow *flow)
{
    mask weakened = point->weakened;
    Sym sound = point->strain;
    Flow weak = elastic_flow();
    point->strain = sym_choose(weakened, *trial, sym_zero());
    radial_return(solid, point, splat(3 * R(solid->shear_modulus) / R(RESIDUAL_INTEGRITY)), &weak);
    point->strain = sym_choose(weakened, point->strain, sound);
    point->integrity = choose(weakened, splat(RESIDUAL_INTEGRITY), point->integrity);
    flow->relaxation = choose(weakened, weak.relaxation, flow->relaxation);
    flow->plastic_work = choose(weakened, weak.plastic_work, flow->plastic_work);
    flow->diverged |= weak.diverged;
}

KERNEL Flow material_update(const Material *material, int law, Point *point)
{
    const Solid *solid = &material->solid;
    const Sym trial = point->strain;
    bool weakened = law_damages(law) && any_lane(point->weakened);
    if (weakened)
        point->strain = sym_choose(point->weakened, sym_zero(), trial);
    Flow flow = law_update(material, law, point);
    if (weakened) {
        // Copies, so that the point itself can stay in registers.
        const Sym strain = trial;
        Point weak = *point;
        Flow weak_flow = flow;
        weakened_update(solid, &strain, &weak, &weak_flow);
        *point = weak;
        flow = weak_flow;
    }
    flow.stress = undamaged_stress(solid, point->strain);
    if (law_damages(law)) {
        flow.exposed_energy = R(0.5) * contract(flow.stress, point->strain);
        flow.stress = sym_scale(point->integrity, flow.stress);
    } else if (material->has_phase_field) {
        crack_update(&material->phase_field, solid, trial, point, &flow);
    }
    return flow;
}

// Lame's modulus over the P-wave modulus: how an elastic plate thins as its area grows.
KERNEL scalar thinning_ratio(const Solid *solid)
{
    return lame_modulus(solid) / (lame_modulus(solid) + 2 * R(solid->shear_modulus));
}

// The stress through the thickness, relative to the undamaged stresses in the plane, that counts as
// none.
#define PLANE_STRESS_TOLERANCE (sizeof(scalar) == sizeof(double) ? 1e-6 : 1e-5)

// Finds, by the secant method from the elastic answer, the strain through the thickness that leaves
// no stress there. `thickening` is that strain's increment.
KERNEL Flow plane_stress_update(const Material *material, int law, Point *point, real *thickening)
{
    const Solid *solid = &material->solid;
    const Point trial = *point;
    real elastic = R(-thinning_ratio(solid)) * (trial.strain.c[XX] + trial.strain.c[YY]);
    Root root = root_from_zero(other_lanes(no_lanes()), splat(1e30));
    real direction = splat(1);
    real last_x = splat(0);
    real last_residual = splat(0);
    for (;;) {
        *point = trial;
        point->strain.c[ZZ] = elastic + direction * root.x;
        *thickening = point->strain.c[ZZ] - trial.strain.c[ZZ];
        Flow flow = material_update(material, law, point);
        bool first = root.iteration == 0;
        direction = first ? choose(flow.stress.c[ZZ] > 0, splat(-1), splat(1)) : direction;
        real residual = -direction * flow.stress.c[ZZ];
        real stiffness =
            R(solid->bulk_modulus) + R(4.0 / 3) * R(solid->shear_modulus) * flow.relaxation;
        real slope =
            first ? -point->integrity * stiffness : (residual - last_residual) / (root.x - last_x);
        last_x = root.x;
        last_residual = residual;
        const real *e = point->strain.c;
        real size = R(solid->shear_modulus) * (real_abs(e[XX]) + real_abs(e[YY]) + real_abs(e[XY]));
        if (!root_seek(&root, residual, slope, R(PLANE_STRESS_TOLERANCE) * size)) {
            flow.diverged |= root.open;
            return flow;
        }
    }
}
