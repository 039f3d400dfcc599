// The one table of functions through which the solver reaches the CPU or a GPU.
//
// A back end advances a batch of jobs, each in a numbered slot with its own clock. The host
// keeps its Job and Clock alive while they are loaded. Every function returns false on failure,
// with the reason in `why`.
#pragma once

#include "arrays.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Batch Batch;

typedef struct {
    char text[256];
} Reason;

typedef struct {
    int capacity;       // slots
    int threads;        // of the CPU; 0 for all that the process may use
    const char *vector; // a CPU vector level by name, or NULL for the best
    int device;         // a GPU, among those that the process may see
} BatchOptions;

typedef struct {
    const char *name;
    // On success `why` describes the hardware.
    bool (*open)(const BatchOptions *options, Batch **batch, Reason *why);
    void (*close)(Batch *batch);
    bool (*load)(Batch *batch, int slot, Job *job, Clock *clock, Reason *why);
    void (*unload)(Batch *batch, int slot);
    // Runs each job until its clock pauses, then brings the clocks and new rows to the host.
    bool (*advance)(Batch *batch, Reason *why);
    // Makes the host's copy of an array current, or the back end's.
    bool (*fetch)(Batch *batch, int slot, JobArray array, Reason *why);
    bool (*send)(Batch *batch, int slot, JobArray array, Reason *why);
    // Lists the elements that have an event in rising order, with those events, and clears them.
    // Both arrays have room for every element.
    bool (*take_events)(Batch *batch, int slot, int32_t *elements, int32_t *events, int *count,
                        Reason *why);
    // Brings nodes to rest for good, and gives the kinetic energy that they had.
    bool (*freeze_nodes)(Batch *batch, int slot, const int32_t *nodes, int count, double *energy,
                         Reason *why);
} Backend;

const Backend *cpu_backend(void);
const Backend *cuda_backend(void);
int cuda_device_count(void);

#ifdef __cplusplus
}
#endif
