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
// Under a given load the speed of the body cannot be chosen. There the load rises more slowly while
// the kinetic energy is high.
//
// The limits follow from the job's state at those syncs. The rows of its history only tell when the
// body has broken, and the limits can be lifted.
#include "../../kernels/job/clock.h"
#include "../history/metrics.h"
#include "features.h"
#include "squeezing.h"

// As shares of the peak force: the ringing that is allowed, the most by which the force may rise or
// fall in the time 1/w, and by which it rises at the start of a linear ramp.
#define RINGING_SHARE 0.003
#define FASTEST_CHANGE 0.03
#define FASTEST_START 0.001
// Under a given load: the most kinetic energy over the internal, and the share at which the body is
// taken to have collapsed; the least speed, over the mean one at the full pace; and how much harder
// a load may level off than a grip may brake.
#define LOADED_SHARE 1e-4
#define COLLAPSED_SHARE 0.05
#define SLOWEST_LOADING 0.05
#define LOAD_BRAKING 30.0
// The most kinetic energy, over the plastic work, and the least strain that the work is taken at.
#define NECKING_SHARE 4.5e-5
#define LEAST_STRAIN 0.02
// The share of their travel at fracture that the grips may cover in the time 1/w.
#define FRACTURE_SHARE 0.008
// A brittle crack starts at the peak force, and takes several such times to cross the body.
#define BRITTLE_SHARE 0.0035
// The share of their travel so far that they may cover in that time, once anything has yielded. Its
// square is about the kinetic energy over the elastic.
#define YIELDING_SHARE 0.1
// A fracture is taken to be no more than this many times the present travel away.
#define FURTHEST_FRACTURE 4.0
// A force below this share of its peak has fallen by more than it rings.
#define PAST_PEAK 0.99
// A falling force slows the grips by this factor at most.
#define SLOWEST_IN_FALL 4.0
// Rates are averaged over this many times 1/w.
#define MEMORY 3.0
// Once a notch flows, about twice as much of the body moves as in the elastic shape.
#define GENTLENESS 0.5

// What has been measured up to the last sync. Rates are per unit of time.
typedef struct {
    double time, amplitude, travel;
    double force, peak_force; // as roots of twice the elastic energy
    double damage, strain;    // the greatest in the body
    double work, kinetic;     // the plastic work, and the kinetic energy
    double speed, force_rate, damage_rate;
} Response;

