#include "runner.h"

#include <omp.h>
#include <pthread.h>
#include <stdlib.h>

#include "../../host/base/c_locale.h"
#include "../run/results.h"
#include "../solver/hardware.h"

// This many jobs, or elements, keep any GPU busy; more would only take the host's memory.
enum { GPU_SLOTS = 256, GPU_ELEMENTS = 4 * 1000 * 1000 };

typedef struct {
    const Work *work;
    const Resources *resources;
    pthread_mutex_t lock;
    bool halted;
    Error error; // the first
} Shared;

typedef struct {
    Shared *shared;
    pthread_t thread;
    Hardware hardware;
    int capacity, running;
    Task **slots;
    Task *waiting; // built, but the device has had no room for it
    bool full, drained;
} Worker;

void task_free(Task *task)
{
    if (!task)
        return;
    run_free(&task->run);
    case_free(&task->spec);
    document_free(&task->document);
    free(task);
}

static void halt(Shared *shared, const Error *error)
{
    pthread_mutex_lock(&shared->lock);
    if (!shared->halted || shared->error.status == STATUS_STOPPED)
        shared->error = *error;
    shared->halted = true;
    pthread_mutex_unlock(&shared->lock);
}

static void retire(Shared *shared, Task *task, const Error *refusal)
{
    const Error *failure = refusal ? refusal
                           : task->run.simulation.ending == ENDED_BY_FAILURE
                               ? &task->run.simulation.failure
                               : NULL;
    Error error = failure ? *failure : (Error){0};
    bool ok = error.status != STATUS_SYSTEM && error.status != STATUS_STOPPED;
    pthread_mutex_lock(&shared->lock);
    ok = ok && shared->work->finished(shared->work->context, task, refusal, &error);
    pthread_mutex_unlock(&shared->lock);
    if (!ok)
        halt(shared, &error);
    task_free(task);
}

static int take_number(Shared *shared)
{
    pthread_mutex_lock(&shared->lock);
    int number = shared->halted ? -1 : shared->work->next(shared->work->context);
    pthread_mutex_unlock(&shared->lock);
    Error error;
    if (number < 0 || check_for_stop(&shared->resources->checkpointing, &error))
        return number;
    halt(shared, &error);
    return -1;
}

// NULL when none is left.
static Task *build_next(Shared *shared)
{
    for (int number = 0; (number = take_number(shared)) >= 0;) {
        Error error;
        Task *task = calloc(1, sizeof *task);
        if (!task) {
            (void)fail_memory(&error);
            halt(shared, &error);
            continue;
        }
        task->number = number;

        if (shared->work->prepare(shared->work->context, task, &error) &&
            run_create(&task->run, &task->spec, *task->directory ? task->directory : NULL, true,
                       &error)) {
            task->run.checkpointing = shared->resources->checkpointing;
            task->run.in_batch = true;
            return task;
        }
        retire(shared, task, &error);
    }
    return NULL;
}

static int loaded_elements(const Worker *worker)
{
    int elements = 0;
    for (int slot = 0; slot < worker->capacity; slot++)
        elements += worker->slots[slot] ? worker->slots[slot]->run.simulation.job.element_count : 0;
    return elements;
}

// A job that does not fit on the device waits for another to end.
static void fill_slots(Worker *worker)
{
    for (int slot = 0; slot < worker->capacity && !worker->full && !worker->drained; slot++) {
        if (worker->slots[slot])
            continue;
        Task *task = worker->waiting ? worker->waiting : build_next(worker->shared);
        Error error;
        worker->waiting = NULL;
        if (!task) {
            worker->drained = true;
        } else if (run_start(
                       &task->run,
                       (BackendHandle){worker->hardware.backend, worker->hardware.batch, slot},
                       &error)) {
            worker->slots[slot] = task;
            worker->running++;
            worker->full = loaded_elements(worker) > GPU_ELEMENTS;
        } else if (worker->running > 0 && !task->run.simulation.handle.batch) {
            worker->waiting = task;
            worker->full = true;
        } else {
            retire(worker->shared, task, &error);
        }
    }
}

static void advance_slots(Worker *worker)
{
    Run *runs[GPU_SLOTS];
    int count = 0;
    for (int slot = 0; slot < worker->capacity; slot++)
        if (worker->slots[slot])
            runs[count++] = &worker->slots[slot]->run;
    Error error;
    bool ok = runs_advance(runs, count, &error);
    for (int slot = 0; slot < worker->capacity; slot++) {
        Task *task = worker->slots[slot];
        if (task && (!ok || !is_running(&task->run))) {
            retire(worker->shared, task, ok ? NULL : &error);
            worker->slots[slot] = NULL;
            worker->running--;
            worker->full = false;
        }
    }
}

static void *work(void *argument)
{
    IN_C_LOCALE;
    Worker *worker = argument;
    Task *slots[GPU_SLOTS] = {0};
    worker->slots = slots;
    while (!worker->drained || worker->running > 0) {
        fill_slots(worker);
        if (worker->running > 0)
            advance_slots(worker);
    }
    worker->slots = NULL;
    return NULL;
}

int thread_count(const Resources *resources)
{
    return resources->threads > 0 ? resources->threads : omp_get_max_threads();
}

static int clamp_count(int count, int most)
{
    return count < 1 ? 1 : count < most ? count : most;
}

// Processes on one node take every `sharers`th GPU, or share one if there are too few.
static bool hire(Shared *shared, Worker **workers, int *count, Error *error)
{
    const Resources *resources = shared->resources;
    int jobs = shared->work->count;
    int sharers = resources->sharers > 1 ? resources->sharers : 1;
    int gpus = hardware_gpus(resources->backend);
    int own = (gpus - resources->local_rank + sharers - 1) / sharers;
    *count = clamp_count(jobs, gpus > 0 ? clamp_count(own, gpus) : thread_count(resources));
    *workers = calloc((size_t)*count, sizeof **workers);
    bool ok = *workers || fail_memory(error);
    for (int k = 0; ok && k < *count; k++) {
        Worker *worker = &(*workers)[k];
        *worker = (Worker){
            .shared = shared,
            .capacity = gpus > 0 ? clamp_count((jobs + *count * sharers - 1) / (*count * sharers),
                                               GPU_SLOTS)
                                 : 1};
        int device = gpus > 0 ? (resources->local_rank + k * sharers) % gpus : 0;
        ok = hardware_open(&worker->hardware, resources->backend,
                           (BatchOptions){worker->capacity,
                                          clamp_count(thread_count(resources) / *count, 1 << 20),
                                          NULL, device},
                           error);
    }
    if (ok && resources->announce) {
        char text[700];
        (void)snprintf(text, sizeof text, "%d worker%s on %s", *count, *count == 1 ? "" : "s, each",
                       (*workers)->hardware.description);
        resources->announce(resources->listener, text);
    }
    return ok;
}

bool run_batch(const Work *jobs, const Resources *resources, Error *error)
{
    Shared shared = {.work = jobs, .resources = resources, .lock = PTHREAD_MUTEX_INITIALIZER};
    Worker *workers = NULL;
    int count = 0;
    bool ok = hire(&shared, &workers, &count, error);
    int started = 1;
    while (ok && started < count &&
           pthread_create(&workers[started].thread, NULL, work, &workers[started]) == 0)
        started++;
    if (ok)
        work(workers);
    for (int k = 0; workers && k < count; k++) {
        if (k > 0 && k < started)
            pthread_join(workers[k].thread, NULL);
        hardware_close(&workers[k].hardware);
    }
    free(workers);
    if (shared.halted)
        *error = shared.error;
    return ok && !shared.halted;
}
