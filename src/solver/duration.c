// `duration: auto`. One elastic solve gives the shape in which the model deforms, and so, by
// Rayleigh's quotient, the frequency w of that shape, whether it stretches or bends. The duration
// T is then the shortest that keeps inertia small beside both the peak force and the energy at
// first yield.
#include <stdlib.h>

#include "statics.h"

#define INERTIAL_FORCE_SHARE 1e-3
#define KINETIC_SHARE 8e-3
// The largest second derivative of the smooth amplitude.
#define SMOOTH_ACCELERATION 5.77
// A body that flows under a given load is taken to be no softer than this share of its modulus.
#define SOFTEST_TANGENT 2.5e-3

typedef struct {
    double first_yield; // the amplitude at which it comes
    double strength;    // the force that is reached, over the elastic one
    double tangent;     // the stiffness of the yielded material, over the elastic one
} Response;

// Each element counts by its share of the elastic energy.
static Response estimate_response(const Model *model, const double *mises)
{
    const Job *job = &model->job;
    Response response = {1, 0, 0};
    double total = 0;
    for (int element = 0; element < job->element_count; element++) {
        const Material *material = &job->materials[job->tile_material[element / TILE]];
        double stiffness = 3 * material->solid.shear_modulus;
        double weight = model->volume[element] * square(mises[element]) / stiffness;
        if (model->ordering.mesh_element[element] < 0 || weight == 0)
            continue;
        Yield start = {INFINITY, stiffness};
        Yield end = start;
        if (material->law != LAW_ELASTIC) {
            start = yield_at(&material->solid.hardening, 0);
            end = yield_at(&material->solid.hardening, mises[element] / stiffness);
        }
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
// A linear one has (1/wt)^2, and rings from the start with 1/wT of the elastic force.
static double least_phase(const Case *spec, Response response)
{
    double phase = 0;
    for (int index = 0; index < spec->boundaries.count; index++) {
        const CaseBoundary *boundary = &spec->boundaries.items[index];
        double margin = is_loaded(boundary) ? response.tangent : response.strength;
        if (boundary->amplitude == AMPLITUDE_SMOOTH) {
            phase = fmax(phase, sqrt(SMOOTH_ACCELERATION / (INERTIAL_FORCE_SHARE * margin)));
            phase = fmax(phase, 3 / (sqrt(KINETIC_SHARE) * cbrt(response.first_yield / 10)));
        } else if (boundary->amplitude == AMPLITUDE_LINEAR) {
            phase = fmax(phase, 1 / (3 * INERTIAL_FORCE_SHARE *
                                     (is_loaded(boundary) ? sqrt(margin) : margin)));
            phase = fmax(phase, 1 / (sqrt(KINETIC_SHARE) * response.first_yield));
        }
    }
    return phase;
}

// Two digits make a duration that reads well, and that rounding errors seldom change.
static double round_to_two_digits(double value)
{
    char digits[32];
    (void)snprintf(digits, sizeof digits, "%.1e", value);
    return strtod(digits, NULL);
}

static bool duration_from(Model *model, const Statics *statics, Error *error)
{
    double frequency = sqrt(statics->work / statics->inertia);
    if (!statics->supported || !(frequency * model->stable_step[model->limiting_element] > 1e-7))
        return fail_case(
            model->spec, error, PATH("analysis", "duration"),
            "nothing resists the loading, so there is no quasi-static run for 'auto' to "
            "find; hold the body, or give a time");
    Response response = estimate_response(model, statics->stiffness.mises);
    model->job.duration = round_to_two_digits(least_phase(model->spec, response) / frequency);
    return true;
}

bool choose_duration(Model *model, Error *error)
{
    Statics statics;
    bool ok =
        statics_solve(model, &statics) ? duration_from(model, &statics, error) : fail_memory(error);
    statics_free(&statics);
    return ok;
}
