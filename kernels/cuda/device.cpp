// Finds the GPUs, and whether they can run our kernels.
#include <cstdio>

#include "batch.h"

// Counting makes no context on any GPU, so it works where another process holds one exclusively.
extern "C" int cuda_device_count(Reason *why)
{
    int count = 0;
    cudaError_t error = cudaGetDeviceCount(&count);
    if (error == cudaErrorInsufficientDriver)
        (void)snprintf(why->text, sizeof why->text,
                       "there is no NVIDIA driver, or it is older than CUDA %d",
                       CUDART_VERSION / 1000);
    else if (error != cudaSuccess || count == 0)
        (void)snprintf(why->text, sizeof why->text, "%s",
                       cudaGetErrorString(error == cudaSuccess ? cudaErrorNoDevice : error));
    return error == cudaSuccess ? count : 0;
}

// The clock is in kilohertz, the bus in bits, and there are two transfers to a cycle.
extern "C" double cuda_memory_bandwidth(int device)
{
    int clock = 0;
    int bus = 0;
    if (cudaDeviceGetAttribute(&clock, cudaDevAttrMemoryClockRate, device) != cudaSuccess ||
        cudaDeviceGetAttribute(&bus, cudaDevAttrGlobalMemoryBusWidth, device) != cudaSuccess)
        return 0;
    return 2 * 1e3 * clock * bus / 8;
}

static bool lacks_code(cudaError_t error)
{
    return error == cudaErrorNoKernelImageForDevice || error == cudaErrorInvalidDeviceFunction ||
           error == cudaErrorUnsupportedPtxVersion;
}

// Asking for a kernel's attributes loads its code, and so shows whether this GPU can run it.
bool gpu::open_device(int device, Reason *why)
{
    if (cuda_device_count(why) == 0)
        return false;
    cudaDeviceProp properties = {};
    cudaFuncAttributes attributes;
    cudaError_t error = cudaGetDeviceProperties(&properties, device);
    if (error == cudaSuccess)
        error = cudaSetDevice(device);
    if (error == cudaSuccess)
        error = cudaFuncGetAttributes(&attributes, (const void *)plane_kernels()->light);
    if (error == cudaSuccess)
        (void)snprintf(why->text, sizeof why->text, "%.160s", properties.name);
    else if (lacks_code(error))
        (void)snprintf(why->text, sizeof why->text,
                       "this build has no code that GPU %d (%.80s) can run; build with "
                       "-DCMAKE_CUDA_ARCHITECTURES=%d%d and a toolkit that knows it",
                       device, properties.name, properties.major, properties.minor);
    else
        (void)snprintf(why->text, sizeof why->text, "GPU %d cannot be opened: %s", device,
                       cudaGetErrorString(error));
    (void)cudaGetLastError();
    return error == cudaSuccess;
}
