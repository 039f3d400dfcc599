// What a stage of step.h is given, and how it goes through its items.
//
// On the CPU the work is a patch, which one thread takes a vector at a time. On a GPU it is a run
// of items for a block, whose threads take the place of the vector's lanes.
#pragma once

#include "../job/clock.h"
#include "../job/groups.h"

typedef struct {
    const Job *job;
    const Clock *clock;
    int first, end;
    int first_node, end_node; // that these elements add straight into; none on a GPU
    double *sums;             // this worker's energy sums
    double *force;            // on the first of its nodes, and on those that follow
    real *maxima;
} Work;

// EACH_VECTOR takes LANES items at a time, and EACH_ITEM one. EACH_RUN takes as many as it can,
// from `from` to before `to`. Lanes that go on to read what others wrote must first `sync_lanes`.
//
// A history row is summed by warps, which EACH_ROW_PART gives a part each. The CPU's has one lane.
#ifdef ON_GPU
enum { BLOCK_THREADS = GROUP_ELEMENTS, WARP_LANES = 32 };
#define thread_index() ((int)threadIdx.x)
#define WHOLE_WARP 0xFFFFFFFFU
#define EACH_ITEM(k, first, end)                                                                   \
    ROLLED                                                                                         \
    for (int k = (first) + thread_index(); (k) < (end); (k) += BLOCK_THREADS)
#define EACH_VECTOR EACH_ITEM
#define EACH_RUN(from, to, work)                                                                   \
    for (int from = (work)->first + thread_index(), to = (from) + 1; (from) < (work)->end;         \
         (from) += BLOCK_THREADS, (to) += BLOCK_THREADS)
#define EACH_ROW_PART(k, work)                                                                     \
    for (int k = (work)->first + thread_index() / WARP_LANES; (k) < (work)->end;                   \
         (k) += BLOCK_THREADS / WARP_LANES)
#define sync_lanes() __syncthreads()
#define warp_lane() ((int)(threadIdx.x % WARP_LANES))
#define partner_value(value, distance) __shfl_xor_sync(WHOLE_WARP, value, distance)
#else
enum { WARP_LANES = 1 };
#define EACH_ITEM(k, first, end) for (int k = (first); (k) < (end); (k)++)
#define EACH_VECTOR(k, first, end) for (int k = (first); (k) < (end); (k) += LANES)
#define EACH_RUN(from, to, work)                                                                   \
    for (int from = (work)->first, to = (work)->end; (from) < (to); (from) = (to))
#define EACH_ROW_PART(k, work) EACH_ITEM (k, (work)->first, (work)->end)
#define sync_lanes() (void)0
#define warp_lane() 0
#define partner_value(value, distance) (value)
#endif

// A patch has one material.
KERNEL const Material *work_material(const Work *work, int element)
{
    return element_material(work->job, WARP_LANES > 1 ? element : work->first);
}

KERNEL double combine_sums(int sum, double a, double b)
{
    return sum < MAX_DAMAGE ? a + b : a > b ? a : b;
}

// Combines the values of `lanes` neighbours in a warp, in a fixed order, and gives each the result.
KERNEL double combine_lanes(int sum, double value, int lanes)
{
    ROLLED
    for (int distance = lanes / 2; distance > 0; distance /= 2)
        value = combine_sums(sum, value, partner_value(value, distance));
    return value;
}

KERNEL double warp_sum(double value)
{
    return combine_lanes(0, value, WARP_LANES);
}

// Combines a value over all the lanes of a worker, in a fixed order, and gives each the result.
// Afterwards each lane can read what the others wrote before.
#ifdef ON_GPU
static __shared__ double warp_values[BLOCK_THREADS / WARP_LANES];

CALLED double combine_worker(int sum, double value)
{
    value = combine_lanes(sum, value, WARP_LANES);
    if (warp_lane() == 0)
        warp_values[thread_index() / WARP_LANES] = value;
    sync_lanes();
    value = warp_values[0];
    UNROLLED (warp, BLOCK_THREADS / WARP_LANES - 1)
        value = combine_sums(sum, value, warp_values[warp + 1]);
    sync_lanes();
    return value;
}
#else
KERNEL double combine_worker(int sum, double value)
{
    (void)sum;
    return value;
}
#endif

KERNEL double worker_sum(double value)
{
    return combine_worker(0, value);
}

KERNEL double worker_max(double value)
{
    return combine_worker(MAX_DAMAGE, value);
}
