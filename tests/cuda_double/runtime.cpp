#include "cuda_runtime.h"

#include <cstdio>
#include <cstdlib>
#include <map>
#include <numeric>
#include <random>
#include <sys/mman.h>
#include <vector>

typedef std::vector<std::function<void()>> Queue;

struct Graph {
    Queue work;
};

struct Stream {
    Queue work;
    Graph *capture = nullptr;
};

dim3 threadIdx, blockIdx, blockDim;

namespace
{

enum { PAGE = 4096, RUBBISH = 0xA5 };

typedef std::map<const char *, size_t> Allocations;
Allocations device_memory, pinned_memory;
std::vector<Stream *> streams;
DeviceCounts counts;
long allocations_left = -1;
int device_depth;
std::minstd_rand shuffle_source(1);

bool contains(const Allocations &allocations, const void *pointer, size_t bytes)
{
    auto after = allocations.upper_bound((const char *)pointer);
    if (after == allocations.begin())
        return false;
    --after;
    return (const char *)pointer + bytes <= after->first + after->second;
}

void protect_all(int access)
{
    for (auto [start, bytes] : device_memory)
        if (mprotect((void *)start, bytes, access) != 0)
            std::abort();
}

void enter_device()
{
    if (device_depth++ == 0)
        protect_all(PROT_READ | PROT_WRITE);
}

void leave_device()
{
    if (--device_depth == 0)
        protect_all(PROT_NONE);
}

void drain(Stream *stream)
{
    enter_device();
    for (auto &work : stream->work)
        work();
    stream->work.clear();
    leave_device();
}

cudaError_t enqueue(Stream *stream, std::function<void()> work)
{
    if (!stream)
        return cudaErrorInvalidValue;
    (stream->capture ? stream->capture->work : stream->work).push_back(std::move(work));
    return cudaSuccess;
}

// Visits 0 to count - 1 from a random start, by a random stride that is prime to the count.
template <typename Visit> void shuffled(size_t count, Visit visit)
{
    size_t stride = 1 + shuffle_source() % count;
    while (std::gcd(stride, count) != 1)
        stride++;
    stride %= count;
    size_t index = shuffle_source() % count;
    for (size_t left = count; left > 0; left--) {
        visit((unsigned)index);
        index += stride;
        index -= index >= count ? count : 0;
    }
}

void run_grid(dim3 grid, dim3 block, const std::function<void()> &thread)
{
    counts.launches++;
    blockDim = block;
    shuffled((size_t)grid.x * grid.y, [&](unsigned index) {
        blockIdx = dim3(index % grid.x, index / grid.x, 0);
        shuffled(block.x, [&](unsigned lane) {
            threadIdx.x = lane;
            thread();
        });
    });
}

bool may_allocate()
{
    return allocations_left < 0 || (allocations_left > 0 && allocations_left-- > 0);
}

} // namespace

DeviceCounts double_counts(void)
{
    counts.live_allocations = (long)(device_memory.size() + pinned_memory.size());
    return counts;
}

void double_limit_allocations(long count)
{
    allocations_left = count;
}

const char *cudaGetErrorString(cudaError_t error)
{
    return error == cudaErrorMemoryAllocation ? "out of memory" : "invalid use of the runtime";
}

cudaError_t cudaGetDeviceCount(int *count)
{
    *count = 1;
    return cudaSuccess;
}

cudaError_t cudaSetDevice(int device)
{
    return device == 0 ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp *properties, int device)
{
    *properties = {"test double, not a GPU", 8, 0};
    return cudaSetDevice(device);
}

