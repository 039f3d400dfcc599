// Sets the rate of the damping, whose drag on a node is rate x mass x velocity.
//
// The automatic rate acts in a step of automatic duration T, once the body has broken or from the
// second step on. A body that follows an amplitude a(s) to the displacement u feels the drag
// rate x m u a'(s) / T. The rate K / (T a') keeps that at K m u / T^2, near the inertia that the
// duration allows anyway, and grows as the loading comes to rest.
#include "../../kernels/job/pace.h"
#include "../history/metrics.h"
#include "features.h"

#define DRAG_FACTOR 8.0
// Times T. A higher rate would make the slowest mode creep.
#define HIGHEST_RATE 100.0

typedef struct {
    bool allowed; // a run of a release without damping goes on without it
    BreakWatch watch;
} Damping;

static bool applies(const Case *spec)
{
    return spec->damping > 0 ||
           (isnan(spec->damping) && has_automatic_duration(spec) && !spec->drawing.present);
}

static bool open_damping(void *state, Simulation *simulation, Store *checkpoint, Error *error)
{
    (void)error;
    ((Damping *)state)->allowed = !checkpoint;
    simulation->clock.damping_rate = fmax(simulation->model->spec->damping, 0);
    return true;
}

// The largest a'(s) of any condition, up to the next scheduled sync.
static double amplitude_slope(const Job *job, const Clock *clock)
{
    double span = SYNC_STEPS * load_step(clock);
    double rise = 0;
    for (const Condition *condition = job->conditions;
         condition < job->conditions + job->condition_count; condition++)
        rise = fmax(rise, fabs(amplitude_at(job, condition, clock->load_time + span) -
                               amplitude_at(job, condition, clock->load_time)));
    double s = step_fraction(job, clock->load_time);
    double share = step_fraction(job, clock->load_time + span) - s;
    for (int k = 0; k < job->interface_count; k++)
        rise = job->interfaces[k].status == CONTACT_FADING
                   ? fmax(rise, smooth_step(s + share) - smooth_step(s))
                   : rise;
    return rise / share;
}

static bool on_sync(void *state, Simulation *simulation, Error *error)
{
    (void)error;
    Damping *own = state;
    const Case *spec = simulation->model->spec;
    const Job *job = &simulation->job;
    Clock *clock = &simulation->clock;
    if (!isnan(spec->damping) || !own->allowed ||
        !(is_scheduled_sync(simulation) || clock->load_time == job->step_start))
        return true;
    watch_for_break(&own->watch, &simulation->history);
    int step = simulation->history.step;
    bool acts = (own->watch.broken || step > 0) &&
                (spec->steps.count == 0 || isnan(spec->steps.items[step].duration));
    clock->damping_rate = acts ? fmin(DRAG_FACTOR / amplitude_slope(job, clock), HIGHEST_RATE) /
                                     (end_of_step(job) - job->step_start)
                               : 0;
    return true;
}

static bool transfer(void *state, Simulation *simulation, Store *store, Error *error)
{
    (void)error;
    Damping *own = state;
    TRANSFER(store, "damping/rate", simulation->clock.damping_rate);
    TRANSFER(store, "damping/allowed", own->allowed);
    transfer_break_watch(&own->watch, &simulation->history, store, "damping");
    return true;
}

const Feature DAMPING_FEATURE = {.size = sizeof(Damping),
                                 .applies = applies,
                                 .open = open_damping,
                                 .on_sync = on_sync,
                                 .transfer = transfer};
