#include "sweep.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "../../host/base/c_locale.h"
#include "../../host/base/checksum.h"
#include "../../host/base/text.h"
#include "../run/directory.h"
#include "../run/record.h"
#include "../run/summary.h"
#include "report.h"

typedef struct {
    Timing timing;
    int elements;
    Contents contents;
} JobSize;

typedef struct {
    const Sweep *sweep;
    Units units;
    JobSize *sizes; // as each job was when it was checked; NULL in a rank that has not checked them
    Folder folder;
    bool
        compares_cases; // with those in the jobs' folders, as batch.json has no checksums of tables
    Warnings warnings;  // about the input, each from the first job that draws it
    int warned_jobs[MAX_WARNINGS];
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
    if (design->table && cause.status == STATUS_BAD_INPUT)
        error_locate(error, design->table,
                     design->lines[job / (design->job_count / design->row_count)]);
}

static bool prepare(void *context, Task *task, Error *error)
{
    Running *running = context;
    const Sweep *sweep = running->sweep;
    const Design *design = sweep->design;
    bool legacy = running->folder.legacy;
    task->timing = running->sizes && !legacy ? &running->sizes[task->number].timing : NULL;
    bool ok = document_copy(sweep->document, &task->document, error);
    for (int k = 0; ok && k < design->path_count; k++)
        ok = !*design_row(design, task->number)[k] ||
             document_assign(&task->document, design->paths[k], design_row(design, task->number)[k],
                             error);
    ok = ok && case_with_units(&task->document, sweep->case_directory, &running->units, &task->spec,
                               error);
    task->spec.legacy = legacy;
    return ok && job_directory(task->directory, sweep->directory, task->number, error);
}

static void note_warning(Running *running, int job, const char *text)
{
    Warnings *warnings = &running->warnings;
    int k = 0;
    while (k < warnings->count && !same_words(warnings->text[k], text))
        k++;
    if (k == MAX_WARNINGS || (k < warnings->count && running->warned_jobs[k] < job))
        return;
    warnings->count += k == warnings->count;
    running->warned_jobs[k] = job;
    (void)snprintf(warnings->text[k], sizeof warnings->text[k], "%s", text);
}

static void note_input(Running *running, const Task *task)
{
    const Warnings *warnings = &task->run.simulation.warnings;
    bool differs = running->compares_cases && task->spec.tables &&
                   !has_same_case(task->directory, &task->spec);
    json_t *planned = planned_results(&task->spec);
#pragma omp critical(input_of_jobs)
    {
        running->folder.identity.has_other_tables |= differs;
        inputs_add_case(running->folder.inputs, &task->spec);
        json_object_update(running->folder.job_files, planned);
        for (int k = 0; k < warnings->count; k++)
            note_warning(running, task->number, warnings->text[k]);
    }
    json_decref(planned);
}

static void announce_warnings(const Running *running, const Resources *resources)
{
    const Warnings *of_table = &running->sweep->design->warnings;
    if (!resources->warn_of_input || running->sweep->ranks->rank > 0)
        return;
    for (int k = 0; k < of_table->count; k++)
        resources->warn_of_input(resources->listener, of_table->text[k]);
    for (int k = 0; k < running->warnings.count; k++) {
        char text[sizeof running->warnings.text[k] + 32];
        (void)snprintf(text, sizeof text, "job %d: %s", running->warned_jobs[k] + 1,
                       running->warnings.text[k]);
        resources->warn_of_input(resources->listener, text);
    }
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
    if (ok) {
        running->sizes[job] = (JobSize){simulation->timing, simulation->model->mesh.element_count,
                                        contents_of(simulation)};
        note_input(running, task);
    } else {
        name_job(running->sweep->design, job, error);
    }
    task_free(task);
    return ok;
}