typedef struct {
    Response response;
    int32_t leader; // the condition whose speed is limited, or -1
    double stroke;  // of the leader, in this step; zero if that is a load
    bool necks;     // or may do so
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
    now->kinetic = sums[KINETIC_ENERGY];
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

// A force that rises by the share r in the time 1/w, and levels off over the share k, rings by
// r / (1 + k / r). A hardening curve that bends within a few elastic strains of its start gives
// such a knee. In a later load step, the metal yields again all at once.
static double fastest_rise(const Job *job, int step)
{
    double knee = step > 0 ? 0 : INFINITY;
    for (const Material *own = job->materials; own < job->materials + job->material_count; own++) {
        if (!(own->parts & ANY_PLASTICITY))
            continue;
        double start = monotonic_yield(&own->solid.hardening, 0).stress;
        double strain = start / own->solid.shear_modulus;
        Yield beyond = monotonic_yield(&own->solid.hardening, strain);
        knee = fmin(knee, fmax((beyond.stress - strain * beyond.slope) / start - 1, 0));
    }
    return fmin(RINGING_SHARE * (0.5 + sqrt(0.25 + knee / RINGING_SHARE)), FASTEST_CHANGE);
}

// Up to the limit load, the force is taken to rise as it does in the elastic body, unless it has
// been seen to rise more slowly.
static double ringing_speed(const Response *now, const Timing *timing, double rise)
{
    double elastic = rise * timing->frequency * timing->elastic_stroke;
    if (now->strain == 0)
        return timing->elastic_slope > 0 ? elastic : INFINITY;
    double change = force_change(now, timing);
    double seen = change > 0 ? fmax(elastic, now->speed * rise / change) : INFINITY;
    return fmin(seen, fmax(elastic, YIELDING_SHARE * timing->frequency * now->travel));
}

// Considere's strain, at which the slope of the hardening curve has fallen to the stress.
static double necking_strain(const Hardening *hardening)
{
    double strain = LEAST_STRAIN;
    while (strain < 1 &&
           monotonic_yield(hardening, strain).slope > monotonic_yield(hardening, strain).stress)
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
        double greatest = now->strain * monotonic_yield(hardening, now->strain / 2).stress;
        double gathering = now->work > 0 ? fmax(greatest * volume / now->work, 1) : 1;
        double energy =
            NECKING_SHARE * gathering * strain * monotonic_yield(hardening, strain).stress;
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
    return fall > 0 ? fmin(speed, fmax(speed / SLOWEST_IN_FALL, now->speed * FASTEST_CHANGE / fall))
                    : speed;
}

// What is squeezed, twisted or pressed by a tool does not neck, unless it softens or breaks.
static bool can_neck(const Model *model, int leader)
{
    const CaseBoundary *grip = case_condition(model->spec, leader);
    return can_break(&model->job) ||
           (leader < model->spec->boundaries.count && is_given(grip->displacement) &&
            !squeezes(whole_mesh(model), grip));
}

// Of the load's amplitude. The kinetic energy goes with the square of that speed.
static double load_speed(const Response *now, const Simulation *simulation, const Timing *timing)
{
    const Job *job = &simulation->job;
    double energy = fmax(now->work + square(now->force) / 2, timing->loaded_energy);
    if (now->strain == 0 || !(now->kinetic > 0) || now->kinetic > COLLAPSED_SHARE * energy)
        return INFINITY;
    double speed = simulation->clock.pace * free_speed(job, &simulation->clock);
    return fmax(speed * sqrt(LOADED_SHARE * energy / now->kinetic) /
                    simulation->model->spec->slowdown,
                SLOWEST_LOADING / (end_of_step(job) - job->step_start));
}

static double grip_speed(const Pacing *own, const Simulation *simulation, const Timing *timing)
{
    const Job *job = &simulation->job;
    const Model *model = simulation->model;
    double speed = INFINITY;
    if (job->parts & ANY_PLASTICITY)
        speed = ringing_speed(&own->response, timing, fastest_rise(job, simulation->history.step));
    if (can_break(job))
        speed = fmin(speed, fracture_speed(&own->response, job, timing));
    if (own->necks)
        speed = fmin(speed, necking_speed(&own->response, model) / model->spec->slowdown);
    return speed;
}

// Of the amplitude. No limit is needed far above its greatest speed at the full pace.
static double wanted_speed(const Pacing *own, const Simulation *simulation, const Timing *timing)
{
    const Job *job = &simulation->job;
    double speed = own->watch.broken ? (double)INFINITY
                   : own->stroke > 0 ? grip_speed(own, simulation, timing) / own->stroke
                                     : load_speed(&own->response, simulation, timing);
    return fmin(speed, 8 / (end_of_step(job) - job->step_start));
}

// Back ends round differently. With only eight bits of each decision, they nearly always agree on
// it.
static double coarsely(double value)
{
    int exponent = 0;
    double fraction = frexp(value, &exponent);
    return ldexp(round(256 * fraction) / 256, exponent);
}

// The grips accelerate less hard than the smooth amplitude does at its full pace. While the force
// is falling fast, they may brake with an inertia as large as its change in the time 1/w.
static void steer(const Pacing *own, Simulation *simulation, const Timing *timing)
{
    Clock *clock = &simulation->clock;
    const Job *job = &simulation->job;
    SpeedLimit *limit = &clock->limit;
    double span = SYNC_STEPS * clock->dt;
    double change = (wanted_speed(own, simulation, timing) - limit->speed) *
                    -expm1(-span * timing->frequency / MEMORY);
    double acceleration =
        GENTLENESS * SMOOTH_ACCELERATION / square(end_of_step(job) - job->step_start);
    if (change < 0)
        acceleration *=
            own->stroke > 0
                ? 1 + fmax(-force_change(&own->response, timing) - RINGING_SHARE, 0) / PACED_INERTIA
                : LOAD_BRAKING;
    // By limited_pace, the speed v changes by (v / limit)^5 of what the limit does.
    double share = pow(clock->pace * free_speed(job, clock) / limit->speed, 5);
    change = copysign(fmin(fabs(change), acceleration * span / fmax(share, 1e-6)), change);
    double growth = fmin(fmax(1 + change / limit->speed, 0.25), 2);
    // An acceleration that came all at once would set the body ringing.
    double weight = -expm1(-span * timing->frequency / MEMORY);
    double rate = limit->rate + weight * (log(growth) / span - limit->rate);
    limit->rate = fabs(rate * span) > 1e-5 ? coarsely(rate) : 0;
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
    int motion = leading_motion(simulation->model);
    own->leader = motion >= 0 ? motion : leading_load(simulation->model);
    own->stroke = motion >= 0 ? stroke_of(job, motion) : 0;
    simulation->clock.limit = (SpeedLimit){0};
    if (own->leader < 0 || !(timing.frequency > 0) || (motion >= 0 && !(own->stroke > 0)))
        return;
    own->necks = can_neck(simulation->model, own->leader);
    // The body starts elastic in each step, whatever it did in the last.
    Pacing fresh = *own;
    fresh.response.strain = 0;
    double speed = wanted_speed(&fresh, simulation, &timing);
    int amplitude = job->conditions[own->leader].amplitude;
    if (amplitude == AMPLITUDE_LINEAR && motion >= 0)
        speed = fmin(speed, FASTEST_START * timing.frequency * timing.elastic_stroke / own->stroke);
    simulation->clock.limit = (SpeedLimit){amplitude, coarsely(speed)};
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
    TRANSFER(store, "pacing/necks", own->necks);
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
