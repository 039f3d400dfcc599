// Plasticity with a direction of its own: Hill's 1948 surface, and Chaboche's back stresses.
//
//   q(s - X) = yield stress,   X = the sum of X_k,   q(t)^2 = 3/2 t : P t,
//   d(plastic strain) = d(alpha) 3/2 P (s - X) / q,
//   dX_k = 2/3 C_k d(plastic strain) - gamma_k X_k d(alpha).
//
// P is the identity for von Mises. All is worked out along the material's axes, and in the
// eigenvectors of P, where P is one weight p for each of the five modes of a deviator.
#pragma once

#include "axes.h"
#include "von_mises.h"

typedef struct {
    // Two modes of the normal stresses, as unit vectors of (s11, s22, s33). The shears follow.
    double normal_modes[2][3];
    double weights[5];
    double first_axes[4]; // the quaternion at the start
} Anisotropy;

enum { DEVIATORIC_MODES = 2 + SHEARS };

// A deviator by its modes, so scaled that the sum of their squares is von Mises' q^2.
typedef struct {
    real c[DEVIATORIC_MODES];
} Deviator;

#define ROOT_OF_3 1.7320508075688772
#define ROOT_OF_3_HALVES 1.224744871391589

KERNEL Deviator modes_of(const Anisotropy *law, Sym t)
{
    Deviator modes;
    UNROLLED (m, 2) {
        const double *mode = law->normal_modes[m];
        modes.c[m] = R(ROOT_OF_3_HALVES) *
                     (R(mode[XX]) * t.c[XX] + R(mode[YY]) * t.c[YY] + R(mode[ZZ]) * t.c[ZZ]);
    }
    UNROLLED (k, SHEARS)
        modes.c[2 + k] = R(ROOT_OF_3) * t.c[XY + k];
    return modes;
}

KERNEL Sym tensor_of(const Anisotropy *law, Deviator modes)
{
    Sym t;
    UNROLLED (k, 3)
        t.c[k] = R(1 / ROOT_OF_3_HALVES) * (R(law->normal_modes[0][k]) * modes.c[0] +
                                            R(law->normal_modes[1][k]) * modes.c[1]);
    UNROLLED (k, SHEARS)
        t.c[XY + k] = R(1 / ROOT_OF_3) * modes.c[2 + k];
    return t;
}

// Hill's q^2.
KERNEL real hill_squared(const Anisotropy *law, Deviator t)
{
    real sum = splat(0);
    UNROLLED (m, DEVIATORIC_MODES)
        sum += R(law->weights[m]) * square(t.c[m]);
    return sum;
}

KERNEL Sym *back_stress(Point *point, int k)
{
    return k == 0   ? &point->back_stress_1
           : k == 1 ? &point->back_stress_2
           : k == 2 ? &point->back_stress_3
                    : &point->back_stress_4;
}

#define EACH_BACK_STRESS(k, parts)                                                                 \
    UNROLLED (k, MAX_BACK_STRESSES)                                                                \
        if ((parts)&PART_BACK_STRESS << (k))

KERNEL Sym total_back_stress(int parts, Point *point)
{
    Sym sum = sym_zero();
    EACH_BACK_STRESS(k, parts)
    sum = sym_add(sum, splat(1), *back_stress(point, k));
    return sum;
}

// Along a fixed direction of flow, an increment x of alpha keeps the share exp(-z) of a back
// stress, where z = gamma x, and adds to it with the modulus C (1 - exp(-z)) / z. With
// 1 / (1 + z + z^2/2) for the exponential, this is stable for any step and saturates at C / gamma.
typedef struct {
    real kept, modulus;
} Recall;

KERNEL Recall recall_over(const Kinematic *term, real x)
{
    real z = R(term->rate) * x;
    real rise = 1 + R(0.5) * z;
    real kept = 1 / (1 + z * rise);
    Recall recall = {kept, R(term->modulus) * rise * kept};
    return recall;
}

// The return for an increment x of alpha. With s the flow stress, the trial less what is kept of
// the back stresses as t, and K = 3G + the sum of their moduli, each mode of the shifted stress
// ends at s n, where n = t / (s + K p x). It is on the surface where f^2 = sum of p n^2 is 1.
// Since 1 / f is nearly linear in x, the residual is 1 - 1 / f. Its slope is f' / f^2, with
//
//   f f' = sum of p n (t' - n (s' + K p)) / (s + K p x).
//
// That leaves out the change of K, which only slows a step that is far larger than 1 / gamma.
typedef struct {
    Deviator direction; // n
    real residual, slope;
} AnisotropicTry;

