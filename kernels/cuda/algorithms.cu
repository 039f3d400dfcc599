// Compaction and reduction with Thrust, for the host sync.
#include <new>
#include <thrust/copy.h>
#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/functional.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/system_error.h>
#include <thrust/transform.h>
#include <thrust/transform_reduce.h>

// After Thrust, whose templates use the name of the macro R.
#include "device.cuh"

#include "../job/deletion.h"

namespace
{

struct HasEvent {
    const Job *job;
    __host__ __device__ bool operator()(int32_t element) const { return has_event(job, element); }
};

struct TakeEvent {
    const Job *job;
    __host__ __device__ int32_t operator()(int32_t element) const
    {
        return take_event(job, element);
    }
};

struct KineticEnergy {
    const Job *job;
    __host__ __device__ double operator()(int32_t node) const
    {
        return node_kinetic_energy(job, node);
    }
};

struct Freeze {
    const Job *job;
    __host__ __device__ void operator()(int32_t node) const { freeze_node(job, node); }
};

// Thrust reports by exception, which must not reach C.
template <typename Work> cudaError_t guarded(Work work)
{
    try {
        work();
        return cudaSuccess;
    } catch (const thrust::system_error &error) {
        return (cudaError_t)error.code().value();
    } catch (const std::bad_alloc &) {
        return cudaErrorMemoryAllocation;
    }
}

} // namespace

extern "C" cudaError_t cuda_take_events(cudaStream_t stream, const Job *job, int element_count,
                                        int32_t *elements, int32_t *events, int *count)
{
    return guarded([=] {
        thrust::counting_iterator<int32_t> all(0);
        int32_t *end = thrust::copy_if(thrust::cuda::par.on(stream), all, all + element_count,
                                       elements, HasEvent{job});
        thrust::transform(thrust::cuda::par.on(stream), elements, end, events, TakeEvent{job});
        *count = (int)(end - elements);
    });
}

extern "C" cudaError_t cuda_freeze_nodes(cudaStream_t stream, const Job *job, const int32_t *nodes,
                                         int count, double *energy)
{
    return guarded([=] {
        *energy = thrust::transform_reduce(thrust::cuda::par.on(stream), nodes, nodes + count,
                                           KineticEnergy{job}, 0.0, thrust::plus<double>());
        thrust::for_each(thrust::cuda::par.on(stream), nodes, nodes + count, Freeze{job});
    });
}
