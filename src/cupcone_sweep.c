// The library's call that runs a batch.
#include <string.h>

#include "batch/sweep.h"
#include "handles.h"

typedef struct {
    const CupconeSweep *request;
    const TableCounts *before;
    int ended, jobs, rank;
} Listener;

static void report_job(void *context, int job, const json_t *summary)
{
    Listener *listener = context;
    bool done = strcmp(json_string_value(json_object_get(summary, "status")), "done") == 0;
    double left = fmax(listener->jobs - listener->before->done - listener->before->failed, 1);
    listener->ended++;
    listener->request->job_ended(listener->request->context, job,
                                 done ? NULL
                                      : json_string_value(json_object_get(summary, "reason")),
                                 listener->rank == 0 ? fmin(listener->ended / left, 1) : 0);
}

static bool run_design(const CupconeCase *input, const CupconeSweep *request,
                       const CupconeOptions *options, const Design *design, CupconeCounts *counts,
                       Error *error)
{
    Ranks ranks = request->joins_ranks ? ranks_open() : (Ranks){.size = 1, .local_size = 1};
    TableCounts ended = {0};
    int shards = request->shards > 0 ? request->shards : 1;
    Listener listener = {request, &ended, 0, design->job_count / (shards * ranks.size), ranks.rank};
    const Sweep sweep = {&input->document, input->directory, options->directory,
                         design,           request->shard,   shards,
                         options->force,   &ranks,           request->job_ended ? report_job : NULL,
                         &listener};
    const Resources resources = {options->backend ? options->backend : "auto",
                                 options->threads,
                                 ranks.local_rank,
                                 ranks.local_size,
                                 {options->checkpoint_seconds, options->stop},
                                 ranks.rank == 0 ? request->announce : NULL};
    bool ok = sweep_run(&sweep, &resources, &ended, error);
    *counts = (CupconeCounts){design->job_count, ended.done, ended.failed, ranks.rank};
    ranks_close(&ranks);
    return ok;
}

CupconeStatus cupcone_sweep(const CupconeCase *input, const CupconeSweep *sweep,
                            const CupconeOptions *options, CupconeCounts *counts,
                            CupconeError *error)
{
    const DesignRequest request = {sweep->variations, sweep->variation_count, sweep->table,
                                   sweep->samples, sweep->seed};
    Design design = {0};
    Error cause;
    *counts = (CupconeCounts){0};
    bool ok = (options->directory || fail(&cause, STATUS_BAD_INPUT, "a sweep needs a directory")) &&
              ((sweep->shard >= 0 && (sweep->shard == 0 || sweep->shard < sweep->shards)) ||
               fail(&cause, STATUS_BAD_INPUT, "the shard must be below the number of shards")) &&
              design_make(&request, &design, &cause) &&
              run_design(input, sweep, options, &design, counts, &cause);
    pool_free(&design.pool);
    return conclude(ok, &cause, error);
}
