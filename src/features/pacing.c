// Lets a run of automatic duration set its own pace. That duration is the shortest in which the
// grips can start and stop gently. At each scheduled sync this feature measures the response, and
// limits their speed V wherever inertia would change it. With w the frequency of the elastic shape:
//
//   ringing    A force that levels off sets the body ringing, by as much as it had been rising in
//              the time 1/w. The root of the elastic energy stands for the force.
//   necking    A neck starts from a slight unevenness, which inertia evens out again. So the
//              density of kinetic energy must be small beside that of plastic work.
//   fracture   A body takes the time 1/w to unload, however fast it breaks, and the grips go on
//              meanwhile. That must be little beside their travel at fracture.
//
// All of it follows from the job's state at those syncs, and not from the rows of its history.
#include "../../kernels/job/clock.h"
#include "../history/metrics.h"
#include "features.h"

// The shares of its peak by which the force may rise, and fall, in the time 1/w.
#define FASTEST_RISE 0.0125
#define FASTEST_FALL 0.02
// The most kinetic energy, over the plastic work, and the least strain that the work is taken at.
#define NECKING_SHARE 4.5e-5
#define LEAST_STRAIN 0.02
// The share of their travel at fracture that the grips may cover in the time 1/w.
#define FRACTURE_SHARE 0.008
// A brittle crack starts at the peak force, and takes several such times to cross the body.
#define BRITTLE_SHARE 0.0035
// The same of their travel so far, once anything has yielded. Its square is about the kinetic
// energy over the elastic.
#define YIELDING_SHARE 0.1
// A fracture is taken to be no more than this many times the present travel away.
#define FURTHEST_FRACTURE 4.0
// A force below this share of its peak has fallen by more than it rings.
#define PAST_PEAK 0.99
// A falling force slows the grips by this factor at most.
#define SLOWEST_IN_FALL 4.0
// Rates are averaged over this many times 1/w.
#define MEMORY 3.0

// What has been measured up to the last sync. Rates are per unit of time.
typedef struct {
    double time, amplitude, travel;
    double force, peak_force; // as roots of twice the elastic energy
    double damage, strain;    // the greatest in the body
    double work;              // plastic
    double speed, force_rate, damage_rate;
} Response;

typedef struct {
    Response response;
    int32_t leader; // the condition whose speed is limited, or -1
    double stroke;  // of the leader, in this step
    BreakWatch watch;
} Pacing;

static bool applies(const Case *spec)
{
    return has_automatic_duration(spec) && !spec->drawing.present;
}

static void measure(Pacing *own, const Simulation *simulation, const Timing *timing)
{
    const Job *job = &simulation->job;
    const Clock *clock = &simulation->clock;
    const double *sums = job->rows + sample_offset(job);
    const double *running = simulation->history.running;
    const Response last = own->response;
    Response *now = &own->response;
    now->time = clock->time;
    now->amplitude = amplitude_at(job, &job->conditions[own->leader], clock->load_time);
    now->travel += (now->amplitude - last.amplitude) * own->stroke;
    now->force = sqrt(2 * fmax(sums[ELASTIC_ENERGY] + sums[BENDING_ENERGY], 0));
    now->peak_force = fmax(now->peak_force, now->force);
    now->damage = fmax(sums[MAX_DAMAGE], running[MAX_DAMAGE]);
    now->strain = fmax(sums[MAX_PLASTIC_STRAIN], running[MAX_PLASTIC_STRAIN]);
    now->work =
        running[PLASTIC_WORK] + (clock->last_row_time == clock->time ? 0 : sums[PLASTIC_WORK]);

    double span = now->time - last.time;
    double weight = -expm1(-span * timing->frequency / MEMORY);
    now->speed += weight * ((now->travel - last.travel) / span - last.speed);
    now->force_rate += weight * ((now->force - last.force) / span - last.force_rate);
    now->damage_rate += weight * ((now->damage - last.damage) / span - last.damage_rate);
}

// The share of the peak force by which it changes in the time 1/w.
static double force_change(const Response *now, const Timing *timing)
{
    double peak = fmax(now->peak_force, timing->elastic_slope * timing->elastic_stroke);
    return peak > 0 ? now->force_rate / (timing->frequency * peak) : 0;
}

