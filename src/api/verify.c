// The call that verifies a case. The caller's callbacks run in the caller's locale.
#include <string.h>

#include "../batch/verify/verification.h"
#include "handles.h"

typedef struct {
    locale_t locale;
    CupconeVerification request;
} VerificationListener;

static void announce_verification(void *context, const char *hardware)
{
    const VerificationListener *listener = context;
    locale_t own = uselocale(listener->locale);
    listener->request.announce(listener->request.context, hardware);
    uselocale(own);
}

static void warn_in_verification(void *context, const char *text)
{
    char line[1400];
    (void)snprintf(line, sizeof line, CUPCONE_WARNING "%s", text);
    announce_verification(context, line);
}

// NULL if it is done.
static const char *failure_in(const json_t *summary)
{
    return strcmp(json_string_value(json_object_get(summary, "status")), "done") == 0
               ? NULL
               : json_string_value(json_object_get(summary, "reason"));
}

static void report_run(void *context, int job, const json_t *summary)
{
    const VerificationListener *listener = context;
    locale_t own = uselocale(listener->locale);
    listener->request.job_ended(listener->request.context, job, failure_in(summary));
    uselocale(own);
}

CupconeStatus cupcone_verify(const CupconeCase *input, const CupconeVerification *verification,
                             const CupconeOptions *options, char **json, CupconeError *error)
{
    IN_C_LOCALE;
    VerificationListener listener = {callers_locale,
                                     verification ? *verification : (CupconeVerification){0}};
    int meshes = listener.request.meshes;
    const Sweep sweep = {&input->document,
                         input->directory,
                         options->directory,
                         .shards = 1,
                         .force = options->force,
                         .resume = options->resume,
                         .ranks = &(Ranks){.size = 1, .local_size = 1},
                         .report = listener.request.job_ended ? report_run : NULL,
                         .listener = &listener};
    Resources resources = resources_of(options);
    resources.announce = listener.request.announce ? announce_verification : NULL;
    resources.warn = listener.request.announce ? warn_in_verification : NULL;
    resources.warn_of_input = resources.warn;
    resources.listener = &listener;
    json_t *summary = NULL;
    Error cause;
    *json = NULL;
    bool ok = (options->directory ||
               fail(&cause, STATUS_BAD_INPUT, "a verification needs a directory")) &&
              (meshes == 0 || meshes == 2 || meshes == 3 ||
               fail(&cause, STATUS_BAD_INPUT, "a verification takes 2 or 3 meshes")) &&
              verify(&sweep, meshes, &resources, &summary, &cause) &&
              (!failure_in(summary) || fail(&cause, STATUS_FAILED, "%s", failure_in(summary))) &&
              ((*json = json_to_text(json_incref(summary))) || fail_memory(&cause));
    json_decref(summary);
    return conclude(ok, &cause, error);
}
