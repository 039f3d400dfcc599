// The CUDA back end's table: the device, its memory, and transfers.
#include "batch.cuh"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "../job/assembly.h"
#include "../job/clock.h"

enum { OLDEST_ARCHITECTURE = 75, ARRAY_ALIGNMENT = 256 };

static bool succeeded(cudaError_t error, Reason *why)
{
    if (error != cudaSuccess)
        (void)snprintf(why->text, sizeof why->text, "%s", cudaGetErrorString(error));
    return error == cudaSuccess;
}

// Returns when the copy is complete, so the host's side may be any memory.
static cudaError_t copy(const Batch *batch, void *to, const void *from, size_t bytes,
                        cudaMemcpyKind kind)
{
    if (bytes == 0)
        return cudaSuccess;
    CHECK(cudaMemcpyAsync(to, from, bytes, kind, batch->launcher.stream));
    return cudaStreamSynchronize(batch->launcher.stream);
}

static cudaError_t allocate_zeroed(const Batch *batch, void *pointer, size_t bytes)
{
    CHECK(cudaMalloc((void **)pointer, bytes));
    return cudaMemsetAsync(*(void **)pointer, 0, bytes, batch->launcher.stream);
}

static void add_demand(const Job *job, Demand *demand)
{
    Clock folding = {};
    folding.folding = true;
    demand->holds |= conditions_holding(job, &folding);
    demand->diffuses |= job->field_count > 0;
    for (int items = 0; items < ITEM_KINDS; items++)
        demand->items[items] = std::max(demand->items[items], item_count(job, items));
    for (int index = 0; index < job->material_count; index++)
        demand->kernels[job->mixed][job->geometry == PLANE_STRESS][job->materials[index].kernel] =
            true;
}

static void measure_extent(Batch *batch)
{
    Extent extent = {};
    for (int slot = 0; slot < batch->capacity; slot++) {
        const Job *job = batch->slots[slot].host;
        if (!job)
            continue;
        extent.slots = slot + 1;
        add_demand(job, job->geometry == SOLID ? &extent.solid : &extent.plane);
    }
    batch->launcher.extent = extent;
}

// Releasing cannot be retried, and a broken device fails the next call that matters, so
// errors here are dropped on purpose.
static void cuda_unload(Batch *batch, int index)
{
    Slot *slot = &batch->slots[index];
    (void)cudaSetDevice(batch->device);
    (void)cudaFree(slot->memory);
    (void)cudaFreeHost(slot->rows);
    *slot = Slot{};
    measure_extent(batch);
    (void)cuda_forget_cycle(batch);
}

static void cuda_close(Batch *batch)
{
    for (int slot = 0; batch->slots && slot < batch->capacity; slot++)
        if (batch->slots[slot].host)
            cuda_unload(batch, slot);
    (void)cudaFree(batch->jobs);
    (void)cudaFree(batch->launcher.batch.clocks);
    (void)cudaFree(batch->launcher.batch.progress);
    (void)cudaFreeHost(batch->clocks);
    if (batch->launcher.stream)
        (void)cudaStreamDestroy(batch->launcher.stream);
    free(batch->slots);
    free(batch);
}

static cudaError_t allocate_batch(Batch *batch)
{
    size_t capacity = (size_t)batch->capacity;
    DeviceBatch *shared = &batch->launcher.batch;
    batch->slots = (Slot *)calloc(capacity, sizeof(Slot));
    CHECK(batch->slots ? cudaSuccess : cudaErrorMemoryAllocation);
    CHECK(cudaSetDevice(batch->device));
    CHECK(cudaStreamCreateWithFlags(&batch->launcher.stream, cudaStreamNonBlocking));
    CHECK(allocate_zeroed(batch, &batch->jobs, capacity * sizeof(Job)));
    CHECK(allocate_zeroed(batch, &shared->clocks, capacity * sizeof(Clock)));
    CHECK(allocate_zeroed(batch, &shared->progress, capacity * sizeof(Progress)));
    shared->jobs = batch->jobs;
    return cudaMallocHost((void **)&batch->clocks, capacity * sizeof(Clock));
}

static bool describe_device(int device, Reason *why)
{
    int count = 0;
    cudaDeviceProp properties;
    cudaError_t error = cudaGetDeviceCount(&count);
    if (error == cudaErrorInsufficientDriver) {
        (void)snprintf(why->text, sizeof why->text,
                       "there is no NVIDIA driver, or it is older than CUDA %d",
                       CUDART_VERSION / 1000);
        return false;
    }
    if (!succeeded(error, why) || !succeeded(cudaGetDeviceProperties(&properties, device), why))
        return false;
    bool usable = 10 * properties.major + properties.minor >= OLDEST_ARCHITECTURE;
    (void)snprintf(why->text, sizeof why->text, "%.160s%s", properties.name,
                   usable ? "" : " is older than compute capability 7.5");
    return usable;
}

static bool cuda_open(const BatchOptions *options, Batch **opened, Reason *why)
{
    if (!describe_device(options->device, why))
        return false;
    Batch *batch = (Batch *)calloc(1, sizeof(Batch));
    if (!batch)
        return succeeded(cudaErrorMemoryAllocation, why);
    batch->capacity = options->capacity;
    batch->device = options->device;
    if (!succeeded(allocate_batch(batch), why)) {
        cuda_close(batch);
        return false;
    }
    *opened = batch;
    return true;
}

static size_t padded_bytes(const Job *job, int array)
{
    return (array_bytes(job, (JobArray)array) / ARRAY_ALIGNMENT + 1) * ARRAY_ALIGNMENT;
}

