// The four-node quadrilateral, plane or axisymmetric, with its exact mean gradient.
//
// The Jacobian is j0 + j1 xi + j2 eta, and so is the Jacobian times any gradient. In
// axisymmetry both are weighted by the radius x0 + x1 xi + x2 eta + x3 xi eta, whose slopes
// enter the mean with a factor of 1/3.
#pragma once

#include "modes.h"

KERNEL real cross(Vector a, Vector b)
{
    return a.c[0] * b.c[1] - a.c[1] * b.c[0];
}

// The vector n for which dot(n, a) = cross(a, v).
KERNEL Vector clockwise(Vector v)
{
    Vector normal = {{v.c[1], -v.c[0]}};
    return normal;
}

KERNEL Shape plane_shape(const Modes *x, real thickness)
{
    real jacobian = cross(x->mode[1], x->mode[2]);
    real inverse = 1 / jacobian;
    Shape shape;
    shape.volume = R(0.25) * thickness * jacobian;
    shape.gradient[1] = vector_scale(inverse, clockwise(x->mode[2]));
    shape.gradient[2] = vector_scale(-inverse, clockwise(x->mode[1]));
    shape.gradient[0] = shape.gradient[3] = vector_zero();
    shape.hoop[0] = shape.hoop[1] = shape.hoop[2] = splat(0);
    return shape;
}

KERNEL Shape ring_shape(const Modes *x)
{
    const Vector *m = x->mode;
    real jacobian[3] = {cross(m[1], m[2]), R(1.0 / 3) * cross(m[1], m[3]),
                        R(1.0 / 3) * cross(m[3], m[2])};
    real moment = m[0].c[0] * jacobian[0] + m[1].c[0] * jacobian[1] + m[2].c[0] * jacobian[2];
    real inverse = 1 / moment;
    real radius = m[0].c[0];
    real slope_1 = R(1.0 / 3) * m[1].c[0];
    real slope_2 = R(1.0 / 3) * m[2].c[0];

    Shape shape;
    shape.volume = R(PI / 8) * moment;
    shape.gradient[0] = vector_zero();
    shape.gradient[1] =
        vector_scale(inverse, clockwise(vector_add(vector_scale(radius, m[2]), slope_1, m[3])));
    shape.gradient[2] =
        vector_scale(-inverse, clockwise(vector_add(vector_scale(radius, m[1]), slope_2, m[3])));
    shape.gradient[3] =
        vector_scale(inverse, clockwise(vector_add(vector_scale(slope_2, m[2]), -slope_1, m[1])));
    UNROLLED (k, 3)
        shape.hoop[k] = inverse * jacobian[k];
    return shape;
}

KERNEL Shape element_shape(const Modes *x, int geometry, real thickness)
{
    return geometry == AXISYMMETRIC ? ring_shape(x) : plane_shape(x, thickness);
}

// The integral of each shape function, as a fraction of the volume: the row sums of the mass.
KERNEL void corner_shares(const Modes *x, int geometry, real share[CORNERS])
{
    const Vector *m = x->mode;
    real j0 = cross(m[1], m[2]);
    real j1 = cross(m[1], m[3]);
    real j2 = cross(m[3], m[2]);
    real r[4];
    UNROLLED (k, 4)
        r[k] = geometry == AXISYMMETRIC ? m[k].c[0] : splat(k == 0);
    // The mean of each mode times the radius and the Jacobian.
    share[0] = r[0] * j0 + R(1.0 / 3) * (r[1] * j1 + r[2] * j2);
    share[1] = R(1.0 / 3) * (r[0] * j1 + r[1] * j0) + R(1.0 / 9) * r[3] * j2;
    share[2] = R(1.0 / 3) * (r[0] * j2 + r[2] * j0) + R(1.0 / 9) * r[3] * j1;
    share[3] = R(1.0 / 9) * (r[3] * j0 + r[1] * j2 + r[2] * j1);
    real scale = R(0.25) / share[0];
    modes_to_corners(share);
    UNROLLED (corner, CORNERS)
        share[corner] *= scale;
}
