#include "fit.h"

#include <stdlib.h>
#include <string.h>

#include "../../run/summary.h"

// A nudge of this share of a range that changes no residual by the second hardly matters.
#define NUDGE 0.1
#define SLIGHTEST_EFFECT 5e-4

Subset subset_of(const Trials *trials, bool of_criterion)
{
    Subset subset = {0};
    for (int k = 0; k < parameter_count(trials); k++)
        if (trials->of_criterion[k] == of_criterion)
            subset.indices[subset.count++] = k;
    return subset;
}

void fill_shares(const Fit *fit, const Subset *subset, const double *point, double *shares)
{
    memmove(shares, fit->shares, sizeof(double) * (size_t)parameter_count(fit->trials));
    for (int k = 0; k < subset->count; k++)
        shares[subset->indices[k]] = point[k];
}

bool adopt_minimum(Fit *fit, const Subset *subset, const LeastSquares *problem,
                   const Minimum *minimum, const double *weights, Error *error)
{
    int n = subset->count;
    double *covariance = calloc((size_t)n * (size_t)n + 1, sizeof *covariance);
    bool ok = covariance && find_covariance(problem, minimum, weights, covariance);
    for (int k = 0; ok && k < n * n; k++)
        fit->covariance[subset->indices[k / n] * parameter_count(fit->trials) +
                        subset->indices[k % n]] = covariance[k];
    free(covariance);
    fill_shares(fit, subset, minimum->point, fit->shares);
    for (int k = 0; k < n; k++) {
        bool idle = true;
        for (int i = 0; i < problem->size; i++)
            idle = idle &&
                   (weights[i] == 0 ||
                    NUDGE * fabs(minimum->jacobian[(size_t)k * (size_t)problem->size + (size_t)i]) <
                        SLIGHTEST_EFFECT);
        fit->is_idle[subset->indices[k]] = idle;
    }
    return ok || fail_memory(error);
}

static double number_in(const json_t *summary, const char *key)
{
    const json_t *value = json_object_get(summary, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

// Where nothing fails, a criterion still says where the specimen would break.
static bool take_outcome(void *context, Trial trial, const Simulation *simulation, Error *error)
{
    Fit *fit = context;
    Outcome *outcome = &fit->outcomes[trial.specimen];
    curve_free(&outcome->curve);
    if (!curve_of_run(simulation, fit->trials->specimens[trial.specimen].data, &outcome->curve))
        return fail_memory(error);
    const Curve *curve = &outcome->curve;
    bool only_reported = !can_break(&simulation->job) && simulation->job.parts & PART_CRITERION;
    outcome->fracture = only_reported && curve->damage[curve->count - 1] >= 1
                            ? curve_reach_damage(curve, 1)
                            : curve->fracture;
    json_t *summary = summarise(simulation);
    outcome->strain = number_in(summary, "first_failure_strain");
    outcome->triaxiality = number_in(summary, "first_failure_triaxiality");
    outcome->lode = number_in(summary, "first_failure_lode");
    json_decref(summary);
    return true;
}

bool find_outcomes(Fit *fit, bool of_fitted, Error *error)
{
    const Trials *trials = fit->trials;
    Trial *list = calloc((size_t)trials->specimen_count, sizeof *list);
    int count = 0;
    for (int k = 0; list && k < trials->specimen_count; k++) {
        const TestPiece *piece = &trials->specimens[k];
        bool breaks = piece->seeks_fracture || (trials->is_staged && !of_fitted);
        if (of_fitted ? piece->is_fitted && breaks : fit->outcomes[k].curve.count == 0)
            list[count++] = (Trial){fit->shares, k, breaks ? RUN_WHOLE : RUN_CURVE, fit->critical};
    }
    bool ok = (list || fail_memory(error)) &&
              run_trials(&fit->runs, list, count, take_outcome, fit, error);
    free(list);
    return ok;
}
