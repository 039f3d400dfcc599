// The number types of the kernels, set by three build parameters.
//
//   LANES        elements held by one `real`: 1 on the GPU and the host, 2, 4 or 8 on the CPU
//   ARITHMETIC   the type of element arithmetic, `real`
//   ACCUMULATOR  the type in which increments add up and positions are differenced, `wide`
//
// Memory always holds doubles. Comparisons give a `mask`; combine masks with & and |.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef LANES
#define LANES 1
#endif
#ifndef ARITHMETIC
#define ARITHMETIC double
#endif
#ifndef ACCUMULATOR
#define ACCUMULATOR double
#endif
// The kernels are compiled once for plane and axisymmetric jobs and once for solid ones.
#ifndef DIM
#define DIM 3
#endif

// RARE code stays out of the CPU's hot loop; on the GPU a call would cost a stack frame.
// QUICK_BUILD gives up speed for a short compilation, in builds that only test.
#ifdef __CUDACC__
#define KERNEL static __host__ __device__ __forceinline__
#define RARE KERNEL
#define UNROLL _Pragma("unroll")
#elif !defined(QUICK_BUILD)
#define KERNEL static inline __attribute__((always_inline, unused))
#define RARE static __attribute__((noinline, unused))
#define UNROLL _Pragma("GCC unroll 28")
#else
#define KERNEL static inline __attribute__((unused))
#define RARE KERNEL
#define UNROLL
#endif

// A loop that is unrolled, so that the small arrays it indexes can live in registers.
#define UNROLLED(i, count) UNROLL for (int i = 0; (i) < (count); (i)++)

#define PI 3.14159265358979323846

typedef ARITHMETIC scalar;

// Brings a constant or a parameter to the arithmetic type.
#define R(x) ((scalar)(x))

#if LANES == 1
#include "one_lane.h"
#else
#include "cpu/lanes.h"
#endif

KERNEL real load(const double *from)
{
    return narrow(load_wide(from));
}

KERNEL void store(double *to, real value)
{
    store_wide(to, widen(value));
}

KERNEL void accumulate(double *total, real increment)
{
    store_wide(total, load_wide(total) + widen(increment));
}

KERNEL real square(real x)
{
    return x * x;
}

// The Macaulay bracket <x>.
KERNEL real positive_part(real x)
{
    return real_max(x, splat(0));
}

KERNEL real real_abs(real x)
{
    return real_max(x, -x);
}

KERNEL real real_clamp(real x, real low, real high)
{
    return real_min(real_max(x, low), high);
}

KERNEL real where(mask kept, real x)
{
    return choose(kept, x, splat(0));
}

// For x > 0.
KERNEL real real_pow(real x, double exponent)
{
    return real_exp(R(exponent) * real_log(x));
}

KERNEL mask no_lanes(void)
{
    return splat(0) > splat(1);
}
