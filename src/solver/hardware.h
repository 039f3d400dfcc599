// Opens the back end that the user asked for.
#pragma once

#include "../../host/base/error.h"
#include "../../kernels/job/backend.h"

typedef struct {
    const Backend *backend;
    Batch *batch;
    char description[600]; // which back end it is, and why
} Hardware;

// `name` is auto, cpu or cuda. The variable CUPCONE_VECTOR can name the CPU's vector level.
bool hardware_open(Hardware *hardware, const char *name, BatchOptions options, Error *error);
// How many GPUs that choice of back end would use.
int hardware_gpus(const char *name);
void hardware_close(Hardware *hardware);
