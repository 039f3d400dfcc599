// The commands that search the values of a case: calibrate and optimise.
#include <math.h>

#include "cli.h"

enum { TRIALS_A_LINE = 20 };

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
        (void)fprintf(stderr, "  %s = %.5g %s", name, json_number_value(json_object_iter_value(at)),
                      unit ? unit : "");
        (void)fprintf(stderr, *bound ? " (its %s bound)\n" : "%s\n", bound);
    }
}

static void print_fit(json_t *summary, const char *directory)
{
    print_parameters(summary);
    if (json_object_get(summary, "critical_damage"))
        (void)fprintf(stderr, "  failure.critical = %.4g\n",
                      json_number_value(json_object_get(summary, "critical_damage")));
    (void)fprintf(stderr,
                  "\n  an error of %.3g %% after %.0f trials; the case is %s/calibrated.yaml\n",
                  100 * json_number_value(json_object_get(summary, "objective")),
                  json_number_value(json_object_get(summary, "trials")), directory);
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
