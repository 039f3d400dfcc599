// Decides which workers a batch of jobs is given, and opens their hardware.
//
// A worker is a thread with a back end of its own. On the CPU it runs one job at a time. A GPU has
// several workers, each with many jobs, so that while one does its jobs' host work the others keep
// the GPU busy. With `auto`, the cores that are left over run small jobs of their own.
#pragma once

#include "../run/run.h"
#include "../solver/hardware.h"

typedef struct {
    const char *backend;
    int threads;             // 0 for all
    int local_rank, sharers; // among the processes on this node, which divide its GPUs
    bool others_have_gpus;   // another process of the same sweep has
    Checkpointing checkpointing;
    // These may be NULL. The second is told of each GPU or job that is given up for the CPU.
    void (*announce)(void *listener, const char *hardware);
    void (*warn)(void *listener, const char *text);
    void (*warn_of_input)(void *listener, const char *text);
    void *listener;
} Resources;

int thread_count(const Resources *resources);

typedef struct {
    int jobs;              // about how many there are for this process
    int smallest, largest; // in elements
    bool on_one_backend;   // their results are compared closely, so spare cores take none
} Workload;

enum { ON_THE_CPU = -1 };

typedef struct {
    Hardware hardware;
    int capacity;     // in jobs
    int max_elements; // beyond which it takes no further job
    int device;       // or ON_THE_CPU
} Worker;

typedef struct {
    Worker *items; // those of the GPUs come first
    int count, gpu_count;
    bool falls_back; // a job that does not fit on a GPU runs on the CPU
} Workers;

// Whether the choice of workers depends on the jobs' sizes.
bool needs_sizes(const Resources *resources);
// Close the workers whether or not this succeeds.
bool open_workers(const Resources *resources, const Workload *load, Workers *workers, Error *error);
void close_workers(Workers *workers);
