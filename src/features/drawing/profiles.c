// The curves of each pass: against the radius in profile.csv, and with the die in the report.
#include "outcome.h"

static const char *const COLUMNS[] = {"radius",
                                      "plastic_strain",
                                      "damage",
                                      "residual_stress",
                                      "residual_radial_stress",
                                      "residual_hoop_stress",
                                      "pass",
                                      "temperature"};
enum { PASS_COLUMN = PROFILE_VALUES, TEMPERATURE_COLUMN };

static bool add_pass(const Drawing *drawing, int index, Series *series)
{
    const Steady *steady = &drawing->passes[index];
    const Material *material = wire_material(&drawing->plan.spec);
    while (series->column_count < TEMPERATURE_COLUMN + ((material->parts & PART_HEATING) != 0))
        if (!series_add_column(series, NULL, COLUMNS[series->column_count]))
            return false;
    for (int k = 0; steady->samples > 0 && k < drawing->wire.ray_count; k++) {
        double *row = series_add_row(series);
        if (!row)
            return false;
        for (int i = 0; i < PROFILE_VALUES; i++)
            row[i] = steady->profile[k][i] / steady->samples;
        row[PASS_COLUMN] = index + 1;
        if (series->column_count > TEMPERATURE_COLUMN)
            row[TEMPERATURE_COLUMN] =
                material->thermal.initial_temperature +
                steady->exit_rises[k] / steady->trends[TREND_SURFACE_RISE].count;
    }
    return true;
}

bool write_profile(const void *state, const Simulation *simulation, const char *directory,
                   Error *error)
{
    (void)simulation;
    const Drawing *drawing = state;
    Series series = {0};
    bool ok = true;
    for (int index = 0; ok && index < drawing->plan.pass_count; index++)
        ok = add_pass(drawing, index, &series);
    ok = (ok || fail_memory(error)) && series_save(&series, directory, "profile.csv", error);
    series_free(&series);
    return ok;
}

static json_t *profile_json(const Drawing *drawing, int index)
{
    Series series = {0};
    json_t *json = json_object();
    bool ok = add_pass(drawing, index, &series) && series.row_count > 0;
    for (int k = 0; ok && k < series.column_count; k++)
        json_object_set_new(
            json, COLUMNS[k],
            json_numbers(series.values + k, series.row_count, (size_t)series.column_count, 0));
    series_free(&series);
    return json;
}

// Heights are from the die's entry.
static json_t *die_json(const Pass *pass, const Steady *steady)
{
    double bins[PRESSURE_BINS][2];
    for (int bin = 0; bin < PRESSURE_BINS; bin++) {
        bins[bin][0] = bin_height(pass, bin);
        bins[bin][1] = bin_pressure(steady, bin);
    }
    const Table *profile = &pass->profile;
    return json_pack("{so so so so}", "y",
                     json_numbers(profile->points, profile->count, 2, -pass->entry), "radius",
                     json_numbers(profile->points + 1, profile->count, 2, 0), "pressure_y",
                     json_numbers(bins[0], PRESSURE_BINS, 2, -pass->entry), "pressure",
                     json_numbers(bins[0] + 1, PRESSURE_BINS, 2, 0));
}

void illustrate_drawing(const void *state, const Simulation *simulation, json_t *report)
{
    (void)simulation;
    const Drawing *drawing = state;
    json_t *passes = json_array();
    for (int index = 0; index <= drawing->progress.pass; index++) {
        const Pass *pass = &drawing->plan.passes[index];
        json_array_append_new(passes, json_pack("{so so so}", "die",
                                                die_json(pass, &drawing->passes[index]), "wire",
                                                picture_json(&drawing->pictures[index], pass),
                                                "profile", profile_json(drawing, index)));
    }
    json_object_set_new(report, "passes", passes);
}
