// The double is evidence only if it can fail. Each test commits a mistake that a GPU punishes, and
// most also show that the same kernel passes once the mistake is mended.
#include <csignal>
#include <string>
#include <sys/wait.h>
#include <unistd.h>
#include <utility>

#include "../check.h"
#include "cuda_runtime.h"

enum { COUNT = 256 };
constexpr unsigned ALL = ~0U;

static cudaStream_t stream;
static int *device;
static int host[COUNT];
static __shared__ int shared[COUNT];

typedef void Kernel(int *values);

static cudaError_t run(Kernel *kernel, unsigned threads, unsigned rows = 1)
{
    cudaLaunchConfig_t config = {dim3(1, rows), dim3(threads), stream};
    return cudaLaunchKernelEx(&config, kernel, device);
}

static bool run_and_fetch(Kernel *kernel, unsigned rows = 1)
{
    return cudaMemsetAsync(device, 0, sizeof host, stream) == cudaSuccess &&
           run(kernel, COUNT, rows) == cudaSuccess &&
           cudaMemcpyAsync(host, device, sizeof host, cudaMemcpyDeviceToHost, stream) ==
               cudaSuccess &&
           cudaStreamSynchronize(stream) == cudaSuccess;
}

// Whether the double stops the kernel with these words.
static bool is_stopped(Kernel *kernel, const char *words, unsigned rows = 1)
{
    int ends[2];
    (void)fflush(stdout);
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child == 0)
        _exit(dup2(ends[1], STDERR_FILENO) >= 0 && run_and_fetch(kernel, rows));
    close(ends[1]);
    std::string said(4096, '\0');
    int status = 0;
    waitpid(child, &status, 0);
    bool heard = read(ends[0], said.data(), said.size()) > 0;
    close(ends[0]);
    return heard && WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT &&
           said.find(words) != std::string::npos;
}

static void number(int *values)
{
    values[threadIdx.x] = (int)threadIdx.x;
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
    host[7] = 0;
    CHECK(run(number, COUNT) == cudaSuccess);
    CHECK(cudaMemcpyAsync(host, device, sizeof host, cudaMemcpyDeviceToHost, stream) ==
          cudaSuccess);
    CHECK(host[7] == 0);
    CHECK(cudaStreamSynchronize(stream) == cudaSuccess);
    CHECK(host[7] == 7);
}

static void shared_memory_starts_as_rubbish_in_every_block()
{
    CHECK(run_and_fetch(
        [](int *values) {
            if (threadIdx.x == 0)
                values[blockIdx.y] = std::exchange(shared[0], 0);
        },
        2));
    CHECK(host[0] != 0 && host[1] != 0);
}

template <bool WAITS> static void reverse(int *values)
{
    shared[threadIdx.x] = (int)threadIdx.x;
    if (WAITS)
        __syncthreads();
    values[threadIdx.x] = shared[COUNT - 1 - threadIdx.x];
}

static int count_reversed()
{
    int count = 0;
    for (int k = 0; k < COUNT; k++)
        count += host[k] == COUNT - 1 - k;
    return count;
}

static void a_barrier_orders_shared_memory()
{
    CHECK(run_and_fetch(reverse<true>) && count_reversed() == COUNT);
#ifdef FINDS_RACES
    CHECK(is_stopped(reverse<false>, "a race in shared memory"));
#else
    CHECK(run_and_fetch(reverse<false>) && count_reversed() == COUNT / 2);
#endif
}

static void all_of_a_block_must_reach_the_same_barrier()
{
    CHECK(is_stopped([](int *) { threadIdx.x < 100 ? __syncthreads() : (void)0; }, "its barrier"));
    CHECK(is_stopped([](int *) { __syncthreads(threadIdx.x < 64 ? 1 : 2); }, "its barrier"));
}

static void sum_in_warp(int *values)
{
    double sum = threadIdx.x;
    for (int distance = 16; distance > 0; distance /= 2)
        sum += __shfl_xor_sync(ALL, sum, distance);
    values[threadIdx.x] = __any_sync(ALL, threadIdx.x == 40) ? -(int)sum : (int)sum;
}

