#include "../batch/calibration.h"
#include "cli.h"

enum { TRIALS_A_LINE = 20 };

static void report_trial(int trials, double best)
{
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
    Case base;
    Error error;
    json_t *summary = NULL;
    bool quiet = arguments->given & OPTION_QUIET;
    Trials trials = {&input->document, input->directory, arguments->run.directory, &base,
                     .report = quiet ? NULL : report_trial};
    const Resources resources = resources_of(arguments);
    bool ok = case_from_document(&input->document, input->directory, &base, &error) &&
              calibrate(&trials, &resources, arguments->run.force, arguments->run.resume, &summary,
                        &error);
    if (ok && !quiet)
        print_fit(summary, trials.directory);
    print_warnings(summary, 0);
    json_decref(summary);
    case_free(&base);
    return ok ? 0 : complain((int)error.status, error.text);
}

int command_calibrate(const Arguments *arguments)
{
    CupconeCase *input = NULL;
    int status = load_case(arguments, &input);
    status = status == 0 ? fit(arguments, input) : status;
    cupcone_case_free(input);
    return status;
}
