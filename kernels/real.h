// The number types of the kernels, set by these build parameters.
//
//   LANES        elements held by one `real`: 1 on the GPU and the host, 2, 4 or 8 on the CPU
//   ARITHMETIC   the type of element arithmetic, `real`: double, or float for mixed precision
//   ON_GPU       is defined for the code that a GPU's threads run
//
// Memory holds doubles, except that a GPU keeps the elements' records in their arithmetic type; see
// `storage`. Increments add up and positions are differenced in `wide`, which is double too;
// WIDE_PARTS of them hold the lanes of one `real`.
// Comparisons give a `mask`; combine masks with & and |.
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
#ifndef WIDE_PARTS
#define WIDE_PARTS 1
#endif
#define WIDE_LANES (LANES / WIDE_PARTS)
// The kernels are compiled once for plane and axisymmetric jobs and once for solid ones.
#ifndef DIM
#define DIM 3
#endif

// RARE code stays out of the CPU's hot loop; on the GPU a call would cost a stack frame.
// QUICK_BUILD gives up speed for a short compilation, in builds that only test.
#ifdef __CUDACC__
#define KERNEL static __device__ __forceinline__
#define RARE KERNEL
#define CALLED static __device__ __noinline__ __attribute__((unused))
#define UNROLL _Pragma("unroll")
#define ROLLED _Pragma("unroll 1")
#elif !defined(QUICK_BUILD)
#define KERNEL static inline __attribute__((always_inline, unused))
#define RARE static __attribute__((noinline, unused))
#define UNROLL _Pragma("GCC unroll 28")
#else
#define KERNEL static inline __attribute__((unused))
#define RARE KERNEL
#define UNROLL
#endif

// A small function with many callers, whose copies would make up much of a GPU's kernel.
#ifndef CALLED
#define CALLED KERNEL
#endif

// Before a loop that nvcc would only make longer by unrolling.
#ifndef ROLLED
#define ROLLED
#endif

// A loop that is unrolled, so that the small arrays it indexes can live in registers.
#define UNROLLED(i, count) UNROLL for (int i = 0; (i) < (count); (i)++)

// A kernel that C++ can evaluate while it compiles.
#ifdef __cplusplus
#define CONSTANT_KERNEL KERNEL constexpr
#else
#define CONSTANT_KERNEL KERNEL
#endif

// Checks an invariant, in the builds that only test. It is never a check of input.
#if defined(QUICK_BUILD) && !defined(__CUDACC__)
#include <assert.h>
#define ASSERT(condition) assert(condition)
#else
#define ASSERT(condition) ((void)sizeof(condition))
#endif

// The numbers in a solid's nodal vector. A CPU pads them to one aligned load; a GPU saves the
// bytes.
#ifdef ON_GPU
#define SOLID_STRIDE 3
#else
#define SOLID_STRIDE 4
#endif

#define PI 3.14159265358979323846

typedef ARITHMETIC scalar;

// The type of the columns of an element's record; see job/storage.h.
#ifdef ON_GPU
typedef scalar storage;
#else
typedef double storage;
#endif

// Brings a constant or a parameter to the arithmetic type. Apply it to each parameter of a
// formula, or a GPU would work the formula out in double precision for every element.
#define R(x) ((scalar)(x))

#if LANES == 1
#include "one_lane.h"
#else
#include "lanes.h"
#endif

KERNEL real load(const double *from)
{
    wide parts[WIDE_PARTS];
    UNROLLED (part, WIDE_PARTS)
        parts[part] = load_wide(from + (size_t)part * WIDE_LANES);
    return narrow(parts);
}

KERNEL void store(double *to, real value)
{
    UNROLLED (part, WIDE_PARTS)
        store_wide(to + (size_t)part * WIDE_LANES, widen(value, part));
}

KERNEL void accumulate(double *total, real increment)
{
    UNROLLED (part, WIDE_PARTS) {
        double *to = total + (size_t)part * WIDE_LANES;
        store_wide(to, load_wide(to) + widen(increment, part));
    }
}

#ifdef ON_GPU
KERNEL real load(const float *from)
{
    return *from;
}

KERNEL void store(float *to, real value)
{
    *to = (float)value;
}
#endif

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
KERNEL real real_pow(real x, scalar exponent)
{
    return real_exp(exponent * real_log(x));
}

KERNEL mask no_lanes(void)
{
    return splat(0) > splat(1);
}