static void warps_shuffle_and_vote_together()
{
    CHECK(run_and_fetch(sum_in_warp));
    for (int k = 0; k < COUNT; k++)
        CHECK(host[k] == (k / 32 == 1 ? -1 : 1) * (496 + 1024 * (k / 32)));
    CHECK(is_stopped([](int *) { (void)(threadIdx.x != 5 && __any_sync(ALL, true)); }, "vote"));
    CHECK(is_stopped([](int *) { __shfl_xor_sync(ALL, 0, 1, (int)threadIdx.x % 2); }, "shuffle"));
    CHECK(is_stopped([](int *) { __any_sync(0xFFFF, true); }, "a whole warp"));
}

#ifdef FINDS_RACES
static __shared__ unsigned shared_total;

template <bool WAITS> static void count_threads(int *values)
{
    if (threadIdx.x == 0)
        shared_total = 0;
    __syncthreads();
    atomicAdd(&shared_total, 1);
    if (WAITS)
        __syncthreads();
    values[threadIdx.x] = (int)shared_total;
}

// The writer also reads, so another reader must be remembered behind it.
template <bool WAITS> static void overwrite_what_others_read(int *values)
{
    int seen = threadIdx.x == 3 || threadIdx.x == 200 ? *(volatile int *)values : 0;
    if (WAITS)
        __syncthreads();
    if (threadIdx.x == 200)
        *values = seen + 1;
}

static void races_are_found()
{
    CHECK(run_and_fetch(count_threads<true>) && host[9] == COUNT);
    CHECK(is_stopped(count_threads<false>, "a race in shared memory"));
    CHECK(run_and_fetch(overwrite_what_others_read<true>) && host[0] == 1);
    CHECK(is_stopped(overwrite_what_others_read<false>, "a race in global memory"));
    CHECK(run_and_fetch([](int *) { ((char *)shared)[threadIdx.x] = 1; }));
    CHECK(is_stopped([](int *) { ((char *)shared)[threadIdx.x / 2] = 1; },
                     "a race in shared memory"));
    // A barrier does not order one block with another, even where both write the same value.
    CHECK(is_stopped(overwrite_what_others_read<true>, "a race in global memory", 2));
    CHECK(is_stopped(number, "a race in global memory", 2));
}
#endif

static void misuse_is_refused()
{
    int more_than_fits[COUNT + 1];
    CHECK(run(number, 1025) == cudaErrorInvalidConfiguration);
    CHECK(run(number, 0) == cudaErrorInvalidConfiguration);
    CHECK(run(number, 1, 65536) == cudaErrorInvalidConfiguration);
    CHECK(cudaMemcpyAsync(host, device, 4, cudaMemcpyHostToDevice, stream) != cudaSuccess);
    CHECK(cudaMemcpyAsync(more_than_fits, device, sizeof more_than_fits, cudaMemcpyDeviceToHost,
                          stream) != cudaSuccess);
    void *more = nullptr;
    CHECK(cudaHostGetDevicePointer(&more, host, 0) != cudaSuccess);
    double_limit_allocations(0);
    CHECK(cudaMalloc(&more, 8) == cudaErrorMemoryAllocation);
}

int main()
{
    CHECK(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking) == cudaSuccess);
    CHECK(cudaMalloc((void **)&device, COUNT * sizeof(int)) == cudaSuccess);
    RUN(host_read_of_device_memory_faults);
    RUN(missing_synchronisation_gives_stale_data);
    RUN(shared_memory_starts_as_rubbish_in_every_block);
    RUN(a_barrier_orders_shared_memory);
    RUN(all_of_a_block_must_reach_the_same_barrier);
    RUN(warps_shuffle_and_vote_together);
#ifdef FINDS_RACES
    RUN(races_are_found);
#endif
    RUN(misuse_is_refused);
    return check_summary();
}
