#include "sweep.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../../host/base/c_locale.h"
#include "../../host/base/text.h"
#include "../../host/store/archive.h"
#include "../run/summary.h"
#include "folder.h"
#include "report.h"

typedef struct {
    double duration;
    int elements;
} JobSize;

typedef struct {
    const Sweep *sweep;
    Units units;
    JobSize *sizes; // as each job was when it was checked; NULL in a rank that has not checked them
} Running;

static void name_job(const Design *design, int job, Error *error)
{
    char values[300] = "";
    for (int k = 0; k < design->path_count; k++) {
        char item[200];
        (void)snprintf(item, sizeof item, "%.120s=%.60s", design->paths[k],
                       design_row(design, job)[k]);
        list_append(values, sizeof values, item);
    }
    const Error cause = *error;
    error_set(error, cause.status, "job %d (%s): %.680s", job + 1, values, cause.text);
}

static bool prepare(void *context, Task *task, Error *error)
{
    Running *running = context;
    const Sweep *sweep = running->sweep;
    const Design *design = sweep->design;
    task->duration = running->sizes ? running->sizes[task->number].duration : NAN;
    bool ok = document_copy(sweep->document, &task->document, error);
    for (int k = 0; ok && k < design->path_count; k++)
        ok = !*design_row(design, task->number)[k] ||
             document_assign(&task->document, design->paths[k], design_row(design, task->number)[k],
                             error);
    return ok &&
           case_with_units(&task->document, sweep->case_directory, &running->units, &task->spec,
                           error) &&
           job_directory(task->directory, sweep->directory, task->number, error);
}

static bool check_job(Running *running, int job, Error *error)
{
    Task *task = calloc(1, sizeof *task);
    if (!task)
        return fail_memory(error);
    task->number = job;
    bool ok =
        prepare(running, task, error) && run_create(&task->run, &task->spec, NULL, false, error);
    const Simulation *simulation = &task->run.simulation;
    if (ok)
        running->sizes[job] =
            (JobSize){simulation->job.duration, simulation->model->mesh.element_count};
    else
        name_job(running->sweep->design, job, error);
    task_free(task);
    return ok;
}

// The first bad job is the one reported, however the threads run.
static bool check_jobs(Running *running, const Resources *resources, Error *error)
{
    int count = running->sweep->design->job_count;
    _Atomic int first_bad = count;
    running->sizes = calloc((size_t)count, sizeof *running->sizes);
    if (!running->sizes)
        return fail_memory(error);
#pragma omp parallel for schedule(dynamic) num_threads(thread_count(resources))
    for (int job = 0; job < count; job++) {
        IN_C_LOCALE;
        Error own;
        if (job < first_bad &&
            !(check_for_stop(&resources->checkpointing, &own) && check_job(running, job, &own))) {
#pragma omp critical(first_bad_job)
            if (job < first_bad) {
                first_bad = job;
                *error = own;
            }
        }
    }
    return first_bad == count;
}

static unsigned long fingerprint(const Sweep *sweep)
{
    const Design *design = sweep->design;
    unsigned long sum = document_checksum(0, sweep->document->root);
    for (int k = 0; k < design->path_count; k++)
        sum = checksum_add(sum, design->paths[k], strlen(design->paths[k]) + 1);
    for (size_t k = 0; k < (size_t)design->job_count * (size_t)design->path_count; k++)
        sum = checksum_add(sum, design->values[k], strlen(design->values[k]) + 1);
    return sum;
}

// Shards start at different times, so for them --force clears only another sweep's results.
static bool ready_directory(const Sweep *sweep, Error *error)
{
    int lock = folder_lock(sweep->directory, error);
    if (lock < 0)
        return false;
    bool alone = sweep->shards == 1 && (sweep->ranks->size == 1 || sweep->ranks->group);
    FolderUse use = folder_use(sweep->directory, fingerprint(sweep));
    bool ok = use != FOLDER_OTHERS || sweep->force || fail_occupied(sweep->directory, error);
    if (ok && (use != FOLDER_OURS || (sweep->force && alone)))
        ok = folder_claim(sweep->directory, fingerprint(sweep), error);
    close(lock);
    return ok;
}

