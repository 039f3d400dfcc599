// `duration: auto`. One elastic solve gives the shape in which the model deforms, and so, by
// Rayleigh's quotient, the frequency w of that shape, whether it stretches or bends. The duration
// T is then the shortest that keeps inertia small beside both the peak force and the energy at
// first yield, and that keeps the body from ringing when a notch begins to flow.
#include "duration.h"

#include <stdlib.h>

#include "../../host/mesh/geometry.h"
#include "statics.h"

#define INERTIAL_FORCE_SHARE 1e-3
#define KINETIC_SHARE 8e-3
#define CONTACT_CROSSINGS 200
#define BENDING_CROSSINGS 25
#define THERMAL_CROSSINGS 100
#define MOST_THERMAL_CROSSINGS 2e4
#define RINGING_SHARE 4e-3
// Ringing may lengthen a run by this factor at most, since a sharp notch misleads its estimate.
#define LONGEST_FOR_RINGING 5
// These two shape the knee from the notch's share of the energy. They are fitted to ten bars.
#define KNEE_WIDTH 0.12
#define KNEE_SIZE 10
// The largest second derivative of the smooth amplitude.
#define SMOOTH_ACCELERATION 5.77
// A body that flows under a given load is taken to be no softer than this share of its modulus.
#define SOFTEST_TANGENT 2.5e-3
// A longer run would take days, and nearly always comes from a slip in units.
#define MAX_STEPS 1e10

typedef struct {
    double first_yield; // the amplitude at which it comes
    double strength;    // the force that is reached, over the elastic one
    double tangent;     // the stiffness of the yielded material, over the elastic one
} Response;

// The peak stress of a bar with a phase field, were it elastic.
static double phase_field_strength(const Material *material)
{
    const PhaseField *field = &material->phase_field;
    if (!(material->parts & PART_PHASE_FIELD))
        return INFINITY;
    double energy = field->toughness / (field->length * field->elastic_weight);
    return sqrt((field->functional == FUNCTIONAL_AT1 ? 3.0 / 8 : 27.0 / 256) * energy *
                young_modulus(&material->solid));
}

// Each element counts by its share of the elastic energy.
static Response estimate_response(const Model *model, const double *mises)
{
    const Job *job = &model->job;
    Response response = {1, 0, 0};
    double total = 0;
    for (int element = 0; element < job->element_count; element++) {
        const Material *material = element_material(job, element);
        double stiffness = 3 * material->solid.shear_modulus;
        double weight = model->volume[element] * square(mises[element]) / stiffness;
        if (model->ordering.mesh_element[element] < 0 || weight == 0)
            continue;
        Yield start = {INFINITY, stiffness};
        Yield end = start;
        if (material->parts & ANY_PLASTICITY) {
            start = yield_at(&material->solid.hardening, 0);
            end = yield_at(&material->solid.hardening, mises[element] / stiffness);
        }
        end.stress = fmin(end.stress, phase_field_strength(material));
        start.stress = fmin(start.stress, end.stress);
        total += weight;
        response.first_yield = fmin(response.first_yield, start.stress / mises[element]);
        response.strength += weight * fmax(mises[element] / end.stress, 1);
        response.tangent += weight / (mises[element] > start.stress
                                          ? fmin(fmax(end.slope / stiffness, SOFTEST_TANGENT), 1)
                                          : 1);
    }
    response.strength = total > 0 ? total / response.strength : 1;
    response.tangent = total > 0 ? total / response.tangent : 1;
    return response;
}

