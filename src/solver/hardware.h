// Opens a back end, and says which one `auto` should take.
#pragma once

#include "../../host/base/error.h"
#include "../../kernels/job/backend.h"

typedef enum { CHOICE_AUTO, CHOICE_CPU, CHOICE_CUDA } BackendChoice;

// `name` is auto, cpu or cuda.
bool read_choice(const char *name, BackendChoice *choice, Error *error);

typedef struct {
    const Backend *backend;
    Batch *batch;
    char description[800]; // which back end it is, and why
} Hardware;

// The variables CUPCONE_VECTOR and CUPCONE_GPU_PATH can name the CPU's vector level and the GPU's
// path. A GPU that cannot be used fails with STATUS_SYSTEM.
bool hardware_open(Hardware *hardware, const Backend *backend, BatchOptions options, Error *error);
// The same with the first GPU that can be used. If none can, the error is that of the first.
bool hardware_open_any_gpu(Hardware *hardware, BatchOptions options, Error *error);
// Adds to the error of opening a GPU that there is no other. Always false.
bool fail_without_gpu(Error *error);
void hardware_close(Hardware *hardware);
// Adds ", because ..." to the description.
void hardware_explain(Hardware *hardware, const char *reason);

// The CPU's threads, of which 0 stands for all that the process may use.
int threads_or_all(int threads);

// If there are none, `why` says so, as words to follow "because".
int count_gpus(Reason *why);

// Whether one GPU should end `jobs` of so many elements sooner than these threads. Either way `why`
// has the reason, as words to follow "because".
bool suits_gpu(int jobs, int elements, int threads, Reason *why);
