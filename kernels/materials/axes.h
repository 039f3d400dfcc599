// The axes of a material, which turn with its spin. They are kept as a unit quaternion (w, v): a
// turn by t about the unit vector n has w = cos(t/2) and v = n sin(t/2). In two dimensions the
// third axis stays along z.
#pragma once

#include "point.h"

// One axis a column.
KERNEL Matrix material_axes(const Point *point)
{
    const real w = point->axes_w;
    const real v[3] = {point->axes_x, point->axes_y, point->axes_z};
    Matrix axes = matrix_of(sym_shift(sym_zero(), splat(1)));
    UNROLLED (i, SHEARS) {
        int j = next_axis(i);
        int k = next_axis(j);
        real shared = DIM == 3 ? v[i] * v[j] : splat(0);
        axes.c[i][j] = 2 * (shared - w * v[k]);
        axes.c[j][i] = 2 * (shared + w * v[k]);
        axes.c[i][i] -= 2 * square(v[k]);
        axes.c[j][j] -= 2 * square(v[k]);
    }
    return axes;
}

// The step's spin W turns about the vector a = -(W_yz, W_zx, W_xy), whose quaternion is
// (1 - a^2/8, (a/2)(1 - a^2/24)) to the fourth order. It multiplies from the left. A term in
// 1 - |q|^2 keeps the length from drifting.
KERNEL void turn_axes(Point *point, Spin spin)
{
    const real w = point->axes_w;
    const real v[3] = {point->axes_x, point->axes_y, point->axes_z};
    real half[3] = {splat(0), splat(0), splat(0)};
    real angle_squared = splat(0);
    real drift = 1 - square(w);
    UNROLLED (i, SHEARS) {
        angle_squared += square(spin.c[i]);
        drift -= square(v[(i + 2) % 3]);
    }
    UNROLLED (i, SHEARS)
        half[(i + 2) % 3] = spin.c[i] * (R(1.0 / 48) * angle_squared - R(0.5));
    real own = R(0.5) * drift - R(0.125) * angle_squared;
    real gains[3] = {splat(0), splat(0), splat(0)};
    real along = own * w;
    UNROLLED (shear, SHEARS) {
        int i = (shear + 2) % 3;
        gains[i] = own * v[i] + w * half[i];
        if (DIM == 3)
            gains[i] += half[shear] * v[next_axis(shear)] - half[next_axis(shear)] * v[shear];
        along -= half[i] * v[i];
    }
    GAIN(point, axes_w, along);
    GAIN(point, axes_x, gains[0]);
    GAIN(point, axes_y, gains[1]);
    GAIN(point, axes_z, gains[2]);
}
