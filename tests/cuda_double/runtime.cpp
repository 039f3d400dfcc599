// The double's devices, memory and streams. One lock lets many host threads use them.
#include <cstdio>
#include <cstdlib>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <sys/mman.h>
#include <utility>
#include <vector>

#include "threads.h"

struct Stream {
    int device;
    std::vector<std::function<void()>> work;
};

struct StreamEvent {
    Stream *stream;
};

namespace
{

enum { PAGE = 4096, MAPPED = -1, PINNED = -2 };

struct Allocation {
    size_t bytes;
    int device; // or MAPPED or PINNED
};

typedef std::map<const char *, Allocation> Allocations;
Allocations device_memory, pinned_memory;
std::set<Stream *> streams;
std::set<int> opened;
DeviceCounts counts;
long allocations_left = -1;
std::mutex lock;
thread_local int current_device;

#define LOCKED std::lock_guard<std::mutex> guard(lock)

std::string gpus()
{
    const char *letters = getenv("DOUBLE_GPUS");
    return letters ? letters : "g";
}

size_t total_memory()
{
    const char *bytes = getenv("DOUBLE_MEMORY");
    return bytes ? (size_t)strtod(bytes, nullptr) : (size_t)16 << 30;
}

size_t memory_left()
{
    size_t left = total_memory();
    for (auto [start, allocation] : device_memory)
        left -= allocation.device == current_device ? allocation.bytes : 0;
    return left;
}

const Allocation *holder(const Allocations &allocations, const void *pointer, size_t bytes)
{
    auto after = allocations.upper_bound((const char *)pointer);
    if (after == allocations.begin())
        return nullptr;
    --after;
    bool within = (const char *)pointer + bytes <= after->first + after->second.bytes;
    return within ? &after->second : nullptr;
}

bool is_on(const Stream *stream, const void *pointer, size_t bytes)
{
    const Allocation *allocation = holder(device_memory, pointer, bytes);
    return stream && allocation && allocation->device == stream->device;
}

void protect(int device, int access)
{
    for (auto [start, allocation] : device_memory)
        if (allocation.device == device && mprotect((void *)start, allocation.bytes, access) != 0)
            std::abort();
}

void drain(Stream *stream)
{
    if (stream->work.empty())
        return;
    protect(stream->device, PROT_READ | PROT_WRITE);
    for (auto &work : stream->work)
        work();
    stream->work.clear();
    protect(stream->device, PROT_NONE);
}

cudaError_t enqueue(Stream *stream, std::function<void()> work)
{
    if (!stream || stream->device != current_device)
        return cudaErrorInvalidValue;
    stream->work.push_back(std::move(work));
    return cudaSuccess;
}

bool may_allocate()
{
    return allocations_left < 0 || (allocations_left > 0 && allocations_left-- > 0);
}

void log_opening(int device)
{
    const char *path = getenv("DOUBLE_LOG");
    FILE *log = path && opened.insert(device).second ? fopen(path, "a") : nullptr;
    if (log && (fprintf(log, "%d\n", device) < 0 || fclose(log) != 0))
        std::abort();
}

} // namespace

bool is_global_memory(const void *address)
{
    return holder(device_memory, address, 1) || holder(pinned_memory, address, 1);
}

DeviceCounts double_counts(void)
{
    LOCKED;
    counts.live_allocations = (long)(device_memory.size() + pinned_memory.size());
    return counts;
}

void double_limit_allocations(long count)
{
    allocations_left = count;
}

const char *cudaGetErrorString(cudaError_t error)
{
    switch (error) {
    case cudaErrorMemoryAllocation:
        return "out of memory";
    case cudaErrorNoDevice:
        return "no CUDA-capable device is detected";
    case cudaErrorDevicesUnavailable:
        return "CUDA-capable device(s) is/are busy or unavailable";
    default:
        return "invalid use of the runtime";
    }
}

cudaError_t cudaGetDeviceCount(int *count)
{
    *count = (int)gpus().size();
    return *count > 0 ? cudaSuccess : cudaErrorNoDevice;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp *properties, int device)
{
    *properties = {"test double, not a GPU", 8, 0};
    return (size_t)device < gpus().size() ? cudaSuccess : cudaErrorInvalidValue;
}

// It has no memory bus.
cudaError_t cudaDeviceGetAttribute(int *, cudaDeviceAttr, int)
{
    return cudaErrorInvalidValue;
}

cudaError_t cudaSetDevice(int device)
{
    LOCKED;
    if ((size_t)device >= gpus().size())
        return cudaErrorInvalidValue;
    log_opening(device);
    current_device = device;
    return gpus()[(size_t)device] == 'b' ? cudaErrorDevicesUnavailable : cudaSuccess;
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes *attributes, const void *)
{
    *attributes = {};
    return gpus()[(size_t)current_device] == 'n' ? cudaErrorNoKernelImageForDevice : cudaSuccess;
}

