// Principal values and axes of a symmetric tensor.
#pragma once

#include "tensor.h"

typedef struct {
    real value[3];
    Matrix axes; // one axis a column
} Eigen;

// The Jacobi rotation that clears the shear between axis p and the next.
KERNEL void jacobi_rotate(Sym *t, Matrix *axes, int p)
{
    int q = next_axis(p);
    real shear = t->c[XY + p];
    real gap = R(0.5) * (t->c[q] - t->c[p]);
    real radius = real_sqrt(square(gap) + square(shear));
    real tangent = where(radius > 0, shear / (gap + choose(gap < 0, -radius, radius)));
    real cosine = 1 / real_sqrt(1 + square(tangent));
    real sine = tangent * cosine;
    t->c[p] -= tangent * shear;
    t->c[q] += tangent * shear;
    t->c[XY + p] = splat(0);
#if DIM == 3
    real with_p = t->c[XY + next_axis(q)];
    real with_q = t->c[XY + q];
    t->c[XY + next_axis(q)] = cosine * with_p - sine * with_q;
    t->c[XY + q] = sine * with_p + cosine * with_q;
#endif
    UNROLLED (i, DIM) {
        real along_p = axes->c[i][p];
        axes->c[i][p] = cosine * along_p - sine * axes->c[i][q];
        axes->c[i][q] = sine * along_p + cosine * axes->c[i][q];
    }
}

// A fixed count of sweeps keeps lanes independent. Convergence is quadratic: five reach
// rounding error in three dimensions, and one rotation is exact in two.
KERNEL Eigen eigen_of(Sym t)
{
    Eigen eigen;
    eigen.axes = matrix_of(sym_shift(sym_zero(), splat(1)));
    for (int sweep = 0; sweep < (DIM == 2 ? 1 : 5); sweep++)
        UNROLLED (p, SHEARS)
            jacobi_rotate(&t, &eigen.axes, p);
    UNROLLED (k, 3)
        eigen.value[k] = t.c[k];
    return eigen;
}

KERNEL Sym eigen_compose(Eigen eigen)
{
    Sym diagonal = sym_zero();
    UNROLLED (k, 3)
        diagonal.c[k] = eigen.value[k];
    return transform(eigen.axes, diagonal);
}
