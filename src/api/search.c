// The calls that search the values of a case: a calibration, and an optimisation. The caller's
// callbacks run in the caller's locale.
#include <stdatomic.h>

#include "../batch/calibrate/calibration.h"
#include "../batch/optimise/optimisation.h"
#include "handles.h"

typedef struct {
    Announcer announcer;
    CupconeCalibration request;
    atomic_bool warned;
} SearchListener;

// A search runs many batches, some at once, and each would say the same.
static void warn_in_search(void *context, const char *text)
{
    SearchListener *listener = context;
    if (!atomic_exchange(&listener->warned, true))
        warn_caller(context, text);
}

static void report_trial(void *context, int trials, double best)
{
    const SearchListener *listener = context;
    locale_t own = uselocale(listener->announcer.locale);
    listener->request.trial_ended(listener->request.context, trials, best);
    uselocale(own);
}

static CupconeStatus search(bool calibrates, const CupconeCase *input,
                            const CupconeCalibration *callbacks, const CupconeOptions *options,
                            char **json, CupconeError *error)
{
    IN_C_LOCALE;
    const CupconeCalibration request = callbacks ? *callbacks : (CupconeCalibration){0};
    SearchListener listener = {{callers_locale, request.announce, request.context}, request};
    Case base = {0};
    Trials trials = {&input->document,
                     input->directory,
                     options->directory,
                     &base,
                     .report = request.trial_ended ? report_trial : NULL,
                     .listener = &listener};
    Problem problem = {&input->document,     input->directory, &base,
                       {options->directory}, trials.report,    &listener};
    Resources resources = resources_of(options);
    resources.announce = request.announce ? announce_to_caller : NULL;
    resources.warn = request.announce ? warn_in_search : NULL;
    resources.warn_of_input = request.announce ? warn_caller : NULL;
    resources.listener = &listener;
    json_t *summary = NULL;
    Error cause;
    *json = NULL;
    bool ok =
        (options->directory || fail(&cause, STATUS_BAD_INPUT, "%s needs a directory",
                                    calibrates ? "a calibration" : "an optimisation")) &&
        case_from_document(&input->document, input->directory, &base, &cause) &&
        (calibrates
             ? calibrate(&trials, &resources, options->force, options->resume, &summary, &cause)
             : optimise(&problem, &resources, options->force, options->resume, &summary, &cause)) &&
        ((*json = json_to_text(json_incref(summary))) || fail_memory(&cause));
    json_decref(summary);
    case_free(&base);
    return conclude(ok, &cause, error);
}

CupconeStatus cupcone_calibrate(const CupconeCase *input, const CupconeCalibration *calibration,
                                const CupconeOptions *options, char **json, CupconeError *error)
{
    return search(true, input, calibration, options, json, error);
}

CupconeStatus cupcone_optimise(const CupconeCase *input, const CupconeOptimisation *optimisation,
                               const CupconeOptions *options, char **json, CupconeError *error)
{
    return search(false, input, optimisation, options, json, error);
}
