// A test double of the CUDA runtime, against which the host compiler builds the real .cu files.
// It is strict where a GPU is:
//
//   - device memory faults when the host touches it, and starts out as rubbish;
//   - launches and copies wait in a queue until a synchronisation;
//   - threads run in shuffled order;
//   - launch limits and the direction of copies are enforced.
//
// It says nothing about speed, and nothing about nvcc's code.
#pragma once

#include <cstddef>
#include <cstring>
#include <functional>
#include <tuple>

#include <thrust/system/cpp/execution_policy.h>

#include "cuda_runtime_api.h"
#include "double.h"

#define __global__
#ifndef __host__
#define __host__
#define __device__
#endif

enum cudaError_t {
    cudaSuccess,
    cudaErrorInvalidValue,
    cudaErrorMemoryAllocation,
    cudaErrorInvalidConfiguration,
    cudaErrorInsufficientDriver,
    cudaErrorStreamCaptureUnsupported,
    cudaErrorUnknown = 999
};
enum cudaMemcpyKind { cudaMemcpyHostToDevice, cudaMemcpyDeviceToHost };
enum cudaStreamCaptureMode { cudaStreamCaptureModeThreadLocal };
enum { cudaStreamNonBlocking = 1 };

struct dim3 {
    unsigned x, y, z;
    constexpr dim3(unsigned x_ = 1, unsigned y_ = 1, unsigned z_ = 1) : x(x_), y(y_), z(z_) {}
};
extern dim3 threadIdx, blockIdx, blockDim;

typedef struct Stream *cudaStream_t;
typedef struct Graph *cudaGraph_t, *cudaGraphExec_t;

struct cudaDeviceProp {
    char name[256];
    int major, minor;
};

struct cudaLaunchConfig_t {
    dim3 gridDim, blockDim;
    cudaStream_t stream;
};

const char *cudaGetErrorString(cudaError_t error);
inline cudaError_t cudaGetLastError()
{
    return cudaSuccess;
}
cudaError_t cudaGetDeviceCount(int *count);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp *properties, int device);
cudaError_t cudaSetDevice(int device);
cudaError_t cudaMalloc(void **pointer, size_t bytes);
cudaError_t cudaFree(void *pointer);
cudaError_t cudaMallocHost(void **pointer, size_t bytes);
cudaError_t cudaFreeHost(void *pointer);
cudaError_t cudaMemsetAsync(void *to, int value, size_t bytes, cudaStream_t stream);
cudaError_t cudaMemcpyAsync(void *to, const void *from, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream);
cudaError_t cudaStreamCreateWithFlags(cudaStream_t *stream, unsigned flags);
cudaError_t cudaStreamDestroy(cudaStream_t stream);
cudaError_t cudaStreamSynchronize(cudaStream_t stream);
cudaError_t cudaStreamBeginCapture(cudaStream_t stream, cudaStreamCaptureMode mode);
cudaError_t cudaStreamEndCapture(cudaStream_t stream, cudaGraph_t *graph);
cudaError_t cudaGraphInstantiateWithFlags(cudaGraphExec_t *exec, cudaGraph_t graph,
                                          unsigned long long flags);
cudaError_t cudaGraphLaunch(cudaGraphExec_t exec, cudaStream_t stream);
cudaError_t cudaGraphDestroy(cudaGraph_t graph);
cudaError_t cudaGraphExecDestroy(cudaGraphExec_t exec);

cudaError_t enqueue_kernel(const cudaLaunchConfig_t *config, std::function<void()> thread);

template <typename... Parameters, typename... Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t *config, void (*kernel)(Parameters...),
                               Arguments... arguments)
{
    static_assert((sizeof(Parameters) + ... + 0) <= 4096, "too many bytes of parameters");
    return enqueue_kernel(config, [=] { kernel(arguments...); });
}

inline unsigned long long atomicMax(unsigned long long *address, unsigned long long value)
{
    unsigned long long old = *address;
    *address = value > old ? value : old;
    return old;
}

inline unsigned atomicAdd(unsigned *address, unsigned value)
{
    unsigned old = *address;
    *address += value;
    return old;
}

inline void __threadfence() {}

inline long long __double_as_longlong(double value)
{
    long long bits;
    std::memcpy(&bits, &value, sizeof bits);
    return bits;
}

inline double __longlong_as_double(long long bits)
{
    double value;
    std::memcpy(&value, &bits, sizeof value);
    return value;
}

// Thrust runs on its CPP system. The policy lives for the length of the call: it drains the
// stream, which counts as a synchronisation, and opens device memory meanwhile.
struct OnDevice : thrust::cpp::execution_policy<OnDevice> {
    explicit OnDevice(cudaStream_t stream);
    OnDevice(const OnDevice &);
    ~OnDevice();
};

THRUST_NAMESPACE_BEGIN
namespace cuda
{
constexpr struct {
    OnDevice on(cudaStream_t stream) const { return OnDevice(stream); }
} par{};
} // namespace cuda
THRUST_NAMESPACE_END
