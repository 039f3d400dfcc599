// Small vectors and tensors. In two dimensions zz is the hoop or thickness direction, and the
// shears yz and zx do not exist.
#pragma once

#include "real.h"

enum { XX, YY, ZZ, XY, YZ, ZX };
enum { COMPONENTS = DIM == 2 ? 4 : 6, SHEARS = COMPONENTS - 3 };

typedef struct {
    real c[DIM];
} Vector;

// A symmetric tensor. Shears are tensor components, not engineering ones.
typedef struct {
    real c[COMPONENTS];
} Sym;

// A general tensor. In two dimensions only the in-plane block and c[2][2] are used.
typedef struct {
    real c[3][3];
} Matrix;

KERNEL int sym_index(int i, int j)
{
    return i == j ? i : i + j == 1 ? XY : i + j == 3 ? YZ : ZX;
}

// Shear k couples the axes k and next_axis(k).
KERNEL int next_axis(int axis)
{
    return (axis + 1) % 3;
}

KERNEL Vector vector_zero(void)
{
    Vector v;
    UNROLLED (i, DIM)
        v.c[i] = splat(0);
    return v;
}

KERNEL Vector vector_scale(real factor, Vector v)
{
    UNROLLED (i, DIM)
        v.c[i] *= factor;
    return v;
}

// a + factor b
KERNEL Vector vector_add(Vector a, real factor, Vector b)
{
    UNROLLED (i, DIM)
        a.c[i] += factor * b.c[i];
    return a;
}

KERNEL real dot(Vector a, Vector b)
{
    real sum = a.c[0] * b.c[0];
    UNROLLED (i, DIM - 1)
        sum += a.c[i + 1] * b.c[i + 1];
    return sum;
}

KERNEL Sym sym_zero(void)
{
    Sym t;
    UNROLLED (k, COMPONENTS)
        t.c[k] = splat(0);
    return t;
}

KERNEL Sym sym_scale(real factor, Sym t)
{
    UNROLLED (k, COMPONENTS)
        t.c[k] *= factor;
    return t;
}

// a + factor b
KERNEL Sym sym_add(Sym a, real factor, Sym b)
{
    UNROLLED (k, COMPONENTS)
        a.c[k] += factor * b.c[k];
    return a;
}

// t + amount I
KERNEL Sym sym_shift(Sym t, real amount)
{
    UNROLLED (k, 3)
        t.c[k] += amount;
    return t;
}

KERNEL Sym sym_choose(mask first, Sym a, Sym b)
{
    UNROLLED (k, COMPONENTS)
        a.c[k] = choose(first, a.c[k], b.c[k]);
    return a;
}

KERNEL real trace(Sym t)
{
    return t.c[XX] + t.c[YY] + t.c[ZZ];
}

KERNEL Sym deviator(Sym t)
{
    return sym_shift(t, R(-1.0 / 3) * trace(t));
}

// a : b
KERNEL real contract(Sym a, Sym b)
{
    real shear = a.c[XY] * b.c[XY];
    UNROLLED (k, SHEARS - 1)
        shear += a.c[YZ + k] * b.c[YZ + k];
    return (a.c[XX] * b.c[XX] + a.c[YY] * b.c[YY]) + (a.c[ZZ] * b.c[ZZ] + 2 * shear);
}

KERNEL real determinant(Sym t)
{
    real in_plane = (t.c[XX] * t.c[YY] - square(t.c[XY])) * t.c[ZZ];
#if DIM == 2
    return in_plane;
#else
    return in_plane + 2 * t.c[XY] * t.c[YZ] * t.c[ZX] - t.c[XX] * square(t.c[YZ]) -
           t.c[YY] * square(t.c[ZX]);
#endif
}

KERNEL real von_mises_of(Sym stress)
{
    Sym s = deviator(stress);
    return real_sqrt(R(1.5) * contract(s, s));
}

