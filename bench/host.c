// Linked into the program, this times the CPU back end's advances. As the program ends, it prints
// the seconds of processor time that they took, and those that all else took. Use one thread.
#include <stdio.h>
#include <time.h>

#include "../kernels/job/backend.h"

// The linker sends the library's calls of cpu_backend here.
const Backend *real_backend(void) __asm__("__real_cpu_backend");
const Backend *timed_backend(void) __asm__("__wrap_cpu_backend");

static double advancing;

static double processor_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool timed_advance(Batch *batch, Reason *why)
{
    double start = processor_seconds();
    bool ok = real_backend()->advance(batch, why);
    advancing += processor_seconds() - start;
    return ok;
}

const Backend *timed_backend(void)
{
    static Backend timed;
    timed = *real_backend();
    timed.advance = timed_advance;
    return &timed;
}

__attribute__((destructor)) static void print_times(void)
{
    printf("%g %g\n", advancing, processor_seconds() - advancing);
}
