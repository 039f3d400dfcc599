// An example of a law of your own, after Xue (2007). The metal uses up its ductility as it flows,
// and is damaged mostly toward the end:
//
//   d(used) = d(plastic strain) / (failure_strain exp(-sensitivity (triaxiality - 1/3))),
//   D = used^exponent,   stress = (1 - D) x the stress of von Mises' plasticity.
//
// Copy this file, give the copy your law's name, and build with -DCUPCONE_LAW=/path/to/the/copy.h.
// It is read twice, so it has no include guard.

// The keys of its block, as X(name, meaning, dimension, least, greatest, default).
#define LAW_KEYS(X)                                                                                \
    X(failure_strain, "in uniaxial tension", PURE_NUMBER, 1e-3, 100, NULL)                         \
    X(sensitivity, "to the triaxiality", PURE_NUMBER, 0, 10, "1.5")                                \
    X(exponent, "of the damage", PURE_NUMBER, 1, 20, "2")

// Its own state, as rows of the table in kernels/state.h.
#define LAW_VARIABLES(X)                                                                           \
    X(USED_DUCTILITY, used_ductility, SCALAR, PART_USER_LAW, 0, SUMMED, INTENSIVE, NONE,           \
      SHOWN_IF_USED)

// It has a damage, which `nonlocal` may smooth and `failure` may judge.
#define LAW_DAMAGES 1

#ifdef LAW_BODY
// The point comes with its trial elastic strain, and leaves with that at the end of the step.
KERNEL Flow law_update(const Law *law, const Solid *solid, const YieldScaling *scaling, int parts,
                       Point *point)
{
    Flow flow = von_mises_update(solid, scaling, splat(1), point);
    real strain = point->gained.equivalent_plastic_strain;
    if (any_lane(strain > 0)) {
        real triaxiality = triaxiality_of(undamaged_stress(solid, point->strain));
        real exponent = real_min(R(law->sensitivity) * (triaxiality - R(1.0 / 3)), splat(40));
        GAIN(point, used_ductility, strain * real_exp(exponent) / R(law->failure_strain));
        real damage = real_pow(real_max(point->used_ductility, splat(1e-30)), R(law->exponent));
        grow_damage(point, strain > 0, positive_part(damage - point->damage),
                    1 - RESIDUAL_INTEGRITY);
    }
    point->integrity = real_max(1 - acting_damage(parts, point), splat(RESIDUAL_INTEGRITY));
    flow.plastic_work *= point->integrity;
    return flow;
}
#endif
