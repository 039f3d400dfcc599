// Chooses a job's kernels, finds room for it on the GPU, and copies it there.
#include <algorithm>

#include "../job/assembly.h"
#include "batch.h"

enum { ARRAY_ALIGNMENT = 256 };

// A job that cracks or has contact is given this much more memory than it starts with.
constexpr double HEADROOM = 0.25;
// For those that outgrow it, new jobs leave this share of the memory that is in use free, but no
// more than RESERVE of the whole.
constexpr double RESERVE = 0.1;

static Family family_of(const Job *job)
{
    if (job->parts & FULL_PARTS)
        return FAMILY_FULL;
    if (job->geometry == PLANE_STRESS)
        return FAMILY_GENERAL;
    for (int index = 0; index < job->material_count; index++)
        if (!(LEAN_ROWS >> job->materials[index].kernel & 1))
            return FAMILY_GENERAL;
    return FAMILY_LEAN;
}

// The two paths add up energies in different orders, so the choice depends on the job alone.
static void choose_kernels(const Batch *batch, Slot *slot)
{
    const Job *job = slot->host;
    if (job->geometry == SOLID)
        slot->kernels = job->mixed ? mixed_solid_kernels() : solid_kernels();
    else
        slot->kernels = job->mixed ? mixed_plane_kernels() : plane_kernels();
    slot->family = family_of(job);
    slot->resident = batch->path == PATH_BY_SIZE ? job->element_count <= MAX_RESIDENT_ELEMENTS
                                                 : batch->path == PATH_RESIDENT;
}

static size_t padded(size_t bytes)
{
    return (bytes / ARRAY_ALIGNMENT + 1) * ARRAY_ALIGNMENT;
}

static size_t device_bytes(const Job *job, int array)
{
    return array == ARRAY_rows ? 0 : padded(array_bytes(job, (JobArray)array));
}

static size_t memory_needed(const Job *job)
{
    size_t events = sizeof(ElementEvent) * (size_t)(job->element_count + 1);
    size_t frozen = (sizeof(double) + sizeof(int32_t)) * (size_t)job->node_count;
    size_t bytes = padded(sizeof(Job)) + std::max(events, frozen);
    for (int array = 0; array < ARRAY_COUNT; array++)
        bytes += device_bytes(job, array);
    return bytes;
}

// Releasing cannot be retried, and a broken device fails the next call that matters, so errors here
// are dropped on purpose.
void gpu::release_memory(Slot *slot)
{
    if (slot->memory.data)
        (void)cudaFree(slot->memory.data);
    if (slot->rows.data)
        (void)cudaFreeHost(slot->rows.data);
    slot->memory = slot->rows = Buffer{};
}

static cudaError_t allocate(Buffer *memory, size_t bytes, bool keep_reserve)
{
    size_t left = 0;
    size_t total = 0;
    CHECK(cudaMemGetInfo(&left, &total));
    double reserve = std::min(HEADROOM * (double)(total - left), RESERVE * (double)total);
    if (keep_reserve && (double)bytes + reserve > (double)left)
        return cudaErrorMemoryAllocation;
    cudaError_t error = cudaMalloc((void **)&memory->data, bytes);
    *memory = error == cudaSuccess ? Buffer{memory->data, bytes} : Buffer{};
    (void)cudaGetLastError(); // or a later call would report a lack of memory as its own
    return error;
}

// If there is no room for the headroom, the job may still fit once idle slots give up their memory.
static cudaError_t find_memory(Batch *batch, Slot *slot, size_t bytes, bool is_new)
{
    if (slot->memory.bytes >= bytes)
        return cudaSuccess;
    gpu::release_memory(slot);
    bool grows = slot->host->parts & PART_CRACKING || slot->host->interface_count > 0;
    size_t wanted = grows ? bytes + (size_t)(HEADROOM * (double)bytes) : bytes;
    if (allocate(&slot->memory, wanted, is_new) == cudaSuccess)
        return cudaSuccess;
    for (Slot &other : batch->slots)
        if (!other.host)
            gpu::release_memory(&other);
    return allocate(&slot->memory, bytes, is_new);
}

static cudaError_t find_rows(Slot *slot)
{
    size_t bytes = array_bytes(slot->host, ARRAY_rows);
    if (slot->rows.bytes < bytes) {
        if (slot->rows.data)
            CHECK(cudaFreeHost(slot->rows.data));
        slot->rows = Buffer{};
        CHECK(cudaHostAlloc((void **)&slot->rows.data, bytes, cudaHostAllocMapped));
        slot->rows.bytes = bytes;
    }
    std::fill_n(slot->rows.data, bytes, 0);
    return cudaHostGetDevicePointer((void **)&slot->device.rows, slot->rows.data, 0);
}

// `planned` has the plans' arrays in the host's memory.
static cudaError_t upload(Batch *batch, Slot *slot, const Job *planned, bool is_new)
{
    size_t bytes = memory_needed(planned);
    CHECK(find_memory(batch, slot, bytes, is_new));
    CHECK(cudaMemsetAsync(slot->memory.data, 0, bytes, batch->stream));
    slot->device = *planned;
    slot->lists = slot->memory.data + padded(sizeof(Job));
    for (int array = 0; array < ARRAY_COUNT; array++) {
        array_point_to(&slot->device, (JobArray)array, array == ARRAY_rows ? nullptr : slot->lists);
        slot->lists += device_bytes(planned, array);
    }
    CHECK(find_rows(slot));
    for (int index = 0; index < ARRAY_COUNT; index++) {
        JobArray array = (JobArray)index;
        if (array_role(array) != ROLE_SCRATCH)
            CHECK(gpu::send_array(batch, slot, array));
        else if (const void *plan = array_data(planned, array))
            CHECK(gpu::copy(batch, array_data(&slot->device, array), plan,
                            array_bytes(planned, array), cudaMemcpyHostToDevice));
    }
    return gpu::copy(batch, slot->memory.data, &slot->device, sizeof(Job), cudaMemcpyHostToDevice);
}

// The job as a GPU lays it out, with plans that last until they have been copied.
struct PlannedJob {
    Job job;
    ~PlannedJob() { arrays_free(&job, ROLE_SCRATCH); }
};

cudaError_t gpu::load_job(Batch *batch, Slot *slot, bool is_new)
{
    choose_kernels(batch, slot);
    PlannedJob planned = {*slot->host};
    Job *job = &planned.job;
    job->on_gpu = true;
    if (!plan_assembly(job) || !plan_groups(job))
        return cudaErrorMemoryAllocation;
    int blocks = std::max(job->group_count, light_blocks(job));
    job->worker_count = slot->resident ? GROUP_ELEMENTS : (blocks + TILE - 1) / TILE * TILE;
    return upload(batch, slot, job, is_new);
}
