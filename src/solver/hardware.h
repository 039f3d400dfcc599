// Opens the back end that the user asked for.
#pragma once

#include "../../host/base/error.h"
#include "../../kernels/backend.h"

typedef struct {
    const Backend *backend;
    Batch *batch;
    char description[600]; // which back end it is, and why
} Hardware;

// `name` is auto, cpu or cuda. The variable CUPCONE_VECTOR can name the CPU's vector level.
bool hardware_open(Hardware *hardware, const char *name, int threads, int capacity, Error *error);
void hardware_close(Hardware *hardware);
