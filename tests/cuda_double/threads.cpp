// Runs a launch, with a fibre for each thread of a block.
#include "threads.h"

#include <alloca.h>
#include <boost/context/fiber.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <random>

dim3 threadIdx, blockIdx;
Moment moment;
bool in_kernel;

static __shared__ __attribute__((used)) char section_exists;

namespace
{

namespace context = boost::context;

enum { WARP = 32, MAX_THREADS = 1024, STACK_BYTES = 1 << 19 };
enum class State { READY, AT_BARRIER, AT_WARP_OPERATION, ENDED };

struct Thread {
    context::fiber fibre;
    State state;
    int line;       // at which it waits
    double offered; // to its warp
};

// The lanes of a warp pass control from one to the next, and the last returns it to the scheduler.
// These are never destroyed, since the fibres never end.
enum { SCHEDULER = MAX_THREADS };
Thread *const threads = new Thread[MAX_THREADS + 1];
unsigned turns[WARP + 1];
const unsigned *next_turn;
unsigned last_to_run;

const std::function<void()> *kernel_body;
double warp_values[WARP]; // as offered at the running warp's last operation
bool warp_has_any;
std::minstd_rand shuffle_source(1);

inline void pass_control(unsigned own)
{
    last_to_run = own;
    moment.thread = threadIdx.x = *next_turn++;
    context::fiber paused = std::move(threads[threadIdx.x].fibre).resume();
    threads[last_to_run].fibre = std::move(paused);
}

inline void wait_as(State state, int line)
{
    threads[threadIdx.x].state = state;
    threads[threadIdx.x].line = line;
    pass_control(threadIdx.x);
}

// The stacks start at different offsets, or they would all fall into one set of the cache.
context::fiber serve_launches(context::fiber &&paused)
{
    *(volatile char *)alloca(1 + threadIdx.x % 64 * 64) = 0;
    threads[last_to_run].fibre = std::move(paused);
    for (;;) {
        (*kernel_body)();
        wait_as(State::ENDED, 0);
    }
}

void make_fibres(unsigned count)
{
    for (unsigned index = 0; index < count; index++)
        if (!threads[index].fibre)
            threads[index].fibre =
                context::fiber(std::allocator_arg, context::protected_fixedsize_stack(STACK_BYTES),
                               serve_launches);
}

// Visits 0 to count - 1 from a random start, by a random stride that is prime to the count.
template <typename Visit> void shuffled(unsigned count, Visit visit)
{
    unsigned stride = 1 + (unsigned)shuffle_source() % count;
    while (std::gcd(stride, count) != 1)
        stride++;
    stride %= count;
    unsigned index = (unsigned)shuffle_source() % count;
    for (unsigned left = count; left > 0; left--) {
        visit(index);
        index += stride;
        index -= index >= count ? count : 0;
    }
}

bool waits_with(const Thread *one, const Thread *other)
{
    return one->state == other->state && one->line == other->line;
}

// Up to the block's next barrier.
void run_warp(unsigned first, unsigned lanes)
{
    unsigned *turn = turns;
    shuffled(lanes, [&](unsigned lane) { *turn++ = first + lane; });
    *turn = SCHEDULER;
    for (const Thread *warp = threads + first;;) {
        next_turn = turns;
        pass_control(SCHEDULER);
        unsigned together = 0;
        bool operating = false;
        warp_has_any = false;
        for (unsigned lane = 0; lane < lanes; lane++) {
            operating |= warp[lane].state == State::AT_WARP_OPERATION;
            together += waits_with(&warp[lane], warp);
            warp_values[lane] = warp[lane].offered;
            warp_has_any |= warp[lane].offered != 0;
        }
        if (!operating)
            return;
        if (together < WARP)
            kernel_fault("not all of a warp has reached its vote or shuffle");
    }
}

void run_block(unsigned count)
{
    std::memset(__start_shared_memory, RUBBISH,
                (size_t)(__stop_shared_memory - __start_shared_memory));
    moment.block++;
    do {
        moment.barriers++;
        shuffled((count + WARP - 1) / WARP, [&](unsigned warp) {
            run_warp(WARP * warp, std::min<unsigned>(WARP, count - WARP * warp));
        });
        for (unsigned index = 1; index < count; index++)
            if (!waits_with(&threads[index], threads))
                kernel_fault("not all of a block has reached its barrier");
    } while (threads->state != State::ENDED);
}

void offer_to_warp(unsigned lanes, double value, int line)
{
    if (lanes != ~0U)
        kernel_fault("the double knows only operations of a whole warp");
    threads[threadIdx.x].offered = value;
    wait_as(State::AT_WARP_OPERATION, line);
}

} // namespace

void run_grid(dim3 grid, unsigned count, const std::function<void()> &kernel)
{
    make_fibres(count);
    kernel_body = &kernel;
    moment.launch++;
    in_kernel = true;
    shuffled(grid.x * grid.y, [&](unsigned index) {
        blockIdx = dim3(index % grid.x, index / grid.x, 0);
        run_block(count);
    });
    in_kernel = false;
}

void kernel_fault(const char *mistake)
{
    (void)fprintf(stderr, "CUDA test double: %s, in block (%u, %u)\n", mistake, blockIdx.x,
                  blockIdx.y);
    std::abort();
}

bool is_shared_memory(const void *address)
{
    return (uintptr_t)address >= (uintptr_t)__start_shared_memory &&
           (uintptr_t)address < (uintptr_t)__stop_shared_memory;
}

void __syncthreads(int line)
{
    wait_as(State::AT_BARRIER, line);
}

bool __any_sync(unsigned lanes, bool holds, int line)
{
    offer_to_warp(lanes, holds, line);
    return warp_has_any;
}

double __shfl_xor_sync(unsigned lanes, double value, int distance, int line)
{
    offer_to_warp(lanes, value, line);
    return warp_values[(threadIdx.x ^ (unsigned)distance) % WARP];
}

unsigned long long atomicMax(unsigned long long *address, unsigned long long value)
{
    note_access(address, sizeof *address, Access::ATOMIC);
    unsigned long long old = *address;
    *address = std::max(old, value);
    return old;
}

unsigned atomicAdd(unsigned *address, unsigned value)
{
    note_access(address, sizeof *address, Access::ATOMIC);
    unsigned old = *address;
    *address += value;
    return old;
}