// The least w T. A smooth ramp starts as 10 (t/T)^3, so kinetic over strain energy is (3/wt)^2.
// An accelerating one has (2/wt)^2. A linear one has (1/wt)^2, and rings from the start with 1/wT
// of the elastic force.
static double least_phase(const Case *spec, Response response)
{
    double phase = 0;
    for (int index = 0; index < spec->boundaries.count; index++) {
        const CaseBoundary *boundary = &spec->boundaries.items[index];
        double margin = is_loaded(boundary) ? response.tangent : response.strength;
        if (boundary->amplitude == AMPLITUDE_SMOOTH) {
            phase = fmax(phase, sqrt(SMOOTH_ACCELERATION / (INERTIAL_FORCE_SHARE * margin)));
            phase = fmax(phase, 3 / (sqrt(KINETIC_SHARE) * cbrt(response.first_yield / 10)));
        } else if (boundary->amplitude == AMPLITUDE_ACCELERATING) {
            phase = fmax(phase, sqrt(2 / (INERTIAL_FORCE_SHARE * margin)));
            phase = fmax(phase, 2 / sqrt(KINETIC_SHARE * response.first_yield));
        } else if (boundary->amplitude == AMPLITUDE_LINEAR) {
            phase = fmax(phase, 1 / (3 * INERTIAL_FORCE_SHARE *
                                     (is_loaded(boundary) ? sqrt(margin) : margin)));
            phase = fmax(phase, 1 / (sqrt(KINETIC_SHARE) * response.first_yield));
        }
    }
    return phase;
}

// Where a notch reaches its limit load, the rest of the body must stop stretching.
typedef struct {
    double amplitude; // at which that comes
    double width;     // of the knee in the force curve, over that amplitude
    double size;      // the share of the peak force that takes part
} Knee;

// The moments of stress over yield stress tell how high the notch's stress is, and which share
// of the elastic energy it holds. A hardening curve that bends early rounds the knee.
static Knee estimate_knee(const Model *model, const double *mises)
{
    const Job *job = &model->job;
    double second = 0;
    double fourth = 0;
    double sixth = 0;
    double early = 0;
    double late = 0;
    for (int element = 0; element < job->element_count; element++) {
        const Material *material = element_material(job, element);
        if (model->ordering.mesh_element[element] < 0 || !(material->parts & ANY_PLASTICITY))
            continue;
        const Hardening *hardening = &material->solid.hardening;
        double start = yield_at(hardening, 0).stress;
        double compliance = 1 / (3 * material->solid.shear_modulus);
        double ratio = square(mises[element] / start);
        double weight = model->volume[element] * square(ratio);
        second += model->volume[element] * ratio;
        fourth += weight;
        sixth += weight * ratio;
        Yield beyond = yield_at(hardening, 3 * start * compliance);
        early += weight * (beyond.stress / start - 3 * compliance * beyond.slope);
        late += weight * yield_at(hardening, mises[element] * compliance).stress / start;
    }
    if (!(sixth > fourth))
        return (Knee){1, 1, 0};
    double share = square(fourth) / (second * sixth);
    return (Knee){sqrt(fourth / sixth),
                  KNEE_WIDTH * share * (1 - share) + fmax(early / fourth - 1, 0),
                  fmin(0.25 + KNEE_SIZE * (1 - share), 1) * fourth / late};
}

// A kink in a force that rises at the relative rate r rings with r / w of it, and a knee of the
// relative width k with 1 / (1 + k w / r) of that.
static double ringing_phase(const Case *spec, Knee knee)
{
    double s = 0;
    while (s * s * s * (10 + s * (6 * s - 15)) < knee.amplitude && s < 1)
        s += 1e-3;
    double rate = 30 * square(s * (1 - s)) / knee.amplitude;
    for (int index = 0; index < spec->boundaries.count; index++)
        if (spec->boundaries.items[index].amplitude == AMPLITUDE_ACCELERATING)
            rate = 2 / sqrt(knee.amplitude);
    double demand = knee.size / RINGING_SHARE;
    return rate * 2 * demand / (1 + sqrt(1 + 4 * knee.width * demand));
}

// Two digits make a duration that reads well, and that rounding errors seldom change.
static double rounded_duration(const Model *model, double value)
{
    char digits[32];
    (void)snprintf(digits, sizeof digits, "%.1e", value);
    return strtod(digits, NULL) * model->spec->slowdown;
}

