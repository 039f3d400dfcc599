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

static bool is_steady(const Drawing *drawing, const Simulation *simulation, const Steady *steady)
{
    double middle = (steady->first_time + steady->last_time) / 2;
    double early = mean_force(&simulation->history, "front", steady->first_time, middle);
    double late = mean_force(&simulation->history, "front", middle, steady->last_time);
    return !drawing->plan.is_short && steady->samples >= 3 &&
           fabs(late - early) <= FORCE_DRIFT * fabs(late) &&
           fabs(steady->last_strain - steady->first_strain) <=
               STRAIN_DRIFT * steady->last_strain + 1e-3;
}

static void put_pass(json_t *object, const Drawing *drawing, const Simulation *simulation,
                     int index)
{
    static const char *const NAMES[AXIS_VALUES] = {"axis_damage", "axis_plastic_strain",
                                                   "axis_triaxiality", "axis_mean_triaxiality"};
    const Case *spec = simulation->model->spec;
    const Pass *pass = &drawing->plan.passes[index];
    const Steady *steady = &drawing->passes[index];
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
    const Material *material = &spec->materials.items[spec->drawing.wire_material].kernel;
    double critical = isfinite(material->critical_damage) ? material->critical_damage
                      : material->parts & PART_CRITERION  ? 1
                                                          : NAN;
    json_put_number(object, "damage_ratio", steady->axis[AXIS_DAMAGE] / steady->samples / critical);
    json_object_set_new(object, "steady", json_boolean(is_steady(drawing, simulation, steady)));
}

static void advise_on_pass(const Drawing *drawing, const Simulation *simulation, int index,
                           Warnings *warnings)
{
    const DrawingProgress *progress = &drawing->progress;
    bool cracked = simulation->losses.failed + simulation->losses.weakened > 0;
    if (progress->snapped && index == progress->pass)
        warn(warnings,
             "the wire snapped under the pull in pass %d; lessen the reduction, the friction or "
             "the back tension",
             index + 1);
    else if (!is_steady(drawing, simulation, &drawing->passes[index]))
        warn(
            warnings,
            "pass %d reached no steady state, so its values are not free of end effects; %s",
            index + 1,
            cracked
                ? "the wire cracks, and failure.action: none gives the steady values of a whole one"
                : "lengthen the wire in mesh.length, or lower drawing.speed");
}

// A drawn wire moves as a whole from the start, and its force falls between dies. So these metrics
// take the place of those of a specimen.
static void put_metrics(json_t *summary, const History *history, bool snapped)
{
    int last = history->series.row_count - 1;
    if (last < 0)
        return;
    LoadPoint peak = history_load(history, 0);
    for (int row = 1; row <= last; row++)
        peak = history_load(history, row).force > peak.force ? history_load(history, row) : peak;
    json_put_number(summary, "peak_force", peak.force);
    json_put_number(summary, "displacement_at_peak", peak.displacement);
    json_put_number(summary, "fracture_displacement",
                    snapped ? history_load(history, last).displacement : NAN);
    json_put_number(summary, "kinetic_ratio",
                    history_total(history, last, TOTAL_KINETIC) /
                        history_total(history, last, TOTAL_INTERNAL));
}

void summarise_drawing(const void *state, const Simulation *simulation, json_t *summary,
                       Warnings *warnings)
{
    const Drawing *drawing = state;
    const DrawingProgress *progress = &drawing->progress;
    put_metrics(summary, &simulation->history, progress->snapped);
    json_t *passes = json_array();
    for (int index = 0; index <= progress->pass; index++) {
        json_t *pass = json_object();
        put_pass(pass, drawing, simulation, index);
        json_array_append_new(passes, pass);
        advise_on_pass(drawing, simulation, index, warnings);
    }
    put_pass(summary, drawing, simulation, progress->pass);
    json_put_number(summary, "drawing_speed", drawing->plan.speed);
    json_put_number(summary, "wire_length", drawing->plan.length);
    json_object_set_new(summary, "snapped", json_boolean(progress->snapped));
    json_object_set_new(summary, "passes", passes);
}

bool write_profile(const void *state, const char *directory, Error *error)
{
    const Drawing *drawing = state;
    Series series = {0};
    bool ok = true;
    for (int index = 0; ok && index < drawing->plan.pass_count; index++)
        ok = steady_profile(&drawing->passes[index], &drawing->wire, index, &series);
    ok = (ok || fail_memory(error)) && series_save(&series, directory, "profile.csv", error);
    series_free(&series);
    return ok;
}
