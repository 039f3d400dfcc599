
#include "cli.h"

enum { TRIALS_A_LINE = 20 };

// The context is a JSON object of what has been said, so that no warning is repeated at the end.
static void announce(void *context, const char *hardware)
{
    json_object_set_new(context, hardware, json_null());
    print_backend(hardware);
}

static void announce_quietly(void *context, const char *hardware)
{
    json_object_set_new(context, hardware, json_null());
    print_if_warning(hardware);
}

static void print_later_warnings(const json_t *summary, const json_t *said)
{
    const json_t *warnings = json_object_get(summary, "warnings");
    for (size_t k = 0; k < json_array_size(warnings); k++) {
        char line[1400];
        (void)snprintf(line, sizeof line, CUPCONE_WARNING "%s",
                       json_string_value(json_array_get(warnings, k)));
        if (!json_object_get(said, line))
            print_if_warning(line);
    }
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
                                         quiet ? NULL : report_trial, json_object()};
    CupconeError error;
    char *text = NULL;
    CupconeStatus status = cupcone_calibrate(input, &listener, &arguments->run, &text, &error);
    json_t *summary = take_json(text);
    if (status == CUPCONE_OK && !quiet)
        print_fit(summary, arguments->run.directory);
    print_later_warnings(summary, listener.context);
    json_decref(summary);
    json_decref(listener.context);
    return status == CUPCONE_OK ? 0 : complain((int)status, error.message);
}

int command_calibrate(const Arguments *arguments)
{
    CupconeCase *input = NULL;
    int status = load_case(arguments, &input);
    status = status == 0 ? fit(arguments, input) : status;
    cupcone_case_free(input);
    return status;
}