// A guard page follows each allocation.
cudaError_t cudaMalloc(void **pointer, size_t bytes)
{
    if (!may_allocate())
        return cudaErrorMemoryAllocation;
    void *memory = mmap(nullptr, bytes + 2 * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return cudaErrorMemoryAllocation;
    device_memory[(const char *)memory] = bytes;
    enter_device();
    std::memset(memory, RUBBISH, bytes);
    leave_device();
    *pointer = memory;
    return cudaSuccess;
}

cudaError_t cudaFree(void *pointer)
{
    auto found = device_memory.find((const char *)pointer);
    if (found == device_memory.end())
        return pointer ? cudaErrorInvalidValue : cudaSuccess;
    for (Stream *stream : streams)
        drain(stream);
    munmap(pointer, found->second + 2 * PAGE);
    device_memory.erase(found);
    return cudaSuccess;
}

cudaError_t cudaMallocHost(void **pointer, size_t bytes)
{
    void *memory = may_allocate() ? std::malloc(bytes) : nullptr;
    if (!memory)
        return cudaErrorMemoryAllocation;
    pinned_memory[(const char *)std::memset(memory, RUBBISH, bytes)] = bytes;
    *pointer = memory;
    return cudaSuccess;
}

cudaError_t cudaFreeHost(void *pointer)
{
    if (pointer && pinned_memory.erase((const char *)pointer) == 0)
        return cudaErrorInvalidValue;
    std::free(pointer);
    return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void *to, int value, size_t bytes, cudaStream_t stream)
{
    if (!contains(device_memory, to, bytes))
        return cudaErrorInvalidValue;
    return enqueue(stream, [=] { std::memset(to, value, bytes); });
}

cudaError_t cudaMemcpyAsync(void *to, const void *from, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream)
{
    bool upward = kind == cudaMemcpyHostToDevice;
    if (!contains(device_memory, upward ? to : from, bytes) ||
        contains(device_memory, upward ? from : to, 1))
        return cudaErrorInvalidValue;
    return enqueue(stream, [=] {
        std::memcpy(to, from, bytes);
        counts.bytes_copied += (long)bytes;
    });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t *stream, unsigned)
{
    streams.push_back(*stream = new Stream);
    return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream)
{
    drain(stream);
    std::erase(streams, stream);
    delete stream;
    return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream)
{
    if (stream->capture)
        return cudaErrorStreamCaptureUnsupported;
    counts.synchronisations++;
    drain(stream);
    return cudaSuccess;
}

cudaError_t cudaStreamBeginCapture(cudaStream_t stream, cudaStreamCaptureMode)
{
    if (stream->capture)
        return cudaErrorStreamCaptureUnsupported;
    stream->capture = new Graph;
    return cudaSuccess;
}

cudaError_t cudaStreamEndCapture(cudaStream_t stream, cudaGraph_t *graph)
{
    *graph = stream->capture;
    stream->capture = nullptr;
    return *graph ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaGraphInstantiateWithFlags(cudaGraphExec_t *exec, cudaGraph_t graph,
                                          unsigned long long)
{
    *exec = new Graph(*graph);
    return cudaSuccess;
}

cudaError_t cudaGraphLaunch(cudaGraphExec_t exec, cudaStream_t stream)
{
    return enqueue(stream, [exec] {
        for (auto &work : exec->work)
            work();
    });
}

cudaError_t cudaGraphDestroy(cudaGraph_t graph)
{
    delete graph;
    return cudaSuccess;
}

cudaError_t cudaGraphExecDestroy(cudaGraphExec_t exec)
{
    for (Stream *stream : streams)
        drain(stream);
    return cudaGraphDestroy(exec);
}

cudaError_t enqueue_kernel(const cudaLaunchConfig_t *config, std::function<void()> thread)
{
    dim3 grid = config->gridDim;
    dim3 block = config->blockDim;
    bool grid_fits = grid.x >= 1 && grid.x <= 0x7FFFFFFF && grid.y >= 1 && grid.y <= 65535;
    bool block_fits = block.x >= 1 && block.x <= 1024;
    if (!grid_fits || !block_fits || grid.z != 1 || block.y != 1 || block.z != 1)
        return cudaErrorInvalidConfiguration;
    return enqueue(config->stream, [=] { run_grid(grid, block, thread); });
}

OnDevice::OnDevice(cudaStream_t stream)
{
    if (cudaStreamSynchronize(stream) != cudaSuccess)
        std::abort();
    enter_device();
}

OnDevice::OnDevice(const OnDevice &)
{
    enter_device();
}

OnDevice::~OnDevice()
{
    leave_device();
}