// The Lode parameter 27 det(s) / 2q^3: 1 in axisymmetric tension, 0 in shear or at q = 0.
KERNEL real lode_parameter(Sym stress)
{
    real q = von_mises_of(stress);
    Sym direction = sym_scale(where(q > 0, 1 / q), deviator(stress));
    return real_clamp(R(13.5) * determinant(direction), splat(-1), splat(1));
}

KERNEL Vector sym_apply(Sym t, Vector v)
{
    Vector result;
    UNROLLED (i, DIM) {
        result.c[i] = t.c[sym_index(i, 0)] * v.c[0];
        UNROLLED (j, DIM - 1)
            result.c[i] += t.c[sym_index(i, j + 1)] * v.c[j + 1];
    }
    return result;
}

KERNEL Matrix matrix_zero(void)
{
    Matrix m;
    UNROLLED (i, 3)
        UNROLLED (j, 3)
            m.c[i][j] = splat(0);
    return m;
}

KERNEL Matrix matrix_of(Sym t)
{
    Matrix m = matrix_zero();
    UNROLLED (i, DIM)
        UNROLLED (j, DIM)
            m.c[i][j] = t.c[sym_index(i, j)];
    m.c[2][2] = t.c[ZZ];
    return m;
}

KERNEL Matrix transpose(Matrix m)
{
    Matrix result;
    UNROLLED (i, 3)
        UNROLLED (j, 3)
            result.c[i][j] = m.c[j][i];
    return result;
}

// sum + factor a b
KERNEL Matrix add_product(Matrix sum, real factor, Matrix a, Matrix b)
{
    UNROLLED (i, DIM)
        UNROLLED (k, DIM)
            UNROLLED (j, DIM)
                sum.c[i][j] += factor * a.c[i][k] * b.c[k][j];
    if (DIM == 2)
        sum.c[2][2] += factor * a.c[2][2] * b.c[2][2];
    return sum;
}

KERNEL Matrix product(Matrix a, Matrix b)
{
    return add_product(matrix_zero(), splat(1), a, b);
}

// v + m u
KERNEL Vector add_applied(Vector v, Matrix m, Vector u)
{
    UNROLLED (i, DIM)
        UNROLLED (j, DIM)
            v.c[i] += m.c[i][j] * u.c[j];
    return v;
}

KERNEL Sym symmetric_part(Matrix m)
{
    Sym t;
    UNROLLED (k, 3)
        t.c[k] = m.c[k][k];
    UNROLLED (k, SHEARS)
        t.c[XY + k] = R(0.5) * (m.c[k][next_axis(k)] + m.c[next_axis(k)][k]);
    return t;
}

// a t a^T
KERNEL Sym transform(Matrix a, Sym t)
{
    return symmetric_part(product(product(a, matrix_of(t)), transpose(a)));
}

// A skew tensor W, by its components xy, yz, zx.
typedef struct {
    real c[SHEARS];
} Spin;

KERNEL Spin skew_part(Matrix m)
{
    Spin w;
    UNROLLED (k, SHEARS)
        w.c[k] = R(0.5) * (m.c[k][next_axis(k)] - m.c[next_axis(k)][k]);
    return w;
}

// v + W v
KERNEL Vector spin_vector(Spin w, Vector v)
{
    Vector turned = v;
    UNROLLED (k, SHEARS) {
        turned.c[k] += w.c[k] * v.c[next_axis(k) % DIM];
        turned.c[next_axis(k) % DIM] -= w.c[k] * v.c[k];
    }
    return turned;
}

// sum + W t - t W
KERNEL Sym add_commutator(Sym sum, Spin w, Sym t)
{
    UNROLLED (k, SHEARS) {
        int next = next_axis(k);
        real twice_shear = t.c[XY + k] + t.c[XY + k];
        sum.c[k] += w.c[k] * twice_shear;
        sum.c[next] -= w.c[k] * twice_shear;
        sum.c[XY + k] += w.c[k] * (t.c[next] - t.c[k]);
#if DIM == 3
        sum.c[XY + next] -= w.c[k] * t.c[XY + next_axis(next)];
        sum.c[XY + next_axis(next)] += w.c[k] * t.c[XY + next];
#endif
    }
    return sum;
}