KERNEL AnisotropicTry try_return(const Anisotropy *law, const Solid *solid, int parts, Point *point,
                                 Sym trial, Yield flow, real x)
{
    real stiffness = splat(3 * R(solid->shear_modulus));
    Sym recovery = sym_zero();
    EACH_BACK_STRESS(k, parts)
    {
        const Kinematic *term = &solid->hardening.kinematic[k];
        Recall recall = recall_over(term, x);
        trial = sym_add(trial, -recall.kept, *back_stress(point, k));
        recovery = sym_add(recovery, R(term->rate) * recall.kept, *back_stress(point, k));
        stiffness += recall.modulus;
    }
    AnisotropicTry result = {modes_of(law, trial), splat(0), splat(0)};
    const Deviator change = modes_of(law, recovery);
    real f_squared = splat(0);
    UNROLLED (m, DEVIATORIC_MODES) {
        real own = stiffness * R(law->weights[m]);
        real inverse = 1 / (flow.stress + own * x);
        real n = result.direction.c[m] *= inverse;
        f_squared += R(law->weights[m]) * square(n);
        result.slope += R(law->weights[m]) * n * inverse * (change.c[m] - n * (flow.slope + own));
    }
    real inverse_f = 1 / real_sqrt(real_max(f_squared, splat(1e-20)));
    result.residual = 1 - inverse_f;
    result.slope *= inverse_f * square(inverse_f);
    return result;
}

#define ANISOTROPIC_TOLERANCE (sizeof(scalar) == sizeof(double) ? 1e-6 : 4e-6)

typedef struct {
    real increment;     // of alpha
    Yield curve;        // the hardening curve there
    real stress;        // the flow stress
    Deviator direction; // n
    mask diverged;
} AnisotropicEnd;

// The hardening curve is followed along its tangent where radial_return does so.
KERNEL AnisotropicEnd solve_return(const Anisotropy *law, const Solid *solid,
                                   const YieldScaling *scaling, int parts, Point *point, Sym trial,
                                   mask yielding)
{
    const Hardening *hardening = &solid->hardening;
    Root root = root_from_zero(yielding, splat(1e30));
    mask due = no_lanes();
    AnisotropicEnd end;
    ROLLED
    for (bool seeking = true; seeking;) {
        end.increment = root.x;
        end.curve = point_yield(point);
        end.curve.stress += end.curve.slope * root.x;
        if (root.iteration > 0 && hardening->law != HARDENING_LINEAR)
            due |= yielding & leaves_tangent(hardening, point->plastic_strain, root.x);
        if (any_lane(due)) {
            Yield exact = yield_at(hardening, point->plastic_strain + root.x);
            end.curve.stress = choose(due, exact.stress, end.curve.stress);
            end.curve.slope = choose(due, exact.slope, end.curve.slope);
        }
        Yield flow = flow_stress(scaling, end.curve, root.x);
        AnisotropicTry now = try_return(law, solid, parts, point, trial, flow, root.x);
        end.stress = flow.stress;
        end.direction = now.direction;
        // A curve that has risen above its tangent can leave the trial inside it, with no root.
        mask inside = (now.residual < 0) & (root.x < R(1e-14));
        seeking = root_seek(&root, where(other_lanes(inside), now.residual), now.slope,
                            splat(ANISOTROPIC_TOLERANCE));
    }
    end.diverged = root.open;
    return end;
}

// Returns the work of the back stresses, at their mean over the step.
KERNEL real move_back_stresses(const Hardening *hardening, int parts, Point *point, Sym plastic,
                               real increment)
{
    real work = splat(0);
    EACH_BACK_STRESS(k, parts)
    {
        Recall recall = recall_over(&hardening->kinematic[k], increment);
        Sym *back = back_stress(point, k);
        work += contract(*back, plastic);
        *back = sym_add(sym_scale(recall.kept, *back), R(2.0 / 3) * recall.modulus, plastic);
        work += contract(*back, plastic);
    }
    return R(0.5) * work;
}

KERNEL Flow anisotropic_update(const Anisotropy *law, const Solid *solid,
                               const YieldScaling *scaling, int parts, Point *point)
{
    Flow flow = elastic_flow();
    const Matrix axes = material_axes(point);
    const Sym trial =
        sym_scale(splat(2 * R(solid->shear_modulus)), transform(transpose(axes), point->strain));
    const Sym back = total_back_stress(parts, point);
    real onset = onset_stress(scaling, point);
    flow.used = hill_squared(law, modes_of(law, sym_add(trial, splat(-1), back))) / square(onset);
    flow.strength = parts & PART_BACK_STRESS ? onset + von_mises_of(back) : onset;
    mask yielding = (flow.used > 1) & other_lanes(point->weakened);
    if (!any_lane(yielding))
        return flow;

    AnisotropicEnd end = solve_return(law, solid, scaling, parts, point, trial, yielding);
    UNROLLED (m, DEVIATORIC_MODES)
        end.direction.c[m] *= R(1.5) * R(law->weights[m]) * end.increment;
    const Sym plastic = tensor_of(law, end.direction);
    point->strain = sym_add(point->strain, splat(-1), transform(axes, plastic));
    harden(point, end.increment, end.increment);
    point->yield_stress = end.curve.stress;
    point->yield_slope = end.curve.slope;
    flow.diverged = end.diverged;
    flow.relaxation =
        flow.strength / (flow.strength + (3 * R(solid->shear_modulus)) * end.increment);
    flow.plastic_work =
        (scaling->acts ? end.stress : R(0.5) * (onset + end.stress)) * end.increment +
        move_back_stresses(&solid->hardening, parts, point, plastic, end.increment);
    return flow;
}
