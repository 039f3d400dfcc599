// Runs many cases: on the CPU a worker for each core, and on GPUs a worker with a batch for each.
#pragma once

#include "../run/run.h"

// A case that is ready to run, and owns what it was made from.
typedef struct {
    int number;
    Document document;
    Case spec;
    char directory[PATH_SIZE]; // empty to write nothing
    Run run;
} Task;

// `next` and `finished` are called by one worker at a time.
typedef struct {
    void *context;
    // The number of a job to run, or -1 when none is left.
    int (*next)(void *context);
    // Makes the task's document and case, and names its directory.
    bool (*prepare)(void *context, Task *task, Error *error);
    // `refusal` is why the case could not be built, or NULL. False stops the batch.
    bool (*finished)(void *context, const Task *task, const Error *refusal, Error *error);
    int count; // about how many there are
} Work;

typedef struct {
    const char *backend;
    int threads;             // 0 for all
    int local_rank, sharers; // among the processes on this node, which divide its GPUs
    Checkpointing checkpointing;
    void (*announce)(void *listener, const char *hardware); // may be NULL
    void *listener;
} Resources;

// Fails with STATUS_STOPPED if a signal left work undone.
bool run_batch(const Work *work, const Resources *resources, Error *error);

void task_free(Task *task);
int thread_count(const Resources *resources);
