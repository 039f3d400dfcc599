// Stands for the CUDA back end in a build without nvcc.
#include <stdio.h>

#include "../job/backend.h"

static bool refuse(const BatchOptions *options, Batch **batch, Reason *why)
{
    (void)options;
    (void)batch;
    (void)snprintf(why->text, sizeof why->text, "this cupcone was built without CUDA");
    return false;
}

const Backend *cuda_backend(void)
{
    static const Backend backend = {.name = "cuda", .open = refuse};
    return &backend;
}

int cuda_device_count(Reason *why)
{
    (void)refuse(NULL, NULL, why);
    return 0;
}

double cuda_memory_bandwidth(int device)
{
    (void)device;
    return 0;
}
