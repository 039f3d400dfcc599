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
    ROLLED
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

// The principal values alone, largest first, for far less than eigen_of takes.
KERNEL void principal_values(Sym t, real value[3])
{
#if DIM == 2
    real centre = R(0.5) * (t.c[XX] + t.c[YY]);
    real radius = real_sqrt(square(t.c[XX] - centre) + square(t.c[XY]));
    real lone = t.c[ZZ];
#else
    // The value that stands apart is 2q/3 times c, where 4c^3 - 3c is the Lode parameter.
    real lode = lode_parameter(t);
    real xi = real_abs(lode);
    real c = R(0.8660254037844386) + xi * (R(0.1636) - R(0.0296254037844386) * xi);
    UNROLLED (iteration, 2)
        c -= (c * (4 * square(c) - 3) - xi) / (12 * square(c) - 3);
    real mises = von_mises_of(t);
    real offset = choose(lode < 0, -c, c) * R(2.0 / 3) * mises;
    real lone = R(1.0 / 3) * trace(t) + offset;
    real centre = lone - R(1.5) * offset;
    real radius = mises * real_sqrt(R(1.0 / 3) * positive_part(1 - square(c)));
#endif
    value[0] = real_max(centre + radius, lone);
    value[1] = real_clamp(lone, centre - radius, centre + radius);
    value[2] = real_min(centre - radius, lone);
}

// The tensor with its positive principal values cleared. At most one value has a sign of its
// own, and Sylvester's formula projects on that one, which cannot meet the others but at zero.
KERNEL Sym negative_part(Sym t)
{
    real e[3];
    principal_values(t, e);
    mask squeezed = e[1] < 0;
    real odd = choose(squeezed, positive_part(e[0]), real_min(e[2], splat(0)));
    real far = choose(squeezed, e[2], e[0]);
    real gaps = (odd - e[1]) * (odd - far);
    Sym projector =
        symmetric_part(product(matrix_of(sym_shift(t, -e[1])), matrix_of(sym_shift(t, -far))));
    Sym part = sym_scale(where(gaps > 0, odd / gaps), projector);
    return sym_choose(squeezed, sym_add(t, splat(-1), part), part);
}