cudaError_t cudaMemGetInfo(size_t *left, size_t *total)
{
    LOCKED;
    *left = memory_left();
    *total = total_memory();
    return cudaSuccess;
}

// A guard page follows each allocation.
cudaError_t cudaMalloc(void **pointer, size_t bytes)
{
    LOCKED;
    if (bytes > memory_left() || !may_allocate())
        return cudaErrorMemoryAllocation;
    void *memory =
        mmap(nullptr, bytes + 2 * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return cudaErrorMemoryAllocation;
    if (mprotect(std::memset(memory, RUBBISH, bytes), bytes + 2 * PAGE, PROT_NONE) != 0)
        std::abort();
    device_memory[(const char *)memory] = {bytes, current_device};
    counts.allocations++;
    *pointer = memory;
    return cudaSuccess;
}

cudaError_t cudaFree(void *pointer)
{
    LOCKED;
    auto found = device_memory.find((const char *)pointer);
    if (found == device_memory.end())
        return pointer ? cudaErrorInvalidValue : cudaSuccess;
    for (Stream *stream : streams)
        drain(stream);
    munmap(pointer, found->second.bytes + 2 * PAGE);
    device_memory.erase(found);
    return cudaSuccess;
}

cudaError_t cudaHostAlloc(void **pointer, size_t bytes, unsigned flags)
{
    LOCKED;
    void *memory = may_allocate() ? std::malloc(bytes) : nullptr;
    if (!memory)
        return cudaErrorMemoryAllocation;
    pinned_memory[(const char *)std::memset(memory, RUBBISH, bytes)] = {
        bytes, flags & cudaHostAllocMapped ? MAPPED : PINNED};
    *pointer = memory;
    return cudaSuccess;
}

cudaError_t cudaHostGetDevicePointer(void **pointer, void *host, unsigned)
{
    LOCKED;
    const Allocation *allocation = holder(pinned_memory, host, 1);
    *pointer = host;
    return allocation && allocation->device == MAPPED ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaFreeHost(void *pointer)
{
    LOCKED;
    if (pointer && pinned_memory.erase((const char *)pointer) == 0)
        return cudaErrorInvalidValue;
    std::free(pointer);
    return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void *to, int value, size_t bytes, cudaStream_t stream)
{
    LOCKED;
    if (!is_on(stream, to, bytes))
        return cudaErrorInvalidValue;
    return enqueue(stream, [=] { std::memset(to, value, bytes); });
}

cudaError_t cudaMemcpyAsync(void *to, const void *from, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream)
{
    LOCKED;
    bool upward = kind == cudaMemcpyHostToDevice;
    if (!is_on(stream, upward ? to : from, bytes) || holder(device_memory, upward ? from : to, 1))
        return cudaErrorInvalidValue;
    return enqueue(stream, [=] {
        std::memcpy(to, from, bytes);
        counts.bytes_copied += (long)bytes;
    });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t *stream, unsigned)
{
    LOCKED;
    streams.insert(*stream = new Stream{current_device, {}});
    return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream)
{
    LOCKED;
    drain(stream);
    streams.erase(stream);
    delete stream;
    return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream)
{
    LOCKED;
    counts.synchronisations++;
    drain(stream);
    return cudaSuccess;
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t *event, unsigned)
{
    *event = new StreamEvent{nullptr};
    return cudaSuccess;
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream)
{
    event->stream = stream;
    return cudaSuccess;
}

cudaError_t cudaEventSynchronize(cudaEvent_t event)
{
    return event->stream ? cudaStreamSynchronize(std::exchange(event->stream, nullptr))
                         : cudaSuccess;
}

cudaError_t cudaEventDestroy(cudaEvent_t event)
{
    delete event;
    return cudaSuccess;
}

cudaError_t enqueue_kernel(const cudaLaunchConfig_t *config, std::function<void()> thread)
{
    LOCKED;
    dim3 grid = config->gridDim;
    dim3 block = config->blockDim;
    bool grid_fits = grid.x >= 1 && grid.x <= 0x7FFFFFFF && grid.y >= 1 && grid.y <= 65535;
    bool block_fits = block.x >= 1 && block.x <= 1024;
    if (!grid_fits || !block_fits || grid.z != 1 || block.y != 1 || block.z != 1)
        return cudaErrorInvalidConfiguration;
    return enqueue(config->stream, [=] {
        counts.launches++;
        run_grid(grid, block.x, thread);
    });
}