// Up to the limit load, the force is taken to rise as it does in the elastic body, unless it has
// been seen to rise more slowly.
static double ringing_speed(const Response *now, const Timing *timing)
{
    double elastic = FASTEST_RISE * timing->frequency * timing->elastic_stroke;
    if (now->strain == 0)
        return timing->elastic_slope > 0 ? elastic : INFINITY;
    double change = force_change(now, timing);
    double seen = change > 0 ? fmax(elastic, now->speed * FASTEST_RISE / change) : INFINITY;
    return fmin(seen, fmax(elastic, YIELDING_SHARE * timing->frequency * now->travel));
}

// Considere's strain, at which the slope of the hardening curve has fallen to the stress.
static double necking_strain(const Hardening *hardening)
{
    double strain = LEAST_STRAIN;
    while (strain < 1 && yield_at(hardening, strain).slope > yield_at(hardening, strain).stress)
        strain *= 1.1;
    return strain;
}

// Flow that has gathered in a small part of the body is no longer in doubt, so the bound eases by
// the greatest density of plastic work over its mean.
static double necking_speed(const Response *now, const Model *model)
{
    double speed = INFINITY;
    for (int k = 0; k < model->spec->materials.count; k++) {
        const Material *own = &model->job.materials[k];
        if (!(own->parts & ANY_PLASTICITY))
            continue;
        const Hardening *hardening = &own->solid.hardening;
        double strain = fmax(now->strain, necking_strain(hardening));
        double volume = model->mass / model->spec->materials.items[k].density;
        double greatest = now->strain * yield_at(hardening, now->strain / 2).stress;
        double gathering = now->work > 0 ? fmax(greatest * volume / now->work, 1) : 1;
        double energy = NECKING_SHARE * gathering * strain * yield_at(hardening, strain).stress;
        speed = fmin(speed, sqrt(2 * energy * volume / (model->mass + model->added_mass)));
    }
    return speed;
}

// The damage at which the first of the materials breaks. Zero if one can break with no warning.
static double breaking_damage(const Job *job)
{
    double least = 1;
    for (const Material *own = job->materials; own < job->materials + job->material_count; own++) {
        bool sudden =
            own->parts & PART_PRINCIPAL ||
            (own->parts & PART_PHASE_FIELD && own->phase_field.functional == FUNCTIONAL_AT1);
        least = fmin(least, sudden ? 0 : own->critical_damage);
    }
    return least;
}

// Damage is extrapolated to its critical value. Past the peak force, fracture may come at any time.
static double travel_at_fracture(const Response *now, const Job *job, const Timing *timing)
{
    double least = job->parts & ANY_PLASTICITY ? timing->elastic_stroke : timing->first_yield;
    double left = breaking_damage(job) - now->damage;
    if (left <= 0 || now->force < PAST_PEAK * now->peak_force)
        return fmax(now->travel, least);
    double ahead = now->damage_rate > 0 ? left * now->speed / now->damage_rate : (double)INFINITY;
    return fmin(fmax(now->travel + ahead, least), FURTHEST_FRACTURE * fmax(now->travel, least));
}

static double fracture_speed(const Response *now, const Job *job, const Timing *timing)
{
    double share = job->parts & ANY_PLASTICITY ? FRACTURE_SHARE : BRITTLE_SHARE;
    double speed = share * timing->frequency * travel_at_fracture(now, job, timing);
    double fall = -force_change(now, timing);
    return fall > 0 ? fmin(speed, fmax(speed / SLOWEST_IN_FALL, now->speed * FASTEST_FALL / fall))
                    : speed;
}

// Of the amplitude. What tools press on is not expected to neck, unless it can break too.
static double wanted_speed(const Pacing *own, const Simulation *simulation, const Timing *timing)
{
    const Job *job = &simulation->job;
    const Model *model = simulation->model;
    double speed = INFINITY;
    if (job->parts & ANY_PLASTICITY)
        speed = ringing_speed(&own->response, timing);
    if (can_break(job))
        speed = fmin(speed, fracture_speed(&own->response, job, timing));
    if (can_break(job) || own->leader < model->spec->boundaries.count)
        speed = fmin(speed, necking_speed(&own->response, model) / model->spec->slowdown);
    double span = end_of_step(job) - job->step_start;
    return fmin(own->watch.broken ? INFINITY : speed / own->stroke, 8 / span);
}

// Back ends round differently. With only four bits of each decision, they nearly always agree on
// it.
static double coarsely(double value)
{
    int exponent = 0;
    double fraction = frexp(value, &exponent);
    return ldexp(round(16 * fraction) / 16, exponent);
}

