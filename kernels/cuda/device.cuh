// What the CUDA files share: the batch as kernels see it, and checked launches.
//
// A launch covers the whole batch. blockIdx.y is the slot, and a job whose clock is in another
// phase sits the launch out.
#pragma once

#define PRIVATE_SLOTS

#include <cuda_runtime.h>

#include "../job/backend.h"

// Doubles that are not negative sort like their bits, so an integer atomic finds their maximum.
typedef unsigned long long MaximumBits;

// What only the device knows of a job.
struct Progress {
    MaximumBits maxima[MAXIMA];
    unsigned arrivals; // of the threads of a launch that the clock must follow
};

struct DeviceBatch {
    const Job *jobs;
    Clock *clocks;
    Progress *progress;
};

// The launches that the loaded jobs of one dimension need.
struct Demand {
    int items[ITEM_KINDS]; // the most that any job has
    int holds;             // the conditions of step.h that can be true of any
    bool diffuses;
    bool kernels[2][2][KERNEL_COUNT]; // by precision, and by whether they are in plane stress
};

struct Extent {
    int slots;
    Demand plane, solid;
};

// Keeps the first error, so that a run of launches is checked once at its end.
struct Launcher {
    DeviceBatch batch;
    Extent extent;
    cudaStream_t stream;
    cudaError_t error;
};

enum { BLOCK_THREADS = 128 };

template <typename... Parameters, typename... Arguments>
static void launch_grid(Launcher *launcher, void (*kernel)(Parameters...), int items, int rows,
                        Arguments... arguments)
{
    cudaLaunchConfig_t config = {};
    config.gridDim = dim3((unsigned)(items + BLOCK_THREADS - 1) / BLOCK_THREADS, (unsigned)rows);
    config.blockDim = dim3(BLOCK_THREADS);
    config.stream = launcher->stream;
    if (launcher->error == cudaSuccess)
        launcher->error = cudaLaunchKernelEx(&config, kernel, arguments...);
}

// One thread for each of `items` in every job.
static inline void launch(Launcher *launcher, void (*kernel)(DeviceBatch), int items)
{
    launch_grid(launcher, kernel, items, launcher->extent.slots, launcher->batch);
}

static __device__ inline int thread_item()
{
    return (int)(blockIdx.x * blockDim.x + threadIdx.x);
}

// Most threads see a larger value already there, and skip the atomic.
static __device__ inline void raise_maxima(Progress *progress, const real maxima[MAXIMA])
{
    UNROLLED (k, MAXIMA) {
        MaximumBits bits = (MaximumBits)__double_as_longlong((double)maxima[k]);
        if (maxima[k] > 0 && bits > progress->maxima[k])
            atomicMax(&progress->maxima[k], bits);
    }
}

extern "C" {
// For the jobs of one dimension: `steps` rounds of step launches, then a diffusion solve with room
// for `sweeps`, if any.
void cuda_launch_plane_cycle(Launcher *launcher, int steps, int sweeps);
void cuda_launch_solid_cycle(Launcher *launcher, int steps, int sweeps);

void cuda_launch_mixed_plane(Launcher *launcher);
void cuda_launch_mixed_solid(Launcher *launcher);

// Thrust algorithms on one job. Each synchronises the stream. All pointers are the device's,
// but for the results `count` and `energy`.
cudaError_t cuda_take_events(cudaStream_t stream, const Job *job, int element_count,
                             int32_t *elements, int32_t *events, int *count);
cudaError_t cuda_freeze_nodes(cudaStream_t stream, const Job *job, const int32_t *nodes, int count,
                              double *energy);
}
