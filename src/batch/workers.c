#include "workers.h"

#include <limits.h>
#include <stdlib.h>

// This many jobs, or elements, keep any GPU busy; more would only take the host's memory. A worker
// with fewer jobs than FEWEST_SLOTS would spend its time on launches.
enum { GPU_SLOTS = 512, GPU_ELEMENTS = 4 * 1000 * 1000, WORKERS_PER_GPU = 8, FEWEST_SLOTS = 4 };

typedef struct {
    const Resources *resources;
    const Workload *load;
    Workers *workers;
    BackendChoice choice;
    int jobs, threads; // of this process
    int gpus;          // that are open
    Reason why;        // `auto` chose as it did
} Plan;

int thread_count(const Resources *resources)
{
    return threads_or_all(resources->threads);
}

static int clamp_count(int count, int most)
{
    return count < 1 || most < 1 ? 1 : count < most ? count : most;
}

static int share_of(int total, int parts)
{
    return (total + parts - 1) / parts;
}

bool needs_sizes(const Resources *resources)
{
    BackendChoice choice;
    Error unused;
    Reason why;
    return read_choice(resources->backend, &choice, &unused) && choice == CHOICE_AUTO &&
           cuda_device_count(&why) > 0;
}

static void warn_of(const Plan *plan, const char *what, const char *cause)
{
    char text[sizeof(Error) + 200];
    (void)snprintf(text, sizeof text, "%s, because %s", what, cause);
    if (plan->resources->warn)
        plan->resources->warn(plan->resources->listener, text);
}

static bool add_worker(const Plan *plan, Worker worker, int threads, Error *error)
{
    Workers *workers = plan->workers;
    bool on_cpu = worker.device == ON_THE_CPU;
    if (!GROW(workers->items, workers->count))
        return fail_memory(error);
    if (!hardware_open(&worker.hardware, on_cpu ? cpu_backend() : cuda_backend(),
                       (BatchOptions){worker.capacity, threads, NULL, on_cpu ? 0 : worker.device},
                       error))
        return false;
    workers->items[workers->count++] = worker;
    workers->gpu_count += !on_cpu;
    return true;
}

static bool add_cpu_workers(const Plan *plan, int count, int threads, Error *error)
{
    bool ok = true;
    for (int k = 0; ok && k < count; k++)
        ok = add_worker(plan, (Worker){.capacity = 1, INT_MAX, ON_THE_CPU}, threads, error);
    return ok;
}

static int spare_cores(const Plan *plan, int gpu_workers)
{
    int spare = (plan->threads < plan->jobs ? plan->threads : plan->jobs) - gpu_workers;
    bool takes_jobs = plan->choice == CHOICE_AUTO && !plan->load->on_one_backend &&
                      plan->load->smallest <= MAX_RESIDENT_ELEMENTS;
    return takes_jobs && spare > 0 ? spare : 0;
}

// One of `gpus` that this process uses. It is enough that its first worker opens.
static bool add_gpu(Plan *plan, int device, int gpus, Error *error)
{
    int count = clamp_count(plan->jobs / gpus / FEWEST_SLOTS,
                            clamp_count(plan->threads / gpus, WORKERS_PER_GPU));
    int jobs = plan->jobs - spare_cores(plan, count * gpus);
    const Worker worker = {.capacity = clamp_count(share_of(jobs, count * gpus), GPU_SLOTS / count),
                           GPU_ELEMENTS / count,
                           device};
    int opened = 0;
    while (opened < count && add_worker(plan, worker, 1, error))
        opened++;
    plan->gpus += opened > 0;
    return opened > 0;
}

// Processes on one node take every `sharers`th GPU, or share one if there are too few. None opens
// another's.
static bool add_gpus(Plan *plan, int present, Error *error)
{
    const Resources *resources = plan->resources;
    int sharers = clamp_count(resources->sharers, INT_MAX);
    int own = clamp_count(share_of(present - resources->local_rank, sharers), INT_MAX);
    int wanted = clamp_count(own, plan->jobs);
    for (int k = 0; k < own && plan->gpus < wanted; k++) {
        int device = (resources->local_rank + k * sharers) % clamp_count(present, INT_MAX);
        if (add_gpu(plan, device, wanted, error))
            continue;
        if (error->status != STATUS_SYSTEM)
            return false;
        if (own > 1)
            warn_of(plan, "a GPU is left out", error->text);
    }
    if (plan->gpus > 0)
        return true;
    if (plan->choice == CHOICE_CUDA)
        return fail_without_gpu(error);
    warn_of(plan, "the CPU runs the jobs", error->text);
    (void)snprintf(plan->why.text, sizeof plan->why.text, "%.250s", error->text);
    return true;
}

static bool add_suitable_gpus(Plan *plan, Error *error)
{
    if (plan->choice == CHOICE_CPU)
        return true;
    int present = count_gpus(&plan->why);
    if (plan->choice == CHOICE_CUDA ||
        (present > 0 && suits_gpu(plan->jobs, plan->load->largest, plan->threads, &plan->why)))
        return add_gpus(plan, present, error);
    if (present == 0 && plan->resources->others_have_gpus)
        warn_of(plan, "the CPU runs the jobs", plan->why.text);
    return true;
}

static void announce(const Plan *plan)
{
    const Workers *workers = plan->workers;
    const char *first = workers->items[0].hardware.description;
    int spare = workers->count - workers->gpu_count;
    char text[2200];
    int used = plan->gpus == 0 ? snprintf(text, sizeof text, "%d worker%s on %s", spare,
                                          spare == 1 ? "" : "s, each", first)
                               : snprintf(text, sizeof text, "%d worker%s on %d GPU%s, %s",
                                          workers->gpu_count, workers->gpu_count == 1 ? "" : "s",
                                          plan->gpus, plan->gpus == 1 ? "" : "s", first);
    if (plan->gpus > 0 && spare > 0)
        used += snprintf(text + used, sizeof text - (size_t)used, ", and %d on %s", spare,
                         workers->items[workers->gpu_count].hardware.description);
    if (*plan->why.text)
        (void)snprintf(text + used, sizeof text - (size_t)used, ", because %s", plan->why.text);
    plan->resources->announce(plan->resources->listener, text);
}

bool open_workers(const Resources *resources, const Workload *load, Workers *workers, Error *error)
{
    Plan plan = {resources, load, workers, .jobs = clamp_count(load->jobs, INT_MAX),
                 .threads = thread_count(resources)};
    *workers = (Workers){0};
    if (!read_choice(resources->backend, &plan.choice, error) || !add_suitable_gpus(&plan, error))
        return false;
    workers->falls_back = plan.choice == CHOICE_AUTO;
    int count = plan.gpus > 0 ? spare_cores(&plan, workers->gpu_count)
                              : clamp_count(plan.jobs, plan.threads);
    if (!add_cpu_workers(&plan, count, plan.gpus > 0 ? 1 : plan.threads / count, error))
        return false;
    if (resources->announce)
        announce(&plan);
    return true;
}

void close_workers(Workers *workers)
{
    for (int k = 0; k < workers->count; k++)
        hardware_close(&workers->items[k].hardware);
    free(workers->items);
}
