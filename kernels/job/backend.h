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

// How a GPU runs a job: on one block of threads, or on a grid of them. See cuda/launch.h.
typedef enum { PATH_BY_SIZE, PATH_RESIDENT, PATH_GRID } GpuPath;

// The most elements of a job that is resident by its size.
enum { MAX_RESIDENT_ELEMENTS = 4096 };

typedef struct {
    int capacity;       // slots
    int threads;        // of the CPU; 0 for all that the process may use
    const char *vector; // a CPU vector level by name, or NULL for the best
    int device;         // a GPU, among those that the process may see
    GpuPath path;
} BatchOptions;

typedef struct {
    const char *name;
    // On success `why` describes the hardware.
    bool (*open)(const BatchOptions *options, Batch **batch, Reason *why);
    void (*close)(Batch *batch);
    // A GPU keeps some memory back from a new one, for those that grow.
    bool (*load)(Batch *batch, int slot, Job *job, Clock *clock, Reason *why);
    // Loads a job that was unloaded from this slot so that its arrays could be replaced.
    bool (*reload)(Batch *batch, int slot, Job *job, Clock *clock, Reason *why);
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

// Counts the GPUs without opening any. With none, `why` has the reason.
int cuda_device_count(Reason *why);
// The peak rate of a GPU's memory in bytes a second, from its clock and its bus; 0 if unknown.
double cuda_memory_bandwidth(int device);

#ifdef __cplusplus
}
#endif
