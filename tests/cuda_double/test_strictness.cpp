// The double is evidence only if it can fail. Each test commits a mistake that a GPU punishes.
#include <csignal>
#include <sys/wait.h>
#include <unistd.h>

#include "../check.h"
#include "cuda_runtime.h"

enum { COUNT = 256 };

static cudaStream_t stream;
static int *device;

static void number(int *values)
{
    values[threadIdx.x] = (int)threadIdx.x;
}

// Correct only if the threads run in order.
static void running_sum(int *values)
{
    values[threadIdx.x] = threadIdx.x == 0 ? 1 : values[threadIdx.x - 1] + 1;
}

static cudaError_t run(void (*kernel)(int *), unsigned threads, unsigned rows = 1)
{
    cudaLaunchConfig_t config = {dim3(1, rows), dim3(threads), stream};
    return cudaLaunchKernelEx(&config, kernel, device);
}

static void host_read_of_device_memory_faults()
{
    pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGSEGV, SIG_DFL);
        _exit(*(volatile int *)device * 0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGSEGV);
}

static void missing_synchronisation_gives_stale_data()
{
    int host[COUNT] = {0};
    CHECK(run(number, COUNT) == cudaSuccess);
    CHECK(cudaMemcpyAsync(host, device, sizeof host, cudaMemcpyDeviceToHost, stream) ==
          cudaSuccess);
    CHECK(host[7] == 0);
    CHECK(cudaStreamSynchronize(stream) == cudaSuccess);
    CHECK(host[7] == 7);
}

static void reliance_on_thread_order_gives_a_wrong_answer()
{
    int host[COUNT];
    CHECK(cudaMemsetAsync(device, 0, sizeof host, stream) == cudaSuccess);
    CHECK(run(running_sum, COUNT) == cudaSuccess);
    CHECK(cudaMemcpyAsync(host, device, sizeof host, cudaMemcpyDeviceToHost, stream) ==
          cudaSuccess);
    CHECK(cudaStreamSynchronize(stream) == cudaSuccess);
    CHECK(host[COUNT - 1] != COUNT);
}

static void misuse_is_refused()
{
    int host[COUNT + 1];
    CHECK(run(number, 1025) == cudaErrorInvalidConfiguration);
    CHECK(run(number, 0) == cudaErrorInvalidConfiguration);
    CHECK(run(number, 1, 65536) == cudaErrorInvalidConfiguration);
    CHECK(cudaMemcpyAsync(host, device, 4, cudaMemcpyHostToDevice, stream) != cudaSuccess);
    CHECK(cudaMemcpyAsync(host, device, sizeof host, cudaMemcpyDeviceToHost, stream) !=
          cudaSuccess);
    void *more = nullptr;
    double_limit_allocations(0);
    CHECK(cudaMalloc(&more, 8) == cudaErrorMemoryAllocation);
}

int main()
{
    CHECK(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking) == cudaSuccess);
    CHECK(cudaMalloc((void **)&device, COUNT * sizeof(int)) == cudaSuccess);
    RUN(host_read_of_device_memory_faults);
    RUN(missing_synchronisation_gives_stale_data);
    RUN(reliance_on_thread_order_gives_a_wrong_answer);
    RUN(misuse_is_refused);
    return check_summary();
}
