#include "findings.h"

#include <math.h>
#include <string.h>

#include "../../../host/base/text.h"
#include "../table.h"

// No error is given as less than this, which ringing and the rows of the history can cause.
#define LEAST_ERROR 1e-3
// With local softening, a fracture that moves by more than this share is following the mesh.
#define UNMOVED 0.01

static const char *const LOAD_RESULTS[] = {
    "fracture_displacement", "peak_force",       "displacement_at_peak", "fracture_rotation",
    "peak_moment",           "rotation_at_peak", "crack_length",         "fracture_elongation",
    "proof_stress",          "tensile_strength", "reduction_of_area",    NULL};
// Beside a crack these are singular, so they count only while the body is whole.
static const char *const STATE_RESULTS[] = {"max_plastic_strain", "max_damage",
                                            "max_fracture_indicator", "max_temperature", NULL};
static const char *const DRAWING_RESULTS[] = {"drawing_force",
                                              "drawing_stress",
                                              "axis_damage",
                                              "damage_ratio",
                                              "axis_plastic_strain",
                                              "die_pressure",
                                              "surface_residual_stress",
                                              "surface_temperature",
                                              NULL};
static const char *const EARLIER_PASS_RESULTS[] = {"drawing_force", "axis_damage", NULL};

// `table` has a list for each result, with a value or null for each run.
static void enter(json_t *table, const Runs *runs, int run, const char *key, json_t *value)
{
    if (json_number_value(value) == 0)
        return;
    if (!json_object_get(table, key))
        json_object_set_new(table, key, json_array());
    json_t *values = json_object_get(table, key);
    for (int k = (int)json_array_size(values); k < runs->count; k++)
        json_array_append_new(values, json_null());
    json_array_set(values, (size_t)run, value);
}

static void enter_all(json_t *table, const Runs *runs, int run, const char *prefix,
                      const json_t *object, const char *const *keys)
{
    for (; *keys; keys++) {
        char path[80];
        (void)snprintf(path, sizeof path, "%s%s", prefix, *keys);
        enter(table, runs, run, path, json_object_get(object, *keys));
    }
}

static void enter_drawing(json_t *table, const Runs *runs, int run)
{
    const json_t *passes = json_object_get(runs->summaries[run], "passes");
    enter_all(table, runs, run, "", runs->summaries[run], DRAWING_RESULTS);
    for (size_t pass = 0; pass + 1 < json_array_size(passes); pass++) {
        char prefix[40];
        (void)snprintf(prefix, sizeof prefix, "passes.%zu.", pass);
        enter_all(table, runs, run, prefix, json_array_get(passes, pass), EARLIER_PASS_RESULTS);
    }
}

// Where nothing drives the body, as in an impact, its final size is the result.
static void enter_bounds(json_t *table, const Runs *runs, int run)
{
    const json_t *bounds = json_object_get(runs->summaries[run], "bounds");
    for (size_t axis = 0; axis < json_array_size(bounds); axis++) {
        char path[40];
        (void)snprintf(path, sizeof path, "bounds.%zu.1", axis);
        enter(table, runs, run, path, json_array_get(json_array_get(bounds, axis), 1));
    }
}

static bool has_any(const Runs *runs, const char *key)
{
    bool any = false;
    for (int run = 0; run < runs->count; run++)
        any = any || json_is_number(json_object_get(runs->summaries[run], key));
    return any;
}

static json_t *tabulate(const Runs *runs)
{
    json_t *table = json_object();
    bool broke = has_any(runs, "first_failure_time") || has_any(runs, "fracture_displacement") ||
                 has_any(runs, "fracture_rotation");
    for (int run = 0; run < runs->count; run++) {
        const json_t *summary = runs->summaries[run];
        if (job_failure(summary))
            continue;
        if (json_object_get(summary, "passes")) {
            enter_drawing(table, runs, run);
            continue;
        }
        enter_all(table, runs, run, "", summary, LOAD_RESULTS);
        if (!broke && !has_any(runs, "peak_force") && !has_any(runs, "peak_moment"))
            enter_bounds(table, runs, run);
        if (!broke)
            enter_all(table, runs, run, "", summary, STATE_RESULTS);
    }
    return table;
}

