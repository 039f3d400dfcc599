#include "outcome.h"

#include <string.h>

// Between the start and the end of the steady stretch.
#define FORCE_DRIFT 0.03
#define STRAIN_DRIFT 0.05

// Rows hold means over the time since the row before.
static double mean_force(const History *history, const char *set, double start, double end)
{
    const Series *series = &history->series;
    int column = series_find(series, set, "force_y");
    double impulse = 0;
    double span = 0;
    for (int row = 1; row < series->row_count; row++) {
        double overlap =
            fmin(series_row(series, row)[0], end) - fmax(series_row(series, row - 1)[0], start);
        impulse += fmax(overlap, 0) * series_row(series, row)[column];
        span += fmax(overlap, 0);
    }
    return impulse / span;
}

static bool is_steady(const Simulation *simulation, const Steady *steady)
{
    double middle = (steady->first_time + steady->last_time) / 2;
    double early = mean_force(&simulation->history, "front", steady->first_time, middle);
    double late = mean_force(&simulation->history, "front", middle, steady->last_time);
    return !simulation->model.plan.is_short && steady->samples >= 3 &&
           fabs(late - early) <= FORCE_DRIFT * fabs(late) &&
           fabs(steady->last_strain - steady->first_strain) <=
               STRAIN_DRIFT * steady->last_strain + 1e-3;
}

static void put_pass(json_t *object, const Simulation *simulation, int index)
{
    static const char *const NAMES[AXIS_VALUES] = {"axis_damage", "axis_plastic_strain",
                                                   "axis_triaxiality", "axis_mean_triaxiality"};
    const Case *spec = simulation->model.spec;
    const Pass *pass = &simulation->model.plan.passes[index];
    const Steady *steady = &simulation->drawing.passes[index];
    double force = mean_force(&simulation->history, "front", steady->first_time, steady->last_time);
    double area = spec->geometry == PLANE_STRAIN ? 2 * pass->exit_radius * spec->thickness
                                                 : PI * square(pass->exit_radius);
    json_put_number(object, "exit_diameter", 2 * pass->exit_radius);
    json_put_number(object, "drawing_force", force);
    json_put_number(object, "drawing_stress", force / area);
    json_put_number(
        object, "die_force",
        -mean_force(&simulation->history, pass->name, steady->first_time, steady->last_time));
    for (int k = 0; k < AXIS_VALUES; k++)
        json_put_number(object, NAMES[k], steady->axis[k] / steady->samples);
    const CaseMaterial *material = &spec->materials.items[spec->drawing.wire_material];
    json_put_number(object, "damage_ratio",
                    material->fails ? steady->axis[AXIS_DAMAGE] / steady->samples /
                                          material->kernel.critical_damage
                                    : NAN);
    json_object_set_new(object, "steady", json_boolean(is_steady(simulation, steady)));
}

static void advise_on_pass(const Simulation *simulation, int index, Warnings *warnings)
{
    const DrawingProgress *progress = &simulation->drawing.progress;
    bool cracked = simulation->deletion.losses.failed + simulation->deletion.losses.weakened > 0;
    if (progress->snapped && index == progress->pass)
        warn(warnings,
             "the wire snapped under the pull in pass %d; lessen the reduction, the friction or "
             "the back tension",
             index + 1);
    else if (!is_steady(simulation, &simulation->drawing.passes[index]))
        warn(
            warnings,
            "pass %d reached no steady state, so its values are not free of end effects; %s",
            index + 1,
            cracked
                ? "the wire cracks, and failure.action: none gives the steady values of a whole one"
                : "lengthen the wire in mesh.length, or lower drawing.speed");
}

void summarise_drawing(const Simulation *simulation, json_t *summary, Warnings *warnings)
{
    const DrawingProgress *progress = &simulation->drawing.progress;
    json_t *passes = json_array();
    for (int index = 0; index <= progress->pass; index++) {
        json_t *pass = json_object();
        put_pass(pass, simulation, index);
        json_array_append_new(passes, pass);
        advise_on_pass(simulation, index, warnings);
    }
    put_pass(summary, simulation, progress->pass);
    json_put_number(summary, "drawing_speed", simulation->model.plan.speed);
    json_put_number(summary, "wire_length", simulation->model.plan.length);
    json_object_set_new(summary, "snapped", json_boolean(progress->snapped));
    json_object_set_new(summary, "passes", passes);
}

bool write_profile(const Simulation *simulation, Error *error)
{
    Series series = {0};

    bool ok = true;
    for (int index = 0; ok && index < simulation->model.plan.pass_count; index++)
        ok = steady_profile(&simulation->drawing.passes[index], &simulation->drawing.wire, index,
                            &series);
    ok = (ok || fail_memory(error)) &&
         series_save(&series, simulation->directory, "profile.csv", error);
    series_free(&series);
    return ok;
}
