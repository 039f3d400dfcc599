#include "hardware.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool try_backend(Hardware *hardware, const Backend *backend, const BatchOptions *options,
                        Reason *why)
{
    hardware->backend = backend;
    if (!backend->open(options, &hardware->batch, why))
        return false;
    (void)snprintf(hardware->description, sizeof hardware->description, "%s (%s)", backend->name,
                   why->text);
    return true;
}

bool hardware_open(Hardware *hardware, const char *name, BatchOptions options, Error *error)
{
    *hardware = (Hardware){0};
    const char *vector = getenv("CUPCONE_VECTOR");
    options.vector = vector && *vector ? vector : NULL;
    const char *path = getenv("CUPCONE_GPU_PATH");
    options.path = !path ? PATH_BY_SIZE : *path == 'g' ? PATH_GRID : PATH_RESIDENT;
    bool automatic = strcmp(name, "auto") == 0;
    bool gpu = strcmp(name, "cuda") == 0;
    if (!automatic && !gpu && strcmp(name, "cpu") != 0)
        return fail(error, STATUS_BAD_INPUT, "the back end '%.60s' is not one of: auto, cpu, cuda",
                    name);
    Reason no_gpu;
    if ((automatic || gpu) && try_backend(hardware, cuda_backend(), &options, &no_gpu))
        return true;
    if (gpu)
        return fail(error, STATUS_SYSTEM, "no usable CUDA GPU: %s", no_gpu.text);
    Reason why;
    if (!try_backend(hardware, cpu_backend(), &options, &why))
        return fail(error, STATUS_SYSTEM, "%s", why.text);
    size_t used = strlen(hardware->description);
    if (automatic)
        (void)snprintf(hardware->description + used, sizeof hardware->description - used,
                       ", because no GPU was found: %s", no_gpu.text);
    return true;
}

int hardware_gpus(const char *name)
{
    Hardware first = {0};
    Reason why;
    bool usable = strcmp(name, "cpu") != 0 &&
                  try_backend(&first, cuda_backend(), &(BatchOptions){.capacity = 1}, &why);
    hardware_close(&first);
    return usable ? cuda_device_count(&why) : 0;
}

void hardware_close(Hardware *hardware)
{
    if (hardware->batch)
        hardware->backend->close(hardware->batch);
    hardware->batch = NULL;
}