// The grips accelerate no harder than the smooth amplitude does at its full pace. While the force
// is falling fast, they may brake with an inertia as large as its change in the time 1/w.
static void steer(const Pacing *own, Simulation *simulation, const Timing *timing)
{
    Clock *clock = &simulation->clock;
    const Job *job = &simulation->job;
    SpeedLimit *limit = &clock->limit;
    double span = SYNC_STEPS * clock->dt;
    double change = (wanted_speed(own, simulation, timing) - limit->speed) *
                    -expm1(-span * timing->frequency / MEMORY);
    double acceleration = SMOOTH_ACCELERATION / square(end_of_step(job) - job->step_start);
    if (change < 0)
        acceleration *= 1 + fmax(-force_change(&own->response, timing), 0) / PACED_INERTIA;
    // By limited_pace, the speed v changes by (v / limit)^5 of what the limit does.
    double share = pow(clock->pace * free_speed(job, clock) / limit->speed, 5);
    change = copysign(fmin(fabs(change), acceleration * span / fmax(share, 1e-6)), change);
    double growth = fmin(fmax(1 + change / limit->speed, 0.25), 2);
    limit->rate = fabs(growth - 1) > 1e-5 ? coarsely(log(growth) / span) : 0;
}

// analysis.slowdown acts as if the body were that much slower to respond.
static Timing slowed_timing(const Simulation *simulation)
{
    Timing timing = simulation->timing;
    timing.frequency /= simulation->model->spec->slowdown;
    return timing;
}

static void begin_step(void *state, Simulation *simulation)
{
    Pacing *own = state;
    const Timing timing = slowed_timing(simulation);
    const Job *job = &simulation->job;
    Response *now = &own->response;
    now->travel += (1 - now->amplitude) * own->stroke;
    now->time = simulation->clock.time;
    now->amplitude = now->speed = now->force_rate = now->damage_rate = 0;
    own->leader = timing.frequency > 0 ? leading_condition(simulation->model) : -1;
    own->stroke = own->leader >= 0 ? stroke_of(job, own->leader) : 0;
    simulation->clock.limit = (SpeedLimit){0};
    if (!(own->stroke > 0))
        return;
    // The body starts elastic in each step, whatever it did in the last.
    Pacing fresh = *own;
    fresh.response.strain = 0;
    simulation->clock.limit = (SpeedLimit){job->conditions[own->leader].amplitude,
                                           coarsely(wanted_speed(&fresh, simulation, &timing))};
}

static bool on_sync(void *state, Simulation *simulation, Error *error)
{
    (void)error;
    Pacing *own = state;
    const Clock *clock = &simulation->clock;
    if (simulation->ending != RUNNING)
        return true;
    if (clock->load_time > 0 && clock->load_time == simulation->job.step_start) {
        begin_step(own, simulation);
    } else if (is_sampled(clock, clock->step)) {
        const Timing timing = slowed_timing(simulation);
        measure(own, simulation, &timing);
        watch_for_break(&own->watch, &simulation->history);
        steer(own, simulation, &timing);
    }
    return true;
}

static bool transfer(void *state, Simulation *simulation, Store *store, Error *error)
{
    (void)error;
    Pacing *own = state;
    SpeedLimit *limit = &simulation->clock.limit;
#define TRANSFER_MEASURED(name) TRANSFER(store, "pacing/" #name, own->response.name)
    TRANSFER_MEASURED(time);
    TRANSFER_MEASURED(amplitude);
    TRANSFER_MEASURED(travel);
    TRANSFER_MEASURED(force);
    TRANSFER_MEASURED(peak_force);
    TRANSFER_MEASURED(damage);
    TRANSFER_MEASURED(strain);
    TRANSFER_MEASURED(work);
    TRANSFER_MEASURED(speed);
    TRANSFER_MEASURED(force_rate);
    TRANSFER_MEASURED(damage_rate);
    TRANSFER(store, "pacing/leader", own->leader);
    TRANSFER(store, "pacing/stroke", own->stroke);
    TRANSFER(store, "pacing/limit/amplitude", limit->amplitude);
    TRANSFER(store, "pacing/limit/speed", limit->speed);
    TRANSFER(store, "pacing/limit/rate", limit->rate);
    if (limit->speed > 0 && (own->leader < 0 || own->leader >= simulation->job.condition_count))
        store_refuse(store, "pacing/leader");
    transfer_break_watch(&own->watch, &simulation->history, store, "pacing");
    return true;
}

const Feature PACING_FEATURE = {.size = sizeof(Pacing),
                                .applies = applies,
                                .begin = begin_step,
                                .on_sync = on_sync,
                                .transfer = transfer};
