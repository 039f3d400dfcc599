// Many variants of one case, in one directory.
#pragma once

#include "folder.h"
#include "ranks.h"
#include "runner.h"
#include "table.h"

typedef struct Sweep {
    const Document *document;
    const char *case_directory, *directory;
    const Design *design;
    int shard, shards; // this process takes the jobs whose index leaves this remainder
    bool force, resume;
    Ranks *ranks;
    // Told of each job that this process ends; may be NULL.
    void (*report)(void *listener, int job, const json_t *summary);
    void *listener;

    // Another kind of batch writes its own report in place of the sweep's, once all jobs have
    // ended.
    BatchKind kind;
    bool (*write_results)(const struct Sweep *sweep, Error *error);
    void *owner;
} Sweep;

// Checks every job, readies the directory, runs the jobs that have not ended, and writes the
// table. A job that fails is counted, and is no failure of the sweep.
bool sweep_run(const Sweep *sweep, const Resources *resources, TableCounts *counts, Error *error);
