// The commands that search the values of a case: calibrate and optimise.
#include <math.h>
#include <string.h>

#include "cli.h"

enum { TRIALS_A_LINE = 20 };
#define STRONG_CORRELATION 0.95

static void report_trial(void *context, int trials, double best)
{
    (void)context;
    if (trials % TRIALS_A_LINE == 0)
        (void)fprintf(stderr, "%d trials; the least error is %.3g %%\n", trials, 100 * best);
}

static void print_parameters(json_t *summary)
{
    json_t *values = json_object_get(summary, "parameters");
    (void)fputc('\n', stderr);
    for (void *at = json_object_iter(values); at; at = json_object_iter_next(values, at)) {
        const char *name = json_object_iter_key(at);
        const char *unit =
            json_string_value(json_object_get(json_object_get(summary, "parameter_units"), name));
        const char *bound = words_of(json_object_get(summary, "on_bounds"), name);
        double deviation = figure(json_object_get(summary, "uncertainties"), name);
        (void)fprintf(stderr, "  %s = %.5g ", name, json_number_value(json_object_iter_value(at)));
        if (!isnan(deviation))
            (void)fprintf(stderr, "+- %.2g ", deviation);
        (void)fputs(unit ? unit : "", stderr);
        (void)fprintf(stderr, *bound ? " (its %s bound)\n" : "%s\n", bound);
    }
}

static void print_correlations(json_t *summary)
{
    const char *name = NULL;
    const char *other = NULL;
    json_t *row = NULL;
    json_t *value = NULL;
    json_object_foreach(json_object_get(summary, "correlations"), name, row) json_object_foreach(
        row, other, value) if (strcmp(name, other) < 0 &&
                               fabs(json_number_value(value)) > STRONG_CORRELATION)(void)
        fprintf(stderr, "  %s and %s are correlated by %.3f\n",
                strrchr(name, '.') ? strrchr(name, '.') + 1 : name,
                strrchr(other, '.') ? strrchr(other, '.') + 1 : other, json_number_value(value));
}

static void print_curve(const json_t *summary, const json_t *curve)
{
    const char *length = length_unit(summary);
    const json_t *specimen = json_array_get(json_object_get(summary, "specimens"),
                                            (size_t)figure(curve, "specimen") - 1);
    double measured = figure(curve, "measured_fracture");
    double predicted = figure(curve, "predicted_fracture");
    (void)fprintf(stderr, "  curve %.0f: %s", figure(curve, "curve"),
                  json_is_true(json_object_get(curve, "held_out")) ? "predicted" : "fitted");
    if (!isnan(figure(curve, "rms_over_peak")))
        (void)fprintf(stderr, " to %.2g %% RMS of the peak", 100 * figure(curve, "rms_over_peak"));
    if (!isnan(measured + predicted))
        (void)fprintf(stderr, "; breaks at %.4g %s, and the test at %.4g (%+.1f %%)", predicted,
                      length, measured, 100 * (predicted / measured - 1));
    if (figure(curve, "slack") != 0)
        (void)fprintf(stderr, "; slack %.3g %s", figure(curve, "slack"), length);
    if (!isnan(figure(curve, "machine_stiffness")))
        (void)fprintf(stderr, "; machine stiffness %.3g N/%s", figure(curve, "machine_stiffness"),
                      length);
    (void)fputs(json_is_true(json_object_get(specimen, "displacement_is_half"))
                    ? "; by one grip, which is half of the stroke\n"
                    : "\n",
                stderr);
}

static void print_fit(json_t *summary, const char *directory)
{
    const json_t *curves = json_object_get(summary, "curves");
    print_parameters(summary);
    if (json_object_get(summary, "critical_damage"))
        (void)fprintf(stderr, "  failure.critical = %.4g\n", figure(summary, "critical_damage"));
    print_correlations(summary);
    (void)fputc('\n', stderr);
    for (size_t k = 0; k < json_array_size(curves); k++)
        print_curve(summary, json_array_get(curves, k));
    (void)fprintf(stderr,
                  "\n  an error of %.3g %% after %.0f trials; the case is %s/calibrated.yaml\n",
                  100 * figure(summary, "objective"), figure(summary, "trials"), directory);
}

static void report_best(void *context, int trials, double best)
{
    (void)context;
    if (trials % TRIALS_A_LINE != 0)
        return;
    if (isnan(best))
        (void)fprintf(stderr, "%d trials; none is within the limits yet\n", trials);
    else
        (void)fprintf(stderr, "%d trials; the best within the limits is %.4g\n", trials, best);
}

static void print_optimum(json_t *summary, const char *directory)
{
    const json_t *results = json_object_get(summary, "results");
    const json_t *written = json_object_get(summary, "as_written");
    const char *unit = words_of(summary, "objective_unit");
    print_parameters(summary);
    (void)fputc('\n', stderr);
    if (json_object_get(results, "passes")) {
        print_passes(results);
        (void)fputc('\n', stderr);
    }
    (void)fprintf(stderr, "  %s%s is %.4g%s%s, %s the limits", words_of(summary, "minimise"),
                  words_of(summary, "maximise"), figure(summary, "objective"), *unit ? " " : "",
                  unit, json_is_true(json_object_get(summary, "feasible")) ? "within" : "beyond");
    if (!isnan(figure(written, "objective")))
        (void)fprintf(stderr, "; as the case was written it is %.4g%s",
                      figure(written, "objective"),
                      json_is_true(json_object_get(written, "feasible")) ? "" : ", beyond them");
    (void)fprintf(stderr, "\n  after %.0f trials; the case is %s/optimised.yaml\n",
                  figure(summary, "trials"), directory);
}

typedef struct {
    CupconeStatus (*call)(const CupconeCase *, const CupconeCalibration *, const CupconeOptions *,
                          char **, CupconeError *);
    void (*trial_ended)(void *context, int trials, double best);
    void (*print)(json_t *summary, const char *directory);
} Search;

static int run_search(const Arguments *arguments, const CupconeCase *input, Search search)
{
    bool quiet = arguments->given & OPTION_QUIET;
    const CupconeCalibration listener = {quiet ? warn_and_note : announce_and_note,
                                         quiet ? NULL : search.trial_ended, json_object()};
    CupconeError error;
    char *text = NULL;
    CupconeStatus status = search.call(input, &listener, &arguments->run, &text, &error);
    json_t *summary = take_json(text);
    if (status == CUPCONE_OK && !quiet)
        search.print(summary, arguments->run.directory);
    print_later_warnings(summary, listener.context);
    json_decref(summary);
    json_decref(listener.context);
    return status == CUPCONE_OK ? 0 : complain((int)status, error.message);
}

static int search_case(const Arguments *arguments, Search search)
{
    CupconeCase *input = NULL;
    int status = load_case(arguments, &input);
    status = status == 0 ? run_search(arguments, input, search) : status;
    cupcone_case_free(input);
    return status;
}

int command_calibrate(const Arguments *arguments)
{
    return search_case(arguments, (Search){cupcone_calibrate, report_trial, print_fit});
}

int command_optimise(const Arguments *arguments)
{
    return search_case(arguments, (Search){cupcone_optimise, report_best, print_optimum});
}