// A specimen whose elements are larger than itself has the same mesh at each refinement.
static bool meshes_differ(const Runs *runs)
{
    bool differ = true;
    for (int run = 1; run < runs->meshes; run++)
        differ =
            differ && json_integer_value(json_object_get(runs->summaries[run], "elements")) >
                          json_integer_value(json_object_get(runs->summaries[run - 1], "elements"));
    return differ;
}

static bool follows_mesh(const Runs *runs, const char *key, const double *values)
{
    return runs->softens_locally && strncmp(key, "fracture_", strlen("fracture_")) == 0 &&
           fabs(values[runs->meshes - 1] / values[0] - 1) > UNMOVED;
}

static void explain(const Runs *runs, const char *key, const double *values, Warnings *warnings)
{
    char list[120] = "";
    bool complete = true;
    for (int run = 0; run < runs->count; run++) {
        char item[32];
        (void)snprintf(item, sizeof item, "%.4g", values[run]);
        complete = complete && !isnan(values[run]);
        if (run < runs->meshes)
            list_append(list, sizeof list, item);
    }
    if (!complete)
        warn(warnings,
             "%s has no error bar, because some of the runs do not give it; see results.csv", key);
    else if (follows_mesh(runs, key, values))
        warn(warnings,
             "%s does not converge (%s), because local damage gathers in one row of elements, "
             "however thin; give the material a nonlocal length or a phase field",
             key, list);
    else if (runs->meshes == 2)
        warn(warnings,
             "%s changes too much between two meshes (%s) to tell whether it converges; try "
             "--meshes 3",
             key, list);
    else
        warn(warnings,
             "%s does not converge on these meshes (%s); verify a finer one, unless the value is "
             "that of a sharp corner or a point load, where it has no limit",
             key, list);
}

static json_t *judge(const Runs *runs, const char *key, json_t *list, Warnings *warnings)
{
    double values[MAX_MESHES + 1] = {0};
    for (int run = 0; run < runs->count; run++) {
        const json_t *value = json_array_get(list, (size_t)run);
        values[run] = json_is_number(value) ? json_number_value(value) : (double)NAN;
    }
    bool slowed = runs->count > runs->meshes;
    Estimate mesh = estimate_for_mesh(values, runs->meshes, runs->ratio);
    Estimate rate = estimate_for_rate(values[0], values[slowed ? runs->meshes : 0], runs->slowdown);
    double limit = values[0] + mesh.correction + rate.correction;
    double error =
        (fabs(limit - values[0]) + mesh.uncertainty + rate.uncertainty) / fabs(limit) + LEAST_ERROR;
    error = meshes_differ(runs) ? error : (double)NAN;
    bool converged = isfinite(error) && mesh.converges && !follows_mesh(runs, key, values);
    if (!converged && meshes_differ(runs))
        explain(runs, key, values, warnings);
    json_t *quantity = json_object();
    json_put_number(quantity, "value", values[0]);
    json_put_number(quantity, "extrapolated", converged ? limit : (double)NAN);
    json_put_number(quantity, "error", error);
    json_object_set_new(quantity, "converged", json_boolean(converged));
    json_put_number(quantity, "mesh_error", -mesh.correction / fabs(limit));
    json_put_number(quantity, "rate_error", slowed ? -rate.correction / fabs(limit) : (double)NAN);
    json_object_set(quantity, "values", list);
    return quantity;
}

json_t *judge_results(const Runs *runs, Warnings *warnings)
{
    if (!meshes_differ(runs))
        warn(warnings, "the mesh is so coarse that refining it added no elements, so no result has "
                       "an error bar; lessen mesh.element_size");
    json_t *table = tabulate(runs);
    json_t *quantities = table ? json_object() : NULL;
    for (void *at = json_object_iter(table); quantities && at;
         at = json_object_iter_next(table, at))
        json_object_set_new(
            quantities, json_object_iter_key(at),
            judge(runs, json_object_iter_key(at), json_object_iter_value(at), warnings));
    json_decref(table);
    return quantities;
}