// The first bad job is the one reported, however the threads run.
static bool check_jobs(Running *running, const Resources *resources, Error *error)
{
    int count = running->sweep->design->job_count;
    _Atomic int first_bad = count;
    running->sizes = calloc((size_t)count, sizeof *running->sizes);
    running->folder.inputs = json_object();
    running->folder.job_files = json_object();
    running->compares_cases = folder_lacks_contents(running->sweep->directory);
    if (!running->sizes || !running->folder.inputs || !running->folder.job_files)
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

static bool names_file(const char *path)
{
    return strlen(path) > 5 && strcmp(path + strlen(path) - 5, ".file") == 0;
}

static unsigned long sweep_checksum(const Sweep *sweep, bool paths)
{
    const Design *design = sweep->design;
    unsigned long sum = document_checksum(0, sweep->document->root, paths);
    for (int k = 0; k < design->path_count; k++)
        sum = checksum_add(sum, design->paths[k], strlen(design->paths[k]) + 1);
    for (size_t k = 0; k < (size_t)design->job_count * (size_t)design->path_count; k++)
        if (paths || !names_file(design->paths[k % (size_t)design->path_count]))
            sum = checksum_add(sum, design->values[k], strlen(design->values[k]) + 1);
    return sum;
}

// Ranks that MPI has not joined know nothing of each other, and own their parts as shards do.
static bool open_folder(Running *running, Error *error)
{
    const Sweep *sweep = running->sweep;
    Folder *folder = &running->folder;
    bool dealt = !sweep->ranks->group;
    folder->directory = sweep->directory;
    folder->part = sweep->shard + (dealt ? sweep->shards * sweep->ranks->rank : 0);
    folder->parts = sweep->shards * (dealt ? sweep->ranks->size : 1);
    folder->kind = sweep->kind;
    folder->job_count = sweep->design->job_count;
    folder->force = sweep->force;
    folder->resume = sweep->resume;
    folder->identity.fingerprint = sweep_checksum(sweep, true);
    folder->identity.definition = sweep_checksum(sweep, false);
    for (int job = 0; job < folder->job_count; job++)
        contents_add(&folder->identity.contents, running->sizes[job].contents);
    inputs_add(folder->inputs, sweep->design->table);
    return folder_open(folder, error);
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
    Lock turn = {0};
    bool ok = (summary || fail_memory(error)) && folder_take_turn(sweep->directory, &turn, error) &&
              table_append(sweep->directory, sweep->design, task->number, summary, error);
    lock_release(&turn);
    if (ok && sweep->report)
        sweep->report(sweep->listener, task->number, summary);
    json_decref(summary);
    return ok;
}

// Once every job has ended, the table and the report come out the same whoever writes them.
static bool merge(const Sweep *sweep, bool reports, TableCounts *counts, Error *error)
{
    Lock turn = {0};
    bool ok =
        folder_take_turn(sweep->directory, &turn, error) &&
        table_rewrite(sweep->directory, sweep->design, counts, error) &&
        (!reports || (sweep->write_results ? sweep->write_results(sweep, error)
                                           : report_sweep(sweep->directory, sweep->design, error)));
    bool complete = ok && reports && counts->done + counts->failed == sweep->design->job_count;
    ok = ok && (!complete || record_seal(sweep->directory, BY_BATCH, error));
    lock_release(&turn);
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
    bool ok =
        all_are_well(sweep,
                     !leads || (check_jobs(&running, resources, error) &&
                                open_folder(&running, error) && merge(sweep, false, counts, error)),
                     error);
    if (ok) {
        announce_warnings(&running, resources);
        running.folder.legacy = ranks_agree(sweep->ranks, running.folder.legacy, 0) > 0;
        const Work work = {&running, next_job, prepare, finished, agree_on_load(&running)};
        Resources own = *resources;
        own.others_have_gpus = ranks_agree(sweep->ranks, needs_sizes(resources), 0) > 0;
        Error late;
        ok = all_are_well(sweep, run_batch(&work, &own, error), error);
        ok = merge(sweep, ok && leads, counts, ok ? error : &late) && ok;
        // The first rank owns the folder for all, until the last has merged.
        (void)ranks_agree(sweep->ranks, 0, 0);
        if (!ok && running.folder.parts == 1)
            (void)record_seal(sweep->directory, BY_BATCH, &late);
    }
    folder_close(&running.folder);
    units_close(&running.units);
    free(running.sizes);
    return ok;
}
