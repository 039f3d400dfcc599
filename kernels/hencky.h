// Carries the elastic logarithmic strain e through one step of finite deformation:
//
//   trial e = 1/2 ln(f exp(2e) f^T),   f = (I - L)^-1,
//
// where L is the gradient of the step's displacement on the mesh at the end of the step.
#pragma once

#include "eigen.h"

// The series holds while the norms of L and e stay under these. Its error is then below
// 0.2 % of the increment, and falls with the square of either norm.
#define SERIES_INCREMENT_LIMIT 0.02
#define SERIES_STRAIN_LIMIT 0.05

// The inverse of exp(2e) is carried by I - L, so f itself is never formed.
RARE void hencky_exact(const Matrix *increment, Sym *strain)
{
    Matrix inverse_f = matrix_zero();
    UNROLLED (i, DIM)
        UNROLLED (j, DIM)
            inverse_f.c[i][j] = R(i == j) - increment->c[i][j];
    inverse_f.c[2][2] = 1 - increment->c[2][2];

    Eigen eigen = eigen_of(*strain);
    UNROLLED (k, 3)
        eigen.value[k] = real_exp(-2 * eigen.value[k]);
    eigen = eigen_of(transform(transpose(inverse_f), eigen_compose(eigen)));
    UNROLLED (k, 3)
        eigen.value[k] = R(-0.5) * real_log(real_max(eigen.value[k], splat(1e-30)));
    *strain = eigen_compose(eigen);
}

// The step is a flow at the constant rate ln f = D + W = L + L^2/2 + ..., along which
// de = D + We - eW + O(e^2 D). Every term vanishes with L, so that a body at rest does not
// drift, as it would through a truncated exp and ln.
KERNEL Sym hencky_series(Sym stretching, Spin spin, Sym strain)
{
    Sym midway = sym_add(strain, splat(0.5), add_commutator(stretching, spin, strain));
    return add_commutator(sym_add(strain, splat(1), stretching), spin, midway);
}

// Returns the trial strain, and in `spin` the rotation of the step.
KERNEL Sym hencky_trial(Matrix increment, Sym strain, Spin *spin)
{
    Matrix rate = add_product(increment, splat(0.5), increment, increment);
    Sym stretching = symmetric_part(rate);
    *spin = skew_part(rate);
    Sym trial = hencky_series(stretching, *spin, strain);

    // L + L^2/2 is small near L = -2 as well, but no element survives such a step.
    real size = contract(stretching, stretching);
    UNROLLED (k, SHEARS)
        size += 2 * square(spin->c[k]);
    mask beyond = (size > R(SERIES_INCREMENT_LIMIT * SERIES_INCREMENT_LIMIT)) |
                  (contract(strain, strain) > R(SERIES_STRAIN_LIMIT * SERIES_STRAIN_LIMIT));
    if (__builtin_expect(any_lane(beyond), 0)) {
        Matrix copy = increment;
        Sym exact = strain;
        hencky_exact(&copy, &exact);
        trial = sym_choose(beyond, exact, trial);
    }
    return trial;
}

// exp(-tr e), which turns Kirchhoff stress into Cauchy stress. The series is good to 10^-9.
KERNEL real inverse_elastic_volume(Sym strain)
{
    real x = -trace(strain);
    real x2 = x * x;
    real series =
        (1 + x) + x2 * ((R(0.5) + R(1.0 / 6) * x) + x2 * (R(1.0 / 24) + R(1.0 / 120) * x));
    mask beyond = x2 > R(0.008);
    if (__builtin_expect(any_lane(beyond), 0))
        return choose(beyond, real_exp(x), series);
    return series;
}
