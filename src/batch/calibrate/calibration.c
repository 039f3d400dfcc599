#include "calibration.h"

#include <stdlib.h>
#include <string.h>

#include "../../../host/base/checksum.h"
#include "../../run/record.h"
#include "../folder.h"
#include "legacy_search.h"
#include "results.h"

// A specimen is built once for each of its curves, since those are what a folder's identity counts.
static bool check_specimen_of(Trials *trials, int curve, const Resources *resources, Folder *folder,
                              Error *error)
{
    double middle[MAX_PARAMETERS];
    for (int k = 0; k < MAX_PARAMETERS; k++)
        middle[k] = 0.5;
    int specimen = trials->curves[curve].specimen;
    Task *task = calloc(1, sizeof *task);
    bool ok = (task || fail_memory(error)) &&
              trial_case(trials, (Trial){middle, specimen, RUN_AS_WRITTEN, NAN}, task, error) &&
              run_create(&task->run, &task->spec, NULL, false, error) &&
              (task->run.simulation.model->spec->load_set ||
               fail_case(trials->base, error, PATH("calibrate"),
                         "no set is moved or loaded, so there is no force to fit")) &&
              (trials->curves[curve].rows || trials_measure(trials, specimen, task, error));
    if (ok) {
        const Warnings *warnings = &task->run.simulation.warnings;
        contents_add(&folder->identity.contents, contents_of(&task->run.simulation));
        inputs_add_case(folder->inputs, &task->spec);
        for (int k = 0; k < warnings->count; k++)
            trials_warn(trials, resources, warnings->text[k]);
    }
    task_free(task);
    return ok;
}

// The case as it was written has starting values that may never be run, so of its own warnings only
// those about the data count.
static bool check_cases(Trials *trials, const Resources *resources, Folder *folder, Error *error)
{
    const Warnings *warnings = trials->base->warnings;
    for (int k = 0; k < warnings->count; k++)
        if (strncmp(warnings->text[k], "materials.", 10) != 0)
            trials_warn(trials, resources, warnings->text[k]);
    for (int curve = 0; curve < curve_count(trials); curve++)
        if (!check_specimen_of(trials, curve, resources, folder, error))
            return false;
    return true;
}

static bool open_folder(Trials *trials, Folder *folder, Error *error)
{
    const CaseCalibration *calibration = &trials->base->calibration;
    Identity *identity = &folder->identity;
    identify_search(identity, trials->document);
    for (const CaseData *data = calibration->data.items;
         data < calibration->data.items + calibration->data.count; data++) {
        size_t size = 2 * sizeof(double) * (size_t)data->points.count;
        identity->fingerprint = checksum_add(identity->fingerprint, data->points.values, size);
        identity->data = checksum_add(identity->data, data->points.values, size);
    }
    inputs_add_case(folder->inputs, trials->base);
    if (!folder_open(folder, error))
        return false;
    trials->legacy = folder->legacy;
    return !folder->continues || log_recall(&trials->log, error);
}

static void weigh_by_rows(Measured *measured)
{
    measured->slack = 0;
    measured->elastic = (ElasticLine){0};
    for (int k = 0; k < measured->count; k++)
        measured->points[k].weight = 1;
}

// A calibration that release 0.1 began goes on with that release's search, of all parameters at
// once.
static bool fit_all(Fit *fit, Error *error)
{
    Trials *trials = fit->trials;
    int count = parameter_count(trials);
    fit->covariance = POOL_ARRAY(&trials->pool, count * count + 1, double);
    fit->outcomes = POOL_ARRAY(&trials->pool, trials->specimen_count, Outcome);
    if (!fit->covariance || !fit->outcomes)
        return fail_memory(error);
    for (int k = 0; k < trials->specimen_count; k++)
        fit->outcomes[k].initiation = NAN;
    memcpy(fit->shares, trials->first_shares, sizeof fit->shares);
    if (trials->legacy) {
        memset(trials->of_criterion, 0, sizeof trials->of_criterion);
        trials->is_staged = trials->base->calibration.sets_critical;
        for (int k = 0; k < curve_count(trials); k++)
            weigh_by_rows(&trials->curves[k]);
        if (!legacy_search(trials, &fit->runs.resources, fit->shares, &fit->settled, error))
            return false;
    }
    return fit_curves(fit, trials->legacy ? STAYING_HERE : FROM_SAMPLES, error) &&
           (!trials->is_staged || fit_fracture(fit, error)) && find_outcomes(fit, false, error);
}

bool calibrate(Trials *trials, const Resources *resources, bool force, bool resume,
               json_t **summary, Error *error)
{
    if (!trials->base->calibration.present)
        return fail_case(trials->base, error, PATH("calibrate"),
                         "this block is missing; 'cupcone new calibration' shows one");
    Fit fit = {trials, {trials, *resources}, .critical = NAN};
    Folder folder = {trials->directory,       .parts = 1,     .kind = BATCH_CALIBRATION,
                     .inputs = json_object(), .force = force, .resume = resume};
    bool ok =
        (folder.inputs || fail_memory(error)) && trials_open(trials, error) &&
        check_cases(trials, resources, &folder, error) && open_folder(trials, &folder, error) &&
        (!folder.continues || runs_recall(&fit.runs, error)) && fit_all(&fit, error) &&
        write_calibration(&fit, summary, error) && record_seal(trials->directory, BY_BATCH, error);
    if (!ok && error->status == STATUS_STOPPED)
        (void)record_seal(trials->directory, BY_BATCH, &(Error){0});
    folder_close(&folder);
    for (int k = 0; fit.outcomes && k < trials->specimen_count; k++)
        curve_free(&fit.outcomes[k].curve);
    runs_free(&fit.runs);
    trials_close(trials);
    return ok;
}
