// The call that verifies a case. The caller's callbacks run in the caller's locale.
#include "../batch/verify/verification.h"
#include "handles.h"

typedef struct {
    Announcer announcer;
    CupconeVerification request;
} VerificationListener;

static void report_run(void *context, int job, const json_t *summary)
{
    const VerificationListener *listener = context;
    locale_t own = uselocale(listener->announcer.locale);
    listener->request.job_ended(listener->request.context, job, job_failure(summary));
    uselocale(own);
}

CupconeStatus cupcone_verify(const CupconeCase *input, const CupconeVerification *verification,
                             const CupconeOptions *options, char **json, CupconeError *error)
{
    IN_C_LOCALE;
    const CupconeVerification request = verification ? *verification : (CupconeVerification){0};
    VerificationListener listener = {{callers_locale, request.announce, request.context}, request};
    int meshes = request.meshes;
    const Sweep sweep = {&input->document,
                         input->directory,
                         options->directory,
                         .shards = 1,
                         .force = options->force,
                         .resume = options->resume,
                         .ranks = &(Ranks){.size = 1, .local_size = 1},
                         .report = request.job_ended ? report_run : NULL,
                         .listener = &listener};
    Resources resources = resources_of(options);
    resources.announce = request.announce ? announce_to_caller : NULL;
    resources.warn = request.announce ? warn_caller : NULL;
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
              (!job_failure(summary) || fail(&cause, STATUS_FAILED, "%s", job_failure(summary))) &&
              ((*json = json_to_text(json_incref(summary))) || fail_memory(&cause));
    json_decref(summary);
    return conclude(ok, &cause, error);
}
