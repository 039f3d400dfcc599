// Advances a batch until every job has paused.
//
// Jobs that need the same kernels share their launches. Resident ones take a single launch. For
// those on a grid the host queues as many as it expects them to need, and then looks again.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <tuple>

#include "batch.h"

// Running jobs that share their launches, as a stretch of the batch's progress.
struct Cohort {
    Slot *const *slots;
    int first, count;
    int turn; // the cursor that is current after the launches so far
};

static auto kernel_key(const Slot *slot)
{
    return std::make_tuple(slot->host->geometry == SOLID, slot->host->mixed, slot->family,
                           slot->resident, !slot->resident && is_plain(slot->host));
}

static const Clock *clock_now(const Slot *slot)
{
    return &slot->progress.cursors[0].clock;
}

// The launches of the light kernel in a step that neither folds nor solves.
static int least_light_launches(const Job *job)
{
    const Clock plain = {};
    int holds = conditions_holding(job, &plain);
    int launches = 1;
    Accesses accesses = {};
    for (int k = 1; k < STAGE_COUNT; k++) {
        StageRule rule = stage_rule((STAGE_step_elements + k) % STAGE_COUNT, holds);
        if (rule.phase != PHASE_STEP || !stage_runs(rule.when, holds))
            continue;
        if (must_meet(accesses, rule)) {
            launches++;
            accesses = {};
        }
        accesses = accesses_after(accesses, rule);
    }
    return launches;
}

// With k light launches after each of the elements, a job that needs n a step on average wastes
// about k in a plain step, and n / k launches of the elements in its solves. The sum is least where
// k is the root of n.
static int light_launches(const Slot *slot)
{
    return std::max(least_light_launches(slot->host),
                    (int)std::lround(std::sqrt(slot->launches_per_step)));
}

// A fold takes two more. A job that has overtaken the guess is offered as many steps again.
static int rounds_wanted(const Slot *slot)
{
    const Clock *clock = clock_now(slot);
    double done = (double)(clock->step - slot->clock->step);
    double steps = std::min((double)(clock->pause_step - clock->step),
                            std::max(slot->steps_to_pause - done, done));
    double time_left = std::min(clock->pause_time, end_of_step(slot->host)) - clock->load_time;
    if (clock->dt > 0)
        steps = std::min(steps, std::ceil(time_left / load_step(clock)));
    // A solve takes two launches a sweep, and has probably as many sweeps to go as it has had.
    int solving = clock->phase == PHASE_STEP ? 0 : 2 * (clock->sweep + 2) / light_launches(slot);
    return (int)std::max(steps, 0.0) + solving + 2;
}

struct GridShape {
    int groups, blocks;      // of the element kernel and of the light one
    int rounds, light_count; // each round is one launch of the first and so many of the second
};

static GridShape grid_shape(const Cohort *cohort)
{
    GridShape shape = {};
    for (int k = 0; k < cohort->count; k++) {
        const Slot *slot = cohort->slots[k];
        shape.groups = std::max(shape.groups, slot->device.group_count);
        shape.blocks = std::max(shape.blocks, light_blocks(&slot->device));
        shape.rounds = std::max(shape.rounds, rounds_wanted(slot));
        shape.light_count = std::max(shape.light_count, light_launches(slot));
    }
    return shape;
}

static cudaError_t launch_cohort(const Batch *batch, Cohort *cohort)
{
    const Slot *any = cohort->slots[0];
    Launch next = {batch->device_progress + cohort->first, 0, false};
    if (any->resident)
        return launch(batch, any->kernels->resident[any->family], 1, cohort->count, next);
    const GridShape shape = grid_shape(cohort);
    auto *light = is_plain(any->host) ? any->kernels->plain_light : any->kernels->light;
    for (int round = 0; round <= shape.rounds; round++) {
        if (round > 0)
            CHECK(launch(batch, any->kernels->elements[any->family], shape.groups, cohort->count,
                         next));
        for (int k = 0; k < shape.light_count; k++) {
            next.after_elements = round > 0 && k == 0;
            CHECK(launch(batch, light, shape.blocks, cohort->count, next));
            next.turn = 1 - next.turn;
        }
    }
    cohort->turn = next.turn;
    return cudaSuccess;
}

static std::vector<Cohort> form_cohorts(const std::vector<Slot *> &running)
{
    std::vector<Cohort> cohorts;
    for (size_t k = 0; k < running.size(); k++) {
        if (k == 0 || kernel_key(running[k]) != kernel_key(running[k - 1]))
            cohorts.push_back({&running[k], (int)k, 0, 0});
        cohorts.back().count++;
    }
    return cohorts;
}

// The thread sleeps on an event while the GPU works, and so leaves its core to others.
static cudaError_t launch_and_wait(Batch *batch, const std::vector<Slot *> &running)
{
    size_t bytes = sizeof(Progress) * running.size();
    for (size_t k = 0; k < running.size(); k++)
        batch->progress[k] = running[k]->progress;
    CHECK(cudaMemcpyAsync(batch->device_progress, batch->progress, bytes, cudaMemcpyHostToDevice,
                          batch->stream));
    std::vector<Cohort> cohorts = form_cohorts(running);
    for (Cohort &cohort : cohorts)
        CHECK(launch_cohort(batch, &cohort));
    CHECK(cudaMemcpyAsync(batch->progress, batch->device_progress, bytes, cudaMemcpyDeviceToHost,
                          batch->stream));
    CHECK(cudaEventRecord(batch->done, batch->stream));
    CHECK(cudaEventSynchronize(batch->done));
    for (const Cohort &cohort : cohorts) {
        for (int k = 0; k < cohort.count; k++) {
            Progress *progress = &cohort.slots[k]->progress;
            *progress = batch->progress[cohort.first + k];
            progress->cursors[0] = progress->cursors[cohort.turn];
        }
    }
    return cudaSuccess;
}

// Returns whether the job has paused, and if so gives the host its clock and its rows.
static bool hand_back(Slot *slot)
{
    const Clock *now = clock_now(slot);
    if (now->phase != PHASE_PAUSED)
        return false;
    int steps = std::max((int)(now->step - slot->clock->step), 1);
    bool interrupted = now->initiated || now->search_due;
    slot->steps_to_pause =
        interrupted ? steps : std::min(std::max(2 * slot->steps_to_pause, steps), (int)SYNC_STEPS);
    slot->launches_per_step = (double)slot->progress.cursors[0].launches / steps;
    *slot->clock = *now;
    std::memcpy(slot->host->rows, slot->rows.data,
                sizeof(double) * row_width(slot->host) * (size_t)now->row_count);
    size_t sample = sample_offset(slot->host);
    std::memcpy(slot->host->rows + sample, (const double *)slot->rows.data + sample,
                sizeof(double) * ENERGY_SUMS);
    return true;
}

cudaError_t gpu::advance(Batch *batch)
{
    std::vector<Slot *> running;
    for (Slot &slot : batch->slots) {
        if (!slot.host || slot.clock->phase == PHASE_PAUSED)
            continue;
        slot.progress = Progress{(const Job *)slot.memory.data};
        slot.progress.cursors[0].clock = *slot.clock;
        running.push_back(&slot);
    }
    std::stable_sort(running.begin(), running.end(),
                     [](const Slot *a, const Slot *b) { return kernel_key(a) < kernel_key(b); });
    while (!running.empty()) {
        CHECK(launch_and_wait(batch, running));
        running.erase(std::remove_if(running.begin(), running.end(), hand_back), running.end());
    }
    return cudaSuccess;
}
