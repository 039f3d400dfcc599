// Each thread keeps a run of patches, and its own copy of the clock. The copies stay equal
// because they are fed the same maxima, which spares a barrier at every decision.
#include "team.h"

#include <omp.h>
#include <sched.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <string.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "../job/clock.h"
#include "../stages/history.h"
#include "contact.h"

// With fewer elements each, threads would spend their time waiting for one another.
enum { ELEMENTS_PER_THREAD = 256, SPINS_BEFORE_YIELD = 2000 };

// What a thread shows the others, on a cache line of its own.
typedef struct {
    alignas(64) atomic_long arrivals;
    double maxima[MAXIMA];
} Post;

typedef struct {
    const Stages *stages;
    const Job *job;
    Post *posts;
    int rank, size;
    int first_patch, end_patch;
    Clock clock;
} Worker;

// A step takes microseconds, and OpenMP's barrier makes a system call each time.
static void meet(const Worker *worker)
{
    if (worker->size == 1)
        return;
    atomic_long *own = &worker->posts[worker->rank].arrivals;
    long count = atomic_load_explicit(own, memory_order_relaxed) + 1;
    atomic_store_explicit(own, count, memory_order_release);
    for (int other = 0; other < worker->size; other++) {
        const atomic_long *theirs = &worker->posts[other].arrivals;
        for (long spins = 0; atomic_load_explicit(theirs, memory_order_acquire) < count; spins++)
            if (spins > SPINS_BEFORE_YIELD)
                sched_yield();
    }
}

static void run(const Worker *worker, PatchStage *stage, double maxima[MAXIMA])
{
    for (int patch = worker->first_patch; patch < worker->end_patch; patch++)
        stage(worker->job, &worker->clock, patch, maxima);
}

// Runs a stage, waits for the team, and raises `maxima` to the maxima over all of it. The team must
// meet between two calls, or a fast thread would overwrite what a slow one is reading.
static void run_and_share(const Worker *worker, PatchStage *stage, double maxima[MAXIMA])
{
    run(worker, stage, maxima);
    memcpy(worker->posts[worker->rank].maxima, maxima, sizeof(double[MAXIMA]));
    meet(worker);
    for (int other = 0; other < worker->size; other++) {
        for (int k = 0; k < MAXIMA; k++) {
            double value = worker->posts[other].maxima[k];
            maxima[k] = value > maxima[k] ? value : maxima[k];
        }
    }
}

static void record_row(const Worker *worker)
{
    const Job *job = worker->job;
    meet(worker);
    for (int part = worker->rank; part < row_parts(job); part += worker->size)
        record_part(job, &worker->clock, part, job->worker_count);
}

// Between surfaces each stage needs what other threads made in the last. Otherwise a patch goes
// through them all while it is in the cache.
static void update_nodes(const Worker *worker)
{
    const Job *job = worker->job;
    const Stages *stages = worker->stages;
    if (job->couples_surfaces) {
        run(worker, stages->sum_forces, NULL);
        meet(worker);
        run(worker, find_patch_contact_forces, NULL);
        meet(worker);
    }
    for (int patch = worker->first_patch; patch < worker->end_patch; patch++) {
        if (!job->couples_surfaces) {
            stages->sum_forces(job, &worker->clock, patch, NULL);
            find_patch_contact_forces(job, &worker->clock, patch, NULL);
        }
        push_surface_nodes(job, &worker->clock, patch, NULL);
        stages->accelerate_nodes(job, &worker->clock, patch, NULL);
    }
}

static void take_step(Worker *worker)
{
    const Job *job = worker->job;
    double maxima[MAXIMA] = {0};
    run(worker, worker->stages->move_nodes, NULL);
    if (job->interface_count > 0)
        run(worker, watch_surface, maxima);
    meet(worker);
    if (job->shares_dilation) {
        run(worker, worker->stages->spread_dilation, NULL);
        meet(worker);
        run(worker, worker->stages->sum_dilation, NULL);
        meet(worker);
    }
    run_and_share(worker,
                  job->mixed ? worker->stages->step_mixed_elements : worker->stages->step_elements,
                  maxima);
    tick(job, &worker->clock, maxima);
    update_nodes(worker);
    if (worker->clock.folding)
        record_row(worker);
    // Rows and loads read the positions of other threads' nodes, which move next.
    if (worker->clock.folding || job->has_loads)
        meet(worker);
    close_step(job, &worker->clock);
}

static void solve_diffusion(Worker *worker)
{
    const Stages *stages = worker->stages;
    double maxima[MAXIMA] = {0};
    run(worker, stages->clear_diffusion, NULL);
    run(worker, stages->prepare_elements, NULL);
    meet(worker);
    run_and_share(worker, stages->prepare_nodes, maxima);
    open_solve(&worker->clock, maxima);
    while (worker->clock.phase == PHASE_SWEEP) {
        run(worker, stages->conduct_elements, NULL);
        meet(worker);
        maxima[MAXIMUM_RESIDUAL] = 0;
        run_and_share(worker, stages->relax_nodes, maxima);
        close_sweep(worker->job, &worker->clock, maxima);
    }
    if (worker->clock.phase == PHASE_PUBLISH) {
        run(worker, stages->publish_elements, NULL);
        step_or_pause(worker->job, &worker->clock);
    }
}

// The first patch whose middle lies in this rank's share of the elements.
static int first_patch_of(const Job *job, int rank, int size)
{
    int64_t start = (int64_t)job->element_count * rank / size;
    int patch = 0;
    while (patch < job->patch_count &&
           (job->patches[patch].first_element + job->patches[patch].end_element) / 2 < start)
        patch++;
    return patch;
}

// The numerical precursor of a wave decays into subnormal numbers, which are very slow.
static void work_without_subnormals(Worker *worker)
{
#ifdef __x86_64__
    enum { FLUSH_TO_ZERO = 0x8000, SUBNORMALS_ARE_ZERO = 0x40 };
    unsigned control = _mm_getcsr();
    _mm_setcsr(control | FLUSH_TO_ZERO | SUBNORMALS_ARE_ZERO);
#endif
    while (worker->clock.phase != PHASE_PAUSED) {
        if (worker->clock.phase == PHASE_STEP)
            take_step(worker);
        else
            solve_diffusion(worker);
    }
#ifdef __x86_64__
    _mm_setcsr(control);
#endif
}

static int team_size(const Job *job, int threads)
{
    int useful = job->element_count / ELEMENTS_PER_THREAD;
    useful = useful < job->patch_count ? useful : job->patch_count;
    useful = useful < MAX_THREADS ? useful : MAX_THREADS;
    return useful < 1 ? 1 : useful < threads ? useful : threads;
}

void team_advance(const Stages *stages, const Job *job, Clock *clock, int threads)
{
    Post posts[MAX_THREADS];
    const Clock start = *clock;
    int wanted = team_size(job, threads);
    for (int rank = 0; rank < wanted; rank++)
        atomic_init(&posts[rank].arrivals, 0);
#pragma omp parallel num_threads(wanted)
    {
        int rank = omp_get_thread_num();
        int size = omp_get_num_threads();
        Worker worker = {.stages = stages,
                         .job = job,
                         .posts = posts,
                         .rank = rank,
                         .size = size,
                         .first_patch = first_patch_of(job, rank, size),
                         .end_patch = first_patch_of(job, rank + 1, size),
                         .clock = start};
        work_without_subnormals(&worker);
        if (rank == 0)
            *clock = worker.clock;
    }
}