// A hardening table points into the job's curves, which have moved to the device.
static cudaError_t upload_materials(const Batch *batch, const Job *host, const Job *device)
{
    for (int index = 0; index < host->material_count; index++) {
        Material material = host->materials[index];
        Hardening *hardening = &material.solid.hardening;
        if (hardening->points)
            hardening->points = device->curves + (hardening->points - host->curves);
        CHECK(copy(batch, &device->materials[index], &material, sizeof material,
                   cudaMemcpyHostToDevice));
    }
    return cudaSuccess;
}

static cudaError_t upload_arrays(const Batch *batch, const Job *planned, Slot *slot)
{
    size_t bytes = 2 * sizeof(int32_t) * (size_t)planned->worker_count;
    for (int array = 0; array < ARRAY_COUNT; array++)
        bytes += padded_bytes(planned, array);
    CHECK(allocate_zeroed(batch, &slot->memory, bytes));
    slot->device = *planned;
    char *next = slot->memory;
    for (int array = 0; array < ARRAY_COUNT; array++) {
        array_point_to(&slot->device, (JobArray)array, next);
        if (const void *data = array_data(planned, (JobArray)array))
            CHECK(copy(batch, next, data, array_bytes(planned, (JobArray)array),
                       cudaMemcpyHostToDevice));
        next += padded_bytes(planned, array);
    }
    slot->list = (int32_t *)next;
    return upload_materials(batch, planned, &slot->device);
}

static cudaError_t upload_job(Batch *batch, int index, const Job *job)
{
    Slot *slot = &batch->slots[index];
    CHECK(cudaSetDevice(batch->device));
    Job planned = *job;
    planned.worker_count = std::max(job->node_count, job->element_count);
    cudaError_t error = plan_assembly(&planned, PARTIAL_SUM_PER_CORNER)
                            ? upload_arrays(batch, &planned, slot)
                            : cudaErrorMemoryAllocation;
    arrays_free(&planned, ROLE_SCRATCH);
    CHECK(error);
    CHECK(cudaMallocHost((void **)&slot->rows, array_bytes(job, ARRAY_rows)));
    CHECK(cuda_forget_cycle(batch));
    return copy(batch, batch->jobs + index, &slot->device, sizeof(Job), cudaMemcpyHostToDevice);
}

static bool cuda_load(Batch *batch, int index, Job *job, Clock *clock, Reason *why)
{
    if (!succeeded(upload_job(batch, index, job), why)) {
        (void)cudaGetLastError(); // or a later call would report a want of memory as its own
        cuda_unload(batch, index);
        return false;
    }
    Slot *slot = &batch->slots[index];
    slot->host = job;
    slot->clock = clock;
    slot->steps_per_solve = job->solves_every_step ? 1 : SYNC_STEPS;
    slot->sweeps_per_solve = 8;
    measure_extent(batch);
    return true;
}

static bool on_device(const Batch *batch, Reason *why)
{
    return succeeded(cudaSetDevice(batch->device), why);
}

static bool advance(Batch *batch, Reason *why)
{
    return on_device(batch, why) && succeeded(cuda_advance(batch), why);
}

static bool fetch(Batch *batch, int index, JobArray array, Reason *why)
{
    const Slot *slot = &batch->slots[index];
    return on_device(batch, why) &&
           succeeded(copy(batch, array_data(slot->host, array), array_data(&slot->device, array),
                          array_bytes(slot->host, array), cudaMemcpyDeviceToHost),
                     why);
}

static bool send(Batch *batch, int index, JobArray array, Reason *why)
{
    const Slot *slot = &batch->slots[index];
    return on_device(batch, why) &&
           succeeded(copy(batch, array_data(&slot->device, array), array_data(slot->host, array),
                          array_bytes(slot->host, array), cudaMemcpyHostToDevice),
                     why);
}

static cudaError_t download_events(Batch *batch, int index, int32_t *elements, int32_t *events,
                                   int *count)
{
    const Slot *slot = &batch->slots[index];
    int32_t *flags = slot->list + slot->device.element_count;
    CHECK(cuda_take_events(batch->launcher.stream, batch->jobs + index, slot->device.element_count,
                           slot->list, flags, count));
    size_t bytes = sizeof(int32_t) * (size_t)*count;
    CHECK(copy(batch, elements, slot->list, bytes, cudaMemcpyDeviceToHost));
    return copy(batch, events, flags, bytes, cudaMemcpyDeviceToHost);
}

static bool take_events(Batch *batch, int index, int32_t *elements, int32_t *events, int *count,
                        Reason *why)
{
    return on_device(batch, why) &&
           succeeded(download_events(batch, index, elements, events, count), why);
}

static bool freeze_nodes(Batch *batch, int index, const int32_t *nodes, int count, double *energy,
                         Reason *why)
{
    int32_t *list = batch->slots[index].list;
    size_t bytes = sizeof(int32_t) * (size_t)count;
    return on_device(batch, why) &&
           succeeded(copy(batch, list, nodes, bytes, cudaMemcpyHostToDevice), why) &&
           succeeded(
               cuda_freeze_nodes(batch->launcher.stream, batch->jobs + index, list, count, energy),
               why);
}

extern "C" const Backend *cuda_backend(void)
{
    static const Backend backend = {"cuda",  cuda_open, cuda_close, cuda_load,   cuda_unload,
                                    advance, fetch,     send,       take_events, freeze_nodes};
    return &backend;
}

extern "C" int cuda_device_count(void)
{
    int count = 0;
    return cudaGetDeviceCount(&count) == cudaSuccess ? count : 0;
}