static int next_job(void *context)
{
    const Sweep *sweep = ((Running *)context)->sweep;
    for (;;) {
        int64_t job = sweep->shard + (int64_t)sweep->shards * ranks_take(sweep->ranks);
        if (job >= sweep->design->job_count)
            return -1;
        json_t *summary = job_summary(sweep->directory, (int)job);
        json_decref(summary);
        if (!summary)
            return (int)job;
    }
}

static bool finished(void *context, const Task *task, const Error *refusal, Error *error)
{
    const Sweep *sweep = ((Running *)context)->sweep;
    if (refusal) {
        name_job(sweep->design, task->number, error);
        return false;
    }
    json_t *summary = summarise(&task->run.simulation);
    int lock = summary || fail_memory(error) ? folder_lock(sweep->directory, error) : -1;
    bool ok =
        lock >= 0 && table_append(sweep->directory, sweep->design, task->number, summary, error);
    if (lock >= 0)
        close(lock);
    if (ok && sweep->report)
        sweep->report(sweep->listener, task->number, summary);
    json_decref(summary);
    return ok;
}

static bool merge(const Sweep *sweep, bool reports, TableCounts *counts, Error *error)
{
    int lock = folder_lock(sweep->directory, error);
    bool ok = lock >= 0 && table_rewrite(sweep->directory, sweep->design, counts, error) &&
              (!reports || report_sweep(sweep->directory, sweep->design, error));
    if (lock >= 0)
        close(lock);
    return ok;
}

// Every rank must come here as often as the others, whatever has gone wrong.
static bool all_are_well(const Sweep *sweep, bool ok, Error *error)
{
    int status = ranks_agree(sweep->ranks, ok ? 0 : (int)error->status, STATUS_SYSTEM);
    return status == 0 || (ok && fail(error, (Status)status, "another rank has stopped"));
}

// Of the jobs of this shard that have yet to end. Every rank must come here.
static Workload agree_on_load(const Running *running)
{
    const Sweep *sweep = running->sweep;
    int jobs = 0;
    int largest = 0;
    int smallest = INT_MAX;
    for (int job = sweep->shard; running->sizes && job < sweep->design->job_count;
         job += sweep->shards) {
        json_t *summary = job_summary(sweep->directory, job);
        int elements = running->sizes[job].elements;
        json_decref(summary);
        if (summary)
            continue;
        jobs++;
        largest = elements > largest ? elements : largest;
        smallest = elements < smallest ? elements : smallest;
    }
    Workload load = {0};
    load.jobs = (ranks_agree(sweep->ranks, jobs, 1) + sweep->ranks->size - 1) / sweep->ranks->size;
    load.largest = ranks_agree(sweep->ranks, largest, 1);
    load.smallest = -ranks_agree(sweep->ranks, -smallest, 0);
    return load;
}

bool sweep_run(const Sweep *sweep, const Resources *resources, TableCounts *counts, Error *error)
{
    Running running = {.sweep = sweep};
    bool leads = sweep->ranks->rank == 0 || !sweep->ranks->group;
    bool ok = all_are_well(sweep,
                           !leads || (check_jobs(&running, resources, error) &&
                                      ready_directory(sweep, error) &&
                                      merge(sweep, false, counts, error)),
                           error);
    if (ok) {
        const Work work = {&running, next_job, prepare, finished, agree_on_load(&running)};
        Resources own = *resources;
        own.others_have_gpus = ranks_agree(sweep->ranks, needs_sizes(resources), 0) > 0;
        Error late;
        ok = all_are_well(sweep, run_batch(&work, &own, error), error);
        ok = merge(sweep, ok && leads, counts, ok ? error : &late) && ok;
    }
    units_close(&running.units);
    free(running.sizes);
    return ok;
}
