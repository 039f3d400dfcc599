// What the threads of a block share, and how they combine their sums and maxima.
#pragma once

#include "../stages/work.h"
#include "launch.h"

// Every stage reads the job and its clock, so the block keeps copies.
static __shared__ Job own_job;
static __shared__ Cursor own_cursor;
static __shared__ MaximumBits own_maxima[MAXIMA];

template <typename T> KERNEL void copy_together(T *to, const T *from)
{
    typedef uint64_t __attribute__((may_alias)) Word;
    static_assert(alignof(T) == sizeof(Word));
    EACH_ITEM (k, 0, (int)(sizeof(T) / sizeof(Word)))
        ((Word *)to)[k] = ((const Word *)from)[k];
}

KERNEL void open_job(const Progress *progress, int turn)
{
    copy_together(&own_job, progress->job);
    copy_together(&own_cursor, &progress->cursors[turn]);
    EACH_ITEM (k, 0, MAXIMA)
        own_maxima[k] = 0;
    __syncthreads();
}

// Whether this thread's warp has any of a run of items. One that has none can skip its reductions.
KERNEL bool warp_has_items(int count)
{
    return thread_index() - warp_lane() < count;
}

// Raises those of the block's maxima that have a bit in WHICH to the values of a warp's threads.
template <int WHICH> KERNEL void raise_maxima(const real maxima[MAXIMA])
{
    UNROLLED (k, MAXIMA) {
        ASSERT(WHICH >> k & 1 || maxima[k] == 0);
        if (!(WHICH >> k & 1) || !__any_sync(WHOLE_WARP, maxima[k] > 0))
            continue;
        real largest = maxima[k];
        UNROLLED (level, 5)
            largest = fmax(largest, partner_value(largest, 1 << level));
        if (warp_lane() == 0)
            atomicMax(&own_maxima[k], (MaximumBits)__double_as_longlong((double)largest));
    }
}

// Raises the grid's maxima to the block's. Follows a barrier.
KERNEL void publish_maxima(Progress *progress)
{
    EACH_ITEM (k, 0, MAXIMA)
        if (own_maxima[k] > 0)
            atomicMax(&progress->maxima[own_cursor.reductions % MAXIMA_SETS][k], own_maxima[k]);
}

// On a grid, each thread's energy sums last for one launch, and the block is the worker.
static __shared__ double thread_sums[ENERGY_SUMS * BLOCK_THREADS];

KERNEL double *open_sums()
{
    double *sums = thread_sums + tiled(thread_index(), ENERGY_SUMS);
    UNROLLED (sum, ENERGY_SUMS)
        sums[column(sum)] = 0;
    return sums;
}

// A tile's width of threads takes each sum, from the `first` on.
KERNEL void close_sums_from(int first)
{
    int sum = first + thread_index() / TILE;
    double total = 0;
    if (sum < ENERGY_SUMS)
        UNROLLED (tile, BLOCK_THREADS / TILE)
            total = combine_sums(sum, total,
                                 thread_sums[column(tile * ENERGY_SUMS + first) + thread_index()]);
    total = combine_lanes(sum, total, TILE);
    if (thread_index() % TILE == 0 && total != 0) {
        double *kept = own_job.energy_sums + tiled((int)blockIdx.x, ENERGY_SUMS) + column(sum);
        *kept = combine_sums(sum, *kept, total);
    }
}

// Follows a barrier.
KERNEL void close_sums()
{
    ROLLED
    for (int first = 0; warp_has_items((ENERGY_SUMS - first) * TILE); first += BLOCK_THREADS / TILE)
        close_sums_from(first);
}
