#include "cli.h"
#include "progress.h"

typedef struct {
    Progress progress;
    bool quiet;
} Listener;

static void report_job(void *context, int job, const char *failure, double progress)
{
    Listener *listener = context;
    if (failure) {
        progress_end(&listener->progress);
        (void)fprintf(stderr, "job %d failed: %s\n", job + 1, failure);
    }
    if (!listener->quiet && progress > 0)
        progress_show(&listener->progress, progress);
}

static int run_sweep(const Arguments *arguments, const CupconeCase *input)
{
    char table[2 * DIRECTORY_SIZE];
    Listener listener = {progress_start(), arguments->given & OPTION_QUIET};
    CupconeSweep sweep = arguments->sweep;
    if (arguments->sheet && !sweep.table)
        return complain(CUPCONE_BAD_INPUT, "--sheet goes with --table");
    if (arguments->sheet) {
        (void)snprintf(table, sizeof table, "%s#%s", sweep.table, arguments->sheet);
        sweep.table = table;
    }
    sweep.joins_ranks = true;
    sweep.announce = listener.quiet ? print_if_warning : print_backend;
    sweep.job_ended = report_job;
    sweep.context = &listener;
    CupconeCounts counts;
    CupconeError error;
    CupconeStatus status = cupcone_sweep(input, &sweep, &arguments->run, &counts, &error);
    progress_end(&listener.progress);
    if (status != CUPCONE_OK)
        return complain((int)status, error.message);
    if (!listener.quiet && counts.rank == 0)
        (void)fprintf(stderr, "%d jobs: %d done, %d failed%s; the results are in %s/results.csv\n",
                      counts.jobs, counts.done, counts.failed,
                      counts.done + counts.failed < counts.jobs ? ", the rest with other shards"
                                                                : "",
                      arguments->run.directory);
    return counts.failed > 0 ? CUPCONE_FAILED : 0;
}

int command_sweep(const Arguments *arguments)
{
    CupconeCase *input = NULL;
    int status = load_case_after(arguments, "output.frames=0", &input);
    if (status == 0)
        status = run_sweep(arguments, input);
    cupcone_case_free(input);
    return status;
}
