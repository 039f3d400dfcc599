// `real` as a plain number: a GPU thread, or host code that evaluates one point.
// Included by real.h; lanes.h gives the same operations on vectors.
#pragma once

#include <string.h>

typedef scalar real;
typedef double wide;
typedef int mask;

#define LANE(x, lane) ((void)(lane), (x))
#define SET_LANE(x, lane, value) ((x) = R(value))
#define IN_PRECISION(name, x) (sizeof(real) == sizeof(float) ? R(name##f((float)(x))) : R(name(x)))

#define splat(x) R(x)

KERNEL real narrow(const wide parts[1])
{
    return (real)parts[0];
}

KERNEL wide widen(real x, int part)
{
    (void)part;
    return (wide)x;
}

KERNEL real choose(mask first, real a, real b)
{
    return first ? a : b;
}

KERNEL mask other_lanes(mask m)
{
    return !m;
}

KERNEL bool any_lane(mask m)
{
    return m != 0;
}

KERNEL real real_min(real a, real b)
{
    return a < b ? a : b;
}

KERNEL real real_max(real a, real b)
{
    return a > b ? a : b;
}

KERNEL wide wide_min(wide a, wide b)
{
    return a < b ? a : b;
}

KERNEL wide wide_max(wide a, wide b)
{
    return a > b ? a : b;
}

// With only the first ten bits of its fraction.
KERNEL real truncated(real x)
{
    float single = (float)x;
    uint32_t bits = 0;
    memcpy(&bits, &single, sizeof bits);
    bits &= ~(uint32_t)0 << 13;
    memcpy(&single, &bits, sizeof bits);
    return R(single);
}

KERNEL real real_sqrt(real x)
{
    return IN_PRECISION(sqrt, x);
}

CALLED real real_exp(real x)
{
    return IN_PRECISION(exp, x);
}

CALLED real real_log(real x)
{
    return IN_PRECISION(log, x);
}

KERNEL wide load_wide(const double *from)
{
    return *from;
}

KERNEL void store_wide(double *to, wide value)
{
    *to = value;
}

KERNEL wide gather(const double *values, const int32_t *index)
{
    return values[*index];
}

KERNEL void gather_pair(const double *values, const int32_t *index, size_t stride, wide pair[2])
{
    const double *from = values + stride * (size_t)*index;
    pair[0] = from[0];
    pair[1] = from[1];
}

// On a GPU each element corner has a slot to itself, so there is nothing to add to.
KERNEL void deposit(double *slot, wide value)
{
#ifdef ON_GPU
    *slot = value;
#else
    *slot += value;
#endif
}

KERNEL void scatter(double *sums, const int32_t *slot, wide value)
{
    deposit(sums + *slot, value);
}

KERNEL void scatter_pair(double *sums, const int32_t *slot, wide x, wide y)
{
    double *to = sums + 2 * (size_t)*slot;
    deposit(to, x);
    deposit(to + 1, y);
}

KERNEL void scatter_triple(double *sums, const int32_t *slot, wide x, wide y, wide z)
{
    double *to = sums + SOLID_STRIDE * (size_t)*slot;
    deposit(to, x);
    deposit(to + 1, y);
    deposit(to + 2, z);
}