static bool duration_from(const Model *model, const Statics *statics, double *duration,
                          Error *error)
{
    double frequency = sqrt(statics->work / statics->inertia);
    if (!statics->supported || !(frequency * first_stable_step(model) > 1e-7))
        return fail_case(
            model->spec, error, PATH("analysis", "duration"),
            "nothing resists the loading, so there is no quasi-static run for 'auto' to "
            "find; hold the body, or give a time");
    // Mass that is added to a notch hardly moves in the elastic shape, but does once the notch
    // flows.
    if (model->spec->scales_mass && !isnan(model->spec->added_mass))
        frequency /= sqrt(1 + model->added_mass / model->mass);
    Response response = estimate_response(model, statics->stiffness.mises);
    double phase = least_phase(model->spec, response);
    double ringing = ringing_phase(model->spec, estimate_knee(model, statics->stiffness.mises));
    *duration = rounded_duration(model, fmax(phase, fmin(ringing, LONGEST_FOR_RINGING * phase)) /
                                            frequency);
    return true;
}

bool has_static_shape(const Model *model)
{
    bool driven = false;
    for (int k = 0; k < case_condition_count(model->spec); k++)
        driven = driven || is_driven(case_condition(model->spec, k));
    return driven && model->job.interface_count == 0 && !model->job.has_constraints;
}

bool duration_from_statics(const Model *model, Job *job, Error *error)
{
    Statics statics;
    bool ok = statics_solve(model, job, &statics)
                  ? duration_from(model, &statics, &job->duration, error)
                  : fail_memory(error);
    statics_free(&statics);
    return ok;
}

// The static solve knows no contact, so a wave's time across the mesh stands in for its frequency.
// A slender body bends, and its period is longer by its length over its thickness.
double duration_with_contact(const Model *model)
{
    double slowness = 0;
    for (int k = 0; k < model->spec->materials.count; k++) {
        const Material *material = &model->job.materials[k];
        if (!model->spec->materials.items[k].rigid)
            slowness = fmax(slowness, sqrt(material->density / young_modulus(&material->solid)));
    }
    double scaling = isnan(model->spec->mass_factor) && model->spec->scales_mass
                         ? 1 + model->added_mass / model->mass
                         : 1;
    Box box = mesh_bounds(&model->mesh);
    double length = box_diagonal(box);
    double span = model->job.geometry == AXISYMMETRIC ? 2 * box.high[0] : length;
    double crossings = CONTACT_CROSSINGS;
    for (int axis = model->job.geometry == AXISYMMETRIC; axis < model->mesh.dimension; axis++)
        crossings = fmax(crossings, BENDING_CROSSINGS * span / (box.high[axis] - box.low[axis]));
    return rounded_duration(model, crossings * length * slowness * sqrt(scaling));
}

// Heat crosses the thinnest way through the body, L, in the real time t = rho c L^2 / k, or slower
// behind a film. The run must give that time to a good many waves.
double duration_for_expansion(const Model *model, double real_duration)
{
    const Job *job = &model->job;
    Box box = mesh_bounds(&model->mesh);
    double thinnest = INFINITY;
    for (int axis = 0; axis < model->mesh.dimension; axis++)
        thinnest = fmin(thinnest, box.high[axis] - box.low[axis]);
    double coefficient = 0;
    for (const Condition *own = job->conditions; own < job->conditions + job->condition_count;
         own++)
        coefficient = fmax(coefficient, own->holds_temperature ? INFINITY : own->film);
    for (const Interface *own = job->interfaces; own < job->interfaces + job->interface_count;
         own++)
        coefficient = fmax(coefficient, own->temperature_rise != 0 ? own->conductance : 0);
    double duration = 0;
    for (const Material *own = job->materials; own < job->materials + job->material_count; own++) {
        double response = own->thermal.capacity * thinnest *
                          (thinnest / own->thermal.conductivity + 1 / coefficient);
        double crossing = box_diagonal(box) * sqrt(own->density / young_modulus(&own->solid));
        if (own->parts & PART_EXPANSION && real_duration > 0)
            duration = fmax(duration, crossing * fmin(THERMAL_CROSSINGS * real_duration / response,
                                                      MOST_THERMAL_CROSSINGS));
    }
    return rounded_duration(model, duration);
}

bool check_step_count(const Model *model, double duration, Error *error)
{
    double step = first_stable_step(model);
    return duration / step <= MAX_STEPS ||
           fail_case(model->spec, error, PATH("analysis", "duration"),
                     "this would take %.2g steps of %.3g s; check the units, or use mass_scaling",
                     duration / step, step);
}
