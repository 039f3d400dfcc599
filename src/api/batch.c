// The calls of a sweep. The caller's callbacks run in the caller's locale.
#include <string.h>

#include "../batch/report.h"
#include "../batch/sweep.h"
#include "handles.h"

typedef struct {
    locale_t locale;
    const CupconeSweep *request;
    const TableCounts *before;
    int ended, jobs, rank, ranks;
} SweepListener;

static void announce_sweep(void *context, const char *hardware)
{
    const SweepListener *listener = context;
    locale_t own = uselocale(listener->locale);
    listener->request->announce(hardware);
    uselocale(own);
}

static void warn_in_sweep(void *context, const char *text)
{
    const SweepListener *listener = context;
    char line[1400];
    if (listener->ranks > 1)
        (void)snprintf(line, sizeof line, CUPCONE_WARNING "on rank %d %s", listener->rank, text);
    else
        (void)snprintf(line, sizeof line, CUPCONE_WARNING "%s", text);
    announce_sweep(context, line);
}

static void warn_of_sweep_input(void *context, const char *text)
{
    char line[1400];
    (void)snprintf(line, sizeof line, CUPCONE_WARNING "%s", text);
    announce_sweep(context, line);
}

static void report_job(void *context, int job, const json_t *summary)
{
    SweepListener *listener = context;
    double left = fmax(listener->jobs - listener->before->done - listener->before->failed, 1);
    listener->ended++;
    locale_t own = uselocale(listener->locale);
    listener->request->job_ended(listener->request->context, job, job_failure(summary),
                                 listener->rank == 0 ? fmin(listener->ended / left, 1) : 0);
    uselocale(own);
}

Resources resources_of(const CupconeOptions *options)
{
    return (Resources){.backend = options->backend ? options->backend : "auto",
                       .threads = options->threads,
                       .sharers = 1,
                       .checkpointing = {options->checkpoint_seconds, options->stop}};
}

static bool run_design(const CupconeCase *input, const CupconeOptions *options,
                       const Design *design, Ranks *ranks, SweepListener listener,
                       CupconeCounts *counts, Error *error)
{
    const CupconeSweep *request = listener.request;
    TableCounts ended = {0};
    int shards = request->shards > 0 ? request->shards : 1;
    listener.before = &ended;
    listener.jobs = design->job_count / (shards * ranks->size);
    listener.rank = ranks->rank;
    listener.ranks = ranks->size;
    const Sweep sweep = {&input->document,
                         input->directory,
                         options->directory,
                         design,
                         request->shard,
                         shards,
                         options->force,
                         options->resume,
                         ranks,
                         request->job_ended ? report_job : NULL,
                         &listener};
    Resources resources = resources_of(options);
    resources.local_rank = ranks->local_rank;
    resources.sharers = ranks->local_size;
    resources.announce = request->announce && ranks->rank == 0 ? announce_sweep : NULL;
    resources.warn = request->announce ? warn_in_sweep : NULL;
    resources.warn_of_input = request->announce ? warn_of_sweep_input : NULL;
    resources.listener = &listener;
    bool ok = sweep_run(&sweep, &resources, &ended, error);
    *counts = (CupconeCounts){design->job_count, ended.done, ended.failed, ranks->rank};
    return ok;
}

static bool make_design(const CupconeSweep *sweep, Design *design, Error *error)
{
    const DesignRequest request = {sweep->variations, sweep->variation_count, sweep->table,
                                   sweep->samples, sweep->seed};
    return design_make(&request, design, error);
}

static CupconeStatus sweep_among(const int *communicator, const CupconeCase *input,
                                 const CupconeSweep *sweep, const CupconeOptions *options,
                                 CupconeCounts *counts, CupconeError *error)
{
    IN_C_LOCALE;
    Design design = {0};
    Ranks ranks = {.size = 1, .local_size = 1};
    Error cause;
    *counts = (CupconeCounts){0};
    bool ok = (options->directory || fail(&cause, STATUS_BAD_INPUT, "a sweep needs a directory")) &&
              ((sweep->shard >= 0 && (sweep->shard == 0 || sweep->shard < sweep->shards)) ||
               fail(&cause, STATUS_BAD_INPUT, "the shard must be below the number of shards")) &&
              make_design(sweep, &design, &cause) &&
              (!(sweep->joins_ranks || communicator) || ranks_open(&ranks, communicator) ||
               fail(&cause, STATUS_SYSTEM,
                    "the ranks cannot be joined; MPI must be running, and cupcone must have been "
                    "built with it")) &&
              run_design(input, options, &design, &ranks, (SweepListener){callers_locale, sweep},
                         counts, &cause);
    ranks_close(&ranks);
    pool_free(&design.pool);
    return conclude(ok, &cause, error);
}

CupconeStatus cupcone_sweep(const CupconeCase *input, const CupconeSweep *sweep,
                            const CupconeOptions *options, CupconeCounts *counts,
                            CupconeError *error)
{
    return sweep_among(NULL, input, sweep, options, counts, error);
}

CupconeStatus cupcone_sweep_among(int communicator, const CupconeCase *input,
                                  const CupconeSweep *sweep, const CupconeOptions *options,
                                  CupconeCounts *counts, CupconeError *error)
{
    return sweep_among(&communicator, input, sweep, options, counts, error);
}

CupconeStatus cupcone_sweep_results(const CupconeSweep *sweep, const char *directory, char **json,
                                    CupconeError *error)
{
    IN_C_LOCALE;
    Design design = {0};
    Error cause;
    *json = NULL;
    bool ok = make_design(sweep, &design, &cause) &&
              ((*json = json_to_text(describe_sweep(directory, &design))) || fail_memory(&cause));
    pool_free(&design.pool);
    return conclude(ok, &cause, error);
}
