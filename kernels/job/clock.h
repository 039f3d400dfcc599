// A job's decisions: the next time step, when to record, when to solve the diffusion problem
// and when to pause for the host. They depend on the job's own state alone, so a job gives the
// same bits however a back end schedules its phases.
#pragma once

#include "pace.h"

#define STEP_SAFETY 0.95

// The fractions of the first stable step below which an element stops the job, or is deleted.
#define COLLAPSED_STEP 1e-3
#define DELETED_STEP 1e-2

// An element with no more than this continuity left is broken. If it inverts, or its step falls
// below this fraction of the first, it is deleted whatever the case says.
#define BROKEN_CONTINUITY 0.1
#define BROKEN_STEP 0.5

KERNEL double mean_step(const Clock *clock)
{
    return (clock->previous_dt + clock->dt) / 2;
}

// Lands on the end of the load step without a sliver of a step.
KERNEL void choose_step(const Job *job, Clock *clock, double stable)
{
    double remaining = (end_of_step(job) - clock->load_time) / clock->pace;
    clock->last_step = !clock->finished && remaining <= stable;
    if (clock->finished || remaining >= 2 * stable)
        clock->dt = stable;
    else
        clock->dt = clock->last_step ? remaining : remaining / 2;
}

KERNEL bool stops_job(const Job *job, int event)
{
    return event >= (job->deletes_distorted ? EVENT_DIVERGED : EVENT_CRUSHED);
}

// The conditions of step.h that are true of the job now.
KERNEL int conditions_holding(const Job *job, const Clock *clock)
{
    return (job->has_constraints       ? IF_CONSTRAINED
            : job->interface_count > 0 ? IF_CONTACT
                                       : 0) |
           (job->couples_surfaces ? IF_COUPLED : 0) |
           (job->parts & PART_COLLAPSED ? IF_COLLAPSED : 0) |
           (job->segment_count > 0 ? IF_SEGMENTS : 0) | (job->face_count > 0 ? IF_LOADS : 0) |
           (clock->folding ? IF_FOLDING : 0);
}

// A damage field is solved for once it could have moved by the tolerance, or an element has left
// the mesh.
KERNEL int stale_fields(const Job *job, const Clock *clock, const double maxima[MAXIMA])
{
    if (job->field_count == 0)
        return 0;
    bool all = job->solves_every_step || maxima[MAXIMUM_EVENT] >= EVENT_FAILED;
    bool conducts =
        has_field(job, FIELD_TEMPERATURE) &&
        (job->solves_every_step || clock->finished || clock->step >= clock->conduction_step);
    int stale = conducts << FIELD_TEMPERATURE;
    UNROLLED (field, DAMAGE_FIELD_COUNT)
        if (has_field(job, field) &&
            (all || maxima[MAXIMUM_DRIFT + field] >= job->diffusion_tolerance))
            stale |= 1 << field;
    return stale;
}

// While the two times are the same, they land on the end of the load step together.
KERNEL void advance_times(const Job *job, Clock *clock)
{
    bool together = clock->time == clock->load_time && clock->pace == 1;
    clock->load_time = clock->finished ? end_of_step(job) : next_load_time(clock);
    clock->time = together ? clock->load_time : clock->time + clock->dt;
    clock->limit.speed *= 1 + clock->limit.rate * clock->dt;
    clock->pace = limited_pace(job, clock);
}

// Follows the element stage: the mesh is now at the end of its step.
KERNEL void tick(const Job *job, Clock *clock, const double maxima[MAXIMA])
{
    clock->finished = clock->last_step;
    advance_times(job, clock);
    clock->previous_dt = clock->dt;
    // With every element deleted there is no limit, and the last step serves.
    double rate = maxima[MAXIMUM_RATE];
    if (job->segment_count > 0)
        rate = sqrt(rate * rate + job->segment_rate * job->segment_rate);
    double stable = rate > 0 ? STEP_SAFETY / rate : clock->dt;
    if (clock->step == 0)
        clock->first_stable_step = clock->smallest_stable_step = stable;
    clock->smallest_stable_step = fmin(clock->smallest_stable_step, stable);
    choose_step(job, clock, stable);
    clock->step++;
    clock->stale_fields = stale_fields(job, clock, maxima);
    clock->event_time = clock->flagged ? clock->event_time : clock->time;
    clock->flagged = clock->flagged || maxima[MAXIMUM_EVENT] > 0;
    clock->has_deleted = clock->has_deleted || maxima[MAXIMUM_EVENT] >= EVENT_FAILED;
    if (stops_job(job, (int)maxima[MAXIMUM_EVENT])) {
        clock->fault = FAULT_ELEMENT;
        clock->recording = false;
    }
    clock->search_due =
        maxima[MAXIMUM_TRAVEL] > SEARCH_TRAVEL * (job->contact_margin + clock->speed_margin);
    // Cohesive segments and contact surfaces must follow a deletion at once.
    clock->initiated =
        maxima[MAXIMUM_INITIATED] > 0 ||
        (maxima[MAXIMUM_EVENT] > 0 && (job->segment_count > 0 || job->has_constraints));
    clock->folding =
        clock->recording || clock->search_due || clock->initiated || clock->step % SYNC_STEPS == 0;
}

