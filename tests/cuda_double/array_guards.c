// For the PTX interpreter. A job's arrays on the GPU lie in one allocation, in which an overrun
// would go unseen, so this forbids the gap that kernels/cuda/loading.cpp leaves after each. The
// linker puts it in the place of array_point_to. It cannot serve a job that is loaded twice.
#include "../../kernels/job/arrays.h"

enum { ARRAY_ALIGNMENT = 256 };

void forbid(const void *start, size_t bytes) __asm__("ptxsim_forbid");
void point_unguarded(Job *job, JobArray array, void *data) __asm__("__real_array_point_to");
void point_guarded(Job *job, JobArray array, void *data) __asm__("__wrap_array_point_to");

void point_guarded(Job *job, JobArray array, void *data)
{
    size_t bytes = array_bytes(job, array);
    if (data && job->on_gpu)
        forbid((char *)data + bytes, ARRAY_ALIGNMENT - bytes % ARRAY_ALIGNMENT);
    point_unguarded(job, array, data);
}
