// The host's side of a batch on a GPU. Each batch has a stream of its own, so several threads can
// each drive one on the same GPU, and one's host work is hidden behind the others' kernels.
#pragma once

#include <cuda_runtime.h>

#include <vector>

#include "../job/backend.h"
#include "launch.h"

// Memory that a slot keeps from one job to the next, because freeing any stalls the whole GPU.
struct Buffer {
    char *data;
    size_t bytes;
};

struct Slot {
    Job *host; // null while the slot is empty
    Clock *clock;
    Job device;    // the same job, with the GPU's addresses
    Buffer memory; // starts with a copy of `device`, and holds all its arrays
    Buffer rows;   // in the host's memory, where kernels write them
    char *lists;   // room on the GPU for the lists of take_events and freeze_nodes

    const Kernels *kernels;
    Family family;
    bool resident;
    Progress progress; // with the first cursor current
    // On a grid, these say how many launches to queue.
    int steps_to_pause;       // as far as the last advance lets one guess
    double launches_per_step; // of the light kernel, over the last advance
};

struct Batch {
    int device;
    GpuPath path;
    std::vector<Slot> slots;
    std::vector<char> staging;            // for arrays whose layout differs from the host's
    Progress *progress, *device_progress; // of the jobs that are running; the first is pinned
    cudaStream_t stream;
    cudaEvent_t done;
};

// Returns from the calling function if a runtime call fails.
#define CHECK(call)                                                                                \
    do {                                                                                           \
        cudaError_t checked = (call);                                                              \
        if (checked != cudaSuccess)                                                                \
            return checked;                                                                        \
    } while (0)

template <typename... Parameters, typename... Arguments>
static cudaError_t launch(const Batch *batch, void (*kernel)(Parameters...), int blocks, int jobs,
                          Arguments... arguments)
{
    cudaLaunchConfig_t config = {};
    config.gridDim = dim3((unsigned)blocks, (unsigned)jobs);
    config.blockDim = dim3(GROUP_ELEMENTS);
    config.stream = batch->stream;
    return cudaLaunchKernelEx(&config, kernel, arguments...);
}

namespace gpu
{

// device.cpp. On success `why` names the GPU.
bool open_device(int device, Reason *why);

// transfer.cpp. Each returns when its copy is complete, so the host's side may be any memory.
cudaError_t copy(const Batch *batch, void *to, const void *from, size_t bytes, cudaMemcpyKind kind);
cudaError_t send_array(Batch *batch, const Slot *slot, JobArray array);
cudaError_t fetch_array(Batch *batch, const Slot *slot, JobArray array);

// loading.cpp. A job that `is_new` leaves some of the GPU's memory free.
cudaError_t load_job(Batch *batch, Slot *slot, bool is_new);
void release_memory(Slot *slot);

// advance.cpp
cudaError_t advance(Batch *batch);

} // namespace gpu
