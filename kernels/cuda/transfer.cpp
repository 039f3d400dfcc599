// Copies a job's arrays to and from the GPU, whose layout of some of them is more compact.
#include <cstring>

#include "../job/storage.h"
#include "batch.h"

cudaError_t gpu::copy(const Batch *batch, void *to, const void *from, size_t bytes,
                      cudaMemcpyKind kind)
{
    if (bytes == 0)
        return cudaSuccess;
    CHECK(cudaMemcpyAsync(to, from, bytes, kind, batch->stream));
    return cudaStreamSynchronize(batch->stream);
}

// Writes an array in the GPU's layout from one in the host's, or the other way.
typedef void Conversion(const Slot *slot, void *to, const void *from);

static void pack_nodes(const Slot *slot, void *to, const void *from)
{
    for (int node = 0; node < slot->host->node_count; node++)
        std::memcpy((double *)to + nodal_total(&slot->device, node),
                    (const double *)from + nodal_total(slot->host, node), 3 * sizeof(double));
}

static void unpack_nodes(const Slot *slot, void *to, const void *from)
{
    for (int node = 0; node < slot->host->node_count; node++)
        std::memcpy((double *)to + nodal_total(slot->host, node),
                    (const double *)from + nodal_total(&slot->device, node), 3 * sizeof(double));
}

// See job/storage.h.
static void split_tile(const Material *material, float *to, const double *from)
{
    size_t low = low_part_offset(material);
    for (size_t k = 0; k < low; k++) {
        to[k] = (float)from[k];
        to[low + k] = 0;
    }
    for (int variable = 0; variable < VARIABLE_COUNT; variable++) {
        int first = material->layout.offset[variable];
        if (first != NOT_STORED && variable_info(variable)->summed)
            for (int k = first; k < first + TILE; k++)
                split_value(from[k], to + k, to + low + k);
    }
}

static void split_records(const Slot *slot, void *to, const void *from)
{
    const Job *job = slot->host;
    for (int tile = 0; tile < job->element_count / TILE; tile++)
        split_tile(element_material(job, tile * TILE), (float *)to + 2 * job->tile_record[tile],
                   (const double *)from + job->tile_record[tile]);
}

static void join_records(const Slot *slot, void *to, const void *from)
{
    const Job *job = slot->host;
    for (int tile = 0; tile < job->element_count / TILE; tile++) {
        double *values = (double *)to + job->tile_record[tile];
        const float *parts = (const float *)from + 2 * job->tile_record[tile];
        size_t low = low_part_offset(element_material(job, tile * TILE));
        for (size_t k = 0; k < low; k++)
            values[k] = parts[low + k] == 0 ? parts[k] : (double)parts[k] + (double)parts[low + k];
    }
}

// A hardening table points into the job's curves, which have moved.
static void relocate_materials(const Slot *slot, void *to, const void *from)
{
    for (int index = 0; index < slot->host->material_count; index++) {
        Material *material = (Material *)to + index;
        *material = ((const Material *)from)[index];
        MOVE_TABLES(material, slot->device.curves, slot->host->curves);
    }
}

struct Conversions {
    Conversion *sending, *fetching; // null where the layouts are the same
};

static Conversions conversions(const Job *job, JobArray array)
{
#define IS_NODAL(name, ...) array == ARRAY_##name ||
    if (job->geometry == SOLID && (NODE_VARIABLES(IS_NODAL) false))
        return {pack_nodes, unpack_nodes};
    if (job->mixed && array == ARRAY_records)
        return {split_records, join_records};
    return {array == ARRAY_materials ? relocate_materials : nullptr, nullptr};
}

// The rows are already in the host's memory, and advance hands them over.
cudaError_t gpu::send_array(Batch *batch, const Slot *slot, JobArray array)
{
    const void *from = array_data(slot->host, array);
    size_t bytes = array == ARRAY_rows || !from ? 0 : array_bytes(&slot->device, array);
    if (Conversion *convert = conversions(slot->host, array).sending) {
        batch->staging.resize(std::max(batch->staging.size(), bytes));
        convert(slot, batch->staging.data(), from);
        from = batch->staging.data();
    }
    return copy(batch, array_data(&slot->device, array), from, bytes, cudaMemcpyHostToDevice);
}

cudaError_t gpu::fetch_array(Batch *batch, const Slot *slot, JobArray array)
{
    void *to = array_data(slot->host, array);
    const void *from = array_data(&slot->device, array);
    size_t bytes = array == ARRAY_rows || !to ? 0 : array_bytes(&slot->device, array);
    Conversion *convert = conversions(slot->host, array).fetching;
    if (!convert)
        return copy(batch, to, from, bytes, cudaMemcpyDeviceToHost);
    batch->staging.resize(std::max(batch->staging.size(), bytes));
    CHECK(copy(batch, batch->staging.data(), from, bytes, cudaMemcpyDeviceToHost));
    convert(slot, to, batch->staging.data());
    return cudaSuccess;
}