// Says what the coming step must leave behind. Called again when the host moves the pause.
KERNEL void plan_step(const Job *job, Clock *clock)
{
    double end = next_load_time(clock);
    double next_row = job->duration * (double)clock->rows_recorded / (double)job->row_target;
    clock->recording = clock->last_step || end >= next_row;
    clock->observing =
        clock->recording || end >= clock->pause_time || clock->step + 1 >= clock->pause_step;
}

KERNEL void step_or_pause(const Job *job, Clock *clock)
{
    bool pause = clock->finished || clock->fault != FAULT_NONE || clock->search_due ||
                 clock->initiated || clock->step >= clock->pause_step ||
                 clock->load_time >= clock->pause_time;
    clock->phase = pause ? PHASE_PAUSED : PHASE_STEP;
    plan_step(job, clock);
}

// Goes on to the first field that is stale, if there is one.
KERNEL void solve_or_step(const Job *job, Clock *clock)
{
    if (clock->stale_fields == 0 || clock->fault != FAULT_NONE) {
        step_or_pause(job, clock);
        return;
    }
    clock->field = 0;
    while (!(clock->stale_fields >> clock->field & 1))
        clock->field++;
    clock->phase = PHASE_PREPARE;
}

KERNEL void close_step(const Job *job, Clock *clock, const double maxima[MAXIMA])
{
    (void)maxima;
    if (clock->recording) {
        clock->row_count++;
        clock->rows_recorded++;
        clock->last_row_time = clock->time;
        clock->last_row_load_time = clock->load_time;
    }
    solve_or_step(job, clock);
}

// The eigenvalues of the diffusion matrix over its diagonal lie in [lowest, 2].
KERNEL void open_solve(const Job *job, Clock *clock, const double maxima[MAXIMA])
{
    (void)job;
    double stiffness = fmax(maxima[MAXIMUM_STIFFNESS], 1.0);
    clock->lowest_eigenvalue = 1 / stiffness;
    clock->chebyshev_weight = 1;
    clock->sweep = 0;
    // Enough, by Chebyshev's bound, to gain thirty digits.
    clock->sweep_limit = (int32_t)fmin(100 + 50 * sqrt(stiffness), 1e6);

    clock->solves++;
    clock->phase = PHASE_SWEEP;
}

// The residual at which a solve ends, as a fraction of the tolerance.
#define RESIDUAL_FRACTION 0.25

// The temperature may change by little in one solve, and what a solve leaves undone is lost for
// good. So its residual, in K, must fall to this share of the first, and below this number too.
// Rounding sets a floor, which rises with the stiffness.
#define CONDUCTION_TOLERANCE 1e-3
#define CONDUCTION_ROUNDING 1e-11

KERNEL double wanted_residual(const Job *job, const Clock *clock, double first_residual)
{
    return clock->field == FIELD_TEMPERATURE
               ? fmax(CONDUCTION_TOLERANCE * fmin(first_residual, 1.0),
                      CONDUCTION_ROUNDING / clock->lowest_eigenvalue)
               : RESIDUAL_FRACTION * job->diffusion_tolerance;
}

KERNEL void close_sweep(const Job *job, Clock *clock, const double maxima[MAXIMA])
{
    if (clock->sweep == 0)
        clock->wanted_residual = wanted_residual(job, clock, maxima[MAXIMUM_RESIDUAL]);
    double radius = (2 - clock->lowest_eigenvalue) / (2 + clock->lowest_eigenvalue);
    double last = clock->sweep == 0 ? 2 : clock->chebyshev_weight;
    clock->chebyshev_weight = 1 / (1 - radius * radius * last / 4);
    clock->sweep++;
    clock->sweeps++;
    if (maxima[MAXIMUM_RESIDUAL] <= clock->wanted_residual) {
        clock->phase = PHASE_PUBLISH;
    } else if (clock->sweep >= clock->sweep_limit) {
        clock->fault = FAULT_DIFFUSION;
        clock->phase = PHASE_PAUSED;
    }
}

// Conduction is solved for at least so often in a run, and at least once in so many steps. Where
// that would take far longer than the steps between, it is solved for up to four times less often.
enum { CONDUCTION_SOLVES = 2000, CONDUCTION_STEPS = 32 };

KERNEL void plan_conduction(const Job *job, Clock *clock)
{
    double resolved = job->duration / (CONDUCTION_SOLVES * load_step(clock));
    double steps =
        fmax(fmin(resolved, (double)CONDUCTION_STEPS), fmin(4 * resolved, clock->sweep / 4.0));
    steps = fmax(floor(steps), 1.0);
    clock->conduction_time = clock->load_time;
    clock->conduction_step = clock->step + (int64_t)steps;
    clock->conduction_span = steps * load_step(clock);
}

KERNEL void close_solve(const Job *job, Clock *clock, const double maxima[MAXIMA])
{
    (void)maxima;
    if (clock->field == FIELD_TEMPERATURE)
        plan_conduction(job, clock);
    clock->stale_fields &= ~(1 << clock->field);
    solve_or_step(job, clock);
}
