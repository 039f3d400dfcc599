// How the double's runtime, its threads and its search for races see one another.
#pragma once

#include "cuda_runtime.h"

enum { RUBBISH = 0xA5 };

// The linker gives the bounds of the section that __shared__ names.
extern char __start_shared_memory[], __stop_shared_memory[];

// threads.cpp
void run_grid(dim3 grid, unsigned threads, const std::function<void()> &kernel);
// Names a mistake that a GPU would punish, and the block that made it, and aborts.
[[noreturn]] void kernel_fault(const char *mistake);
bool is_shared_memory(const void *address);

// Where the running thread stands. A launch and a block have numbers that are never used again.
struct Moment {
    uint32_t launch, block, barriers, thread;
};
extern Moment moment;
extern bool in_kernel;

// runtime.cpp
bool is_global_memory(const void *address);

// races.cpp
enum class Access { READ, WRITE, ATOMIC };
void note_access(const void *address, size_t bytes, Access access);
