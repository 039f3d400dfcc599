// The CUDA back end's table of functions.
#include <algorithm>
#include <cstdio>
#include <new>

#include "batch.h"

// Runs `work` on the batch's GPU, and turns its error into a reason. No exception may reach C.
template <typename Work> static bool on_device(const Batch *batch, Reason *why, Work work)
{
    cudaError_t error = cudaSetDevice(batch->device);
    try {
        error = error == cudaSuccess ? work() : error;
    } catch (const std::bad_alloc &) {
        error = cudaErrorMemoryAllocation;
    }
    if (error != cudaSuccess)
        (void)snprintf(why->text, sizeof why->text, "%s", cudaGetErrorString(error));
    return error == cudaSuccess;
}

static void unload(Batch *batch, int index)
{
    batch->slots[(size_t)index].host = nullptr;
}

static void close_batch(Batch *batch)
{
    (void)cudaSetDevice(batch->device);
    for (Slot &slot : batch->slots)
        gpu::release_memory(&slot);
    (void)cudaFree(batch->device_progress);
    (void)cudaFreeHost(batch->progress);
    if (batch->done)
        (void)cudaEventDestroy(batch->done);
    if (batch->stream)
        (void)cudaStreamDestroy(batch->stream);
    delete batch;
}

static cudaError_t equip(Batch *batch, size_t capacity)
{
    batch->slots.resize(capacity);
    CHECK(cudaStreamCreateWithFlags(&batch->stream, cudaStreamNonBlocking));
    CHECK(cudaEventCreateWithFlags(&batch->done, cudaEventBlockingSync | cudaEventDisableTiming));
    CHECK(cudaMalloc((void **)&batch->device_progress, capacity * sizeof(Progress)));
    return cudaHostAlloc((void **)&batch->progress, capacity * sizeof(Progress),
                         cudaHostAllocDefault);
}

static bool open_batch(const BatchOptions *options, Batch **opened, Reason *why)
{
    if (!gpu::open_device(options->device, why))
        return false;
    Batch *batch = new (std::nothrow) Batch{options->device, options->path};
    if (!batch) {
        (void)snprintf(why->text, sizeof why->text, "out of memory");
        return false;
    }
    if (!on_device(batch, why, [&] { return equip(batch, (size_t)options->capacity); })) {
        close_batch(batch);
        return false;
    }
    *opened = batch;
    return true;
}

static bool place(Batch *batch, int index, Job *job, Clock *clock, bool is_new, Reason *why)
{
    Slot *slot = &batch->slots[(size_t)index];
    slot->host = job;
    slot->clock = clock;
    if (on_device(batch, why, [&] { return gpu::load_job(batch, slot, is_new); }))
        return true;
    unload(batch, index);
    return false;
}

static bool load_new(Batch *batch, int index, Job *job, Clock *clock, Reason *why)
{
    batch->slots[(size_t)index].steps_to_pause = SYNC_STEPS;
    batch->slots[(size_t)index].launches_per_step = 0;
    return place(batch, index, job, clock, true, why);
}

static bool reload(Batch *batch, int index, Job *job, Clock *clock, Reason *why)
{
    return place(batch, index, job, clock, false, why);
}

static bool advance(Batch *batch, Reason *why)
{
    return on_device(batch, why, [&] { return gpu::advance(batch); });
}

static bool fetch(Batch *batch, int index, JobArray array, Reason *why)
{
    return on_device(batch, why,
                     [&] { return gpu::fetch_array(batch, &batch->slots[(size_t)index], array); });
}

static bool send(Batch *batch, int index, JobArray array, Reason *why)
{
    return on_device(batch, why,
                     [&] { return gpu::send_array(batch, &batch->slots[(size_t)index], array); });
}

static int blocks_for(int items)
{
    return (items + GROUP_ELEMENTS - 1) / GROUP_ELEMENTS;
}

// The list on the GPU starts with its length. Threads append in any order, so the host sorts it.
static cudaError_t download_events(const Batch *batch, const Slot *slot, int32_t *elements,
                                   int32_t *events, int *count)
{
    ElementEvent *list = (ElementEvent *)slot->lists + 1;
    CHECK(cudaMemsetAsync(slot->lists, 0, sizeof(unsigned), batch->stream));
    CHECK(launch(batch, slot->kernels->take_events, blocks_for(slot->device.element_count), 1,
                 (const Job *)slot->memory.data, list, (unsigned *)slot->lists));
    CHECK(gpu::copy(batch, count, slot->lists, sizeof *count, cudaMemcpyDeviceToHost));
    std::vector<ElementEvent> found((size_t)*count);
    CHECK(
        gpu::copy(batch, found.data(), list, sizeof *list * found.size(), cudaMemcpyDeviceToHost));
    std::sort(found.begin(), found.end(),
              [](ElementEvent a, ElementEvent b) { return a.element < b.element; });
    for (const ElementEvent &one : found) {
        *elements++ = one.element;
        *events++ = one.event;
    }
    return cudaSuccess;
}

static bool take_events(Batch *batch, int index, int32_t *elements, int32_t *events, int *count,
                        Reason *why)
{
    return on_device(batch, why, [&] {
        return download_events(batch, &batch->slots[(size_t)index], elements, events, count);
    });
}

// The host adds up the energies, so that their order is that of the list.
static cudaError_t freeze(const Batch *batch, const Slot *slot, const int32_t *nodes, int count,
                          double *energy)
{
    std::vector<double> energies((size_t)count);
    double *results = (double *)slot->lists;
    int32_t *list = (int32_t *)(results + count);
    CHECK(gpu::copy(batch, list, nodes, sizeof *nodes * energies.size(), cudaMemcpyHostToDevice));
    CHECK(launch(batch, slot->kernels->freeze_nodes, blocks_for(count), 1,
                 (const Job *)slot->memory.data, (const int32_t *)list, count, results));
    CHECK(gpu::copy(batch, energies.data(), results, sizeof *results * energies.size(),
                    cudaMemcpyDeviceToHost));
    *energy = 0;
    for (double one : energies)
        *energy += one;
    return cudaSuccess;
}

static bool freeze_nodes(Batch *batch, int index, const int32_t *nodes, int count, double *energy,
                         Reason *why)
{
    return on_device(batch, why, [&] {
        return freeze(batch, &batch->slots[(size_t)index], nodes, count, energy);
    });
}

extern "C" const Backend *cuda_backend(void)
{
    static const Backend backend = {"cuda", open_batch,  close_batch, load_new,
                                    reload, unload,      advance,     fetch,
                                    send,   take_events, freeze_nodes};
    return &backend;
}
