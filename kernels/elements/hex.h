// The eight-node hexahedron with its exact mean gradient.
//
// With [a b c] the triple product and the modes numbered by their bits, the volume is
//
//   [x1 x2 x4] + ([x1 x3 x5] + [x3 x2 x6] + [x5 x6 x4]) / 3,
//
// and the gradient of a mode is the derivative of the volume by it, over the volume.
#pragma once

#include "modes.h"

KERNEL Vector cross(Vector a, Vector b)
{
    Vector result;
    UNROLLED (i, 3) {
        int j = next_axis(i);
        int k = next_axis(j);
        result.c[i] = a.c[j] * b.c[k] - a.c[k] * b.c[j];
    }
    return result;
}

// a x b + c x d
KERNEL Vector two_crosses(Vector a, Vector b, Vector c, Vector d)
{
    Vector result = cross(a, b);
    UNROLLED (i, 3) {
        int j = next_axis(i);
        int k = next_axis(j);
        result.c[i] = result.c[i] + c.c[j] * d.c[k] - c.c[k] * d.c[j];
    }
    return result;
}

KERNEL Shape element_shape(const Modes *x, int geometry, real thickness)
{
    (void)geometry;
    (void)thickness;
    const Vector *m = x->mode;
    Vector third_3 = vector_scale(splat(1.0 / 3), m[3]);
    Vector third_5 = vector_scale(splat(1.0 / 3), m[5]);
    Vector third_6 = vector_scale(splat(1.0 / 3), m[6]);

    Shape shape;
    Vector *g = shape.gradient;
    g[0] = vector_zero();
    g[1] = two_crosses(m[2], m[4], third_3, m[5]);
    g[2] = two_crosses(m[4], m[1], third_6, m[3]);
    g[4] = two_crosses(m[1], m[2], third_5, m[6]);
    g[3] = two_crosses(third_5, m[1], m[2], third_6);
    g[5] = two_crosses(m[1], third_3, third_6, m[4]);
    g[6] = two_crosses(third_3, m[2], m[4], third_5);

    real triple = g[1].c[0] * m[1].c[0];
    UNROLLED (k, GRADIENT_MODES - 1)
        triple += g[k + 2].c[0] * m[k + 2].c[0];
    real inverse = 1 / triple;
    UNROLLED (k, GRADIENT_MODES)
        g[k + 1] = vector_scale(inverse, g[k + 1]);
    shape.volume = R(1.0 / 64) * triple;
    shape.hoop[0] = shape.hoop[1] = shape.hoop[2] = splat(0);
    return shape;
}

// Equal shares, for which the bound on the stable step is exact.
KERNEL void corner_shares(const Modes *x, int geometry, real share[CORNERS])
{
    (void)x;
    (void)geometry;
    UNROLLED (corner, CORNERS)
        share[corner] = splat(1.0 / CORNERS);
}
