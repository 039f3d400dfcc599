#include <string.h>

#include "../batch/sweep.h"
#include "cli.h"
#include "progress.h"

typedef struct {
    Progress progress;
    const TableCounts *before;
    int ended, jobs;
    bool quiet;
} Listener;

static void report_job(void *context, int job, const json_t *summary)
{
    Listener *listener = context;
    listener->ended++;
    if (strcmp(json_string_value(json_object_get(summary, "status")), "done") != 0) {
        progress_end(&listener->progress);
        (void)fprintf(stderr, "job %d failed: %s\n", job + 1,
                      json_string_value(json_object_get(summary, "reason")));
    }
    if (!listener->quiet)
        progress_show(
            &listener->progress,
            fmin((double)listener->ended /
                     fmax(listener->jobs - listener->before->done - listener->before->failed, 1),
                 1));
}

static int conclude(const Sweep *sweep, TableCounts counts, bool quiet)
{
    int left = sweep->design->job_count - counts.done - counts.failed;
    if (!quiet)
        (void)fprintf(stderr, "%d jobs: %d done, %d failed%s; the results are in %s/results.csv\n",
                      sweep->design->job_count, counts.done, counts.failed,
                      left > 0 ? ", the rest with other shards" : "", sweep->directory);
    return counts.failed > 0 ? STATUS_FAILED : 0;
}

static int run_sweep(const Arguments *arguments, const CupconeCase *input, const Design *design)
{
    Ranks ranks = ranks_open();
    TableCounts counts = {0};
    Listener listener = {progress_start(), &counts, 0,
                         design->job_count / (arguments->shards * ranks.size),
                         arguments->given & OPTION_QUIET || ranks.rank > 0};
    const Sweep sweep = {&input->document, input->directory,  arguments->run.directory, design,
                         arguments->shard, arguments->shards, arguments->run.force,     &ranks,
                         report_job,       &listener};
    Resources resources = resources_of(arguments);
    resources.local_rank = ranks.local_rank;
    resources.sharers = ranks.local_size;
    resources.announce = listener.quiet ? NULL : resources.announce;
    Error error;
    bool ok = sweep_run(&sweep, &resources, &counts, &error);
    progress_end(&listener.progress);
    int status =
        ok ? conclude(&sweep, counts, listener.quiet) : complain((int)error.status, error.text);
    ranks_close(&ranks);
    return status;
}

int command_sweep(const Arguments *arguments)
{
    CupconeCase *input = NULL;
    Design design = {0};
    Error error;
    int status = load_case_after(arguments, "output.frames=0", &input);
    if (status == 0)
        status = design_make(&arguments->design, &design, &error)
                     ? run_sweep(arguments, input, &design)
                     : complain((int)error.status, error.text);
    pool_free(&design.pool);
    cupcone_case_free(input);
    return status;
}
