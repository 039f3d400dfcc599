
#include "cli.h"

enum { TRIALS_A_LINE = 20 };

static void announce(void *context, const char *hardware)
{
    (void)context;
    print_backend(hardware);
}

static void announce_quietly(void *context, const char *hardware)
{
    (void)context;
    print_if_warning(hardware);
}

static void report_trial(void *context, int trials, double best)
{
    (void)context;
    if (trials % TRIALS_A_LINE == 0)
        (void)fprintf(stderr, "%d trials; the least error is %.3g %%\n", trials, 100 * best);
}

static void print_fit(json_t *summary, const char *directory)
{
    json_t *values = json_object_get(summary, "parameters");
    (void)fputc('\n', stderr);
    for (void *at = json_object_iter(values); at; at = json_object_iter_next(values, at)) {
        const char *name = json_object_iter_key(at);
        const char *unit =
            json_string_value(json_object_get(json_object_get(summary, "parameter_units"), name));
        (void)fprintf(stderr, "  %s = %.5g %s\n", name,
                      json_number_value(json_object_iter_value(at)), unit ? unit : "");
    }
    if (json_object_get(summary, "critical_damage"))
        (void)fprintf(stderr, "  failure.critical = %.4g\n",
                      json_number_value(json_object_get(summary, "critical_damage")));
    (void)fprintf(stderr,
                  "\n  an error of %.3g %% after %.0f trials; the case is %s/calibrated.yaml\n",
                  100 * json_number_value(json_object_get(summary, "objective")),
                  json_number_value(json_object_get(summary, "trials")), directory);
}

static int fit(const Arguments *arguments, const CupconeCase *input)
{
    bool quiet = arguments->given & OPTION_QUIET;
    const CupconeCalibration listener = {quiet ? announce_quietly : announce,
                                         quiet ? NULL : report_trial, NULL};
    CupconeError error;
    char *text = NULL;
    CupconeStatus status = cupcone_calibrate(input, &listener, &arguments->run, &text, &error);
    if (status != CUPCONE_OK)
        return complain((int)status, error.message);
    json_t *summary = take_json(text);
    if (!quiet)
        print_fit(summary, arguments->run.directory);
    print_warnings(summary, 0);
    json_decref(summary);
    return 0;
}

int command_calibrate(const Arguments *arguments)
{
    CupconeCase *input = NULL;
    int status = load_case(arguments, &input);
    status = status == 0 ? fit(arguments, input) : status;
    cupcone_case_free(input);
    return status;
}
