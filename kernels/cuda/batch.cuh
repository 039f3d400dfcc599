// The host's side of a batch on the GPU.
#pragma once

#include "device.cuh"

struct Slot {
    Job *host; // null while the slot is empty
    Clock *clock;
    Job device;    // the same job, with device pointers
    char *memory;  // one allocation for all of its fields
    int32_t *list; // room on the device for two lists of elements, or one of nodes
    double *rows;  // pinned
    // Measured over the last advance, to shape the next one's launches.
    double steps_per_solve, sweeps_per_solve;
};

struct Batch {
    int device, capacity;
    Slot *slots;
    Job *jobs;     // on the device
    Clock *clocks; // pinned
    Launcher launcher;
    cudaGraphExec_t cycle; // null when it must be captured anew
    int cycle_steps, cycle_sweeps;
};

// Returns from the calling function if a runtime call fails.
#define CHECK(call)                                                                                \
    do {                                                                                           \
        cudaError_t checked = (call);                                                              \
        if (checked != cudaSuccess)                                                                \
            return checked;                                                                        \
    } while (0)

extern "C" {
cudaError_t cuda_advance(Batch *batch);
cudaError_t cuda_forget_cycle(Batch *batch);
}
