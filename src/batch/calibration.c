#include "calibration.h"

#include <stdlib.h>
#include <string.h>

#include "../../host/base/checksum.h"
#include "../../host/base/text.h"
#include "../run/record.h"
#include "../run/summary.h"
#include "folder.h"
#include "misfit.h"
#include "report.h"
#include "search.h"

// In shares of a parameter's range: how near a bound is on it, and how far each is nudged.
#define ON_BOUND 0.005
#define NUDGE 0.1
// A nudge that changes the objective by less than this hardly matters.
#define SLIGHTEST_EFFECT 5e-4

enum { MAX_FIT_ROWS = 1000 };

typedef struct {
    Trials *trials;
    Optimum best;
    int next;
    Series fit;
    double *damage; // at each curve's fracture
    json_t *curves;
} Outcome;

static void note_input(Trials *trials, const Task *task, const Resources *resources, Folder *folder)
{
    const Warnings *warnings = &task->run.simulation.warnings;
    contents_add(&folder->identity.contents, contents_of(&task->run.simulation));
    inputs_add_case(folder->inputs, &task->spec);
    for (int k = 0; k < warnings->count; k++)
        trials_warn(trials, resources, warnings->text[k]);
}

// The case as it was written has starting values that are never run, so of its own warnings only
// those about the data count.
static bool check_cases(Trials *trials, const Resources *resources, Folder *folder, Error *error)
{
    double middle[MAX_PARAMETERS];
    for (int k = 0; k < MAX_PARAMETERS; k++)
        middle[k] = 0.5;
    const Warnings *warnings = trials->base->warnings;
    for (int k = 0; k < warnings->count; k++)
        if (strncmp(warnings->text[k], "materials.", 10) != 0)
            trials_warn(trials, resources, warnings->text[k]);
    bool ok = true;
    for (int data = 0; ok && data < trials->base->calibration.data.count; data++) {
        Task *task = calloc(1, sizeof *task);
        ok = (task || fail_memory(error)) && trial_case(trials, middle, data, task, error) &&
             run_create(&task->run, &task->spec, NULL, false, error) &&
             (task->run.simulation.model->spec->load_set ||
              fail_case(trials->base, error, PATH("calibrate"),
                        "no set is moved or loaded, so there is no force to fit"));
        if (ok)
            note_input(trials, task, resources, folder);
        task_free(task);
    }
    return ok;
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

static bool probe_parameters(Outcome *outcome, const Resources *resources, Error *error)
{
    Trials *trials = outcome->trials;
    int count = parameter_count(trials);
    double points[2 * MAX_PARAMETERS * MAX_PARAMETERS];
    double scores[2 * MAX_PARAMETERS];
    for (int k = 0; k < 2 * count * count; k++) {
        double nudge = k % count != k / count / 2 ? 0 : k / count % 2 ? NUDGE : -NUDGE;
        points[k] = fmin(fmax(outcome->best.shares[k % count] + nudge, 0), 1);
    }
    if (!trials_score(trials, resources, points, 2 * count, scores, error))
        return false;
    trials_warn_of_forces(trials, resources);
    for (int k = 0; k < count; k++) {
        const char *name = trials->base->calibration.parameters.items[k].name;
        double share = outcome->best.shares[k];
        if (fmax(fabs(scores[2 * k] - outcome->best.score),
                 fabs(scores[2 * k + 1] - outcome->best.score)) < SLIGHTEST_EFFECT)
            warn(&outcome->trials->warnings,
                 "%.200s hardly affects the fit, so the data do not determine it", name);
        else if ((share < ON_BOUND || share > 1 - ON_BOUND) && !trials->forces_are_far)
            warn(&outcome->trials->warnings, "%.200s ended on its %s bound; widen the bounds", name,
                 share < 0.5 ? "lower" : "upper");
    }
    if (!outcome->best.settled)
        warn(&outcome->trials->warnings,
             "the search ran out of trials before it settled; raise calibrate.trials");
    return true;
}

static int next_curve(void *context)
{
    Outcome *outcome = context;
    return outcome->next < outcome->trials->base->calibration.data.count ? outcome->next++ : -1;
}

static bool prepare_curve(void *context, Task *task, Error *error)
{
    Outcome *outcome = context;
    return trial_case(outcome->trials, outcome->best.shares, task->number, task, error);
}

// Of a long curve these are evenly spaced rows, with the last.
static bool add_fit_rows(Series *fit, const Simulation *simulation, const CaseData *data, int curve)
{
    int stride = (data->points.count - 1) / MAX_FIT_ROWS + 1;
    for (int k = (data->points.count - 1) % stride; k < data->points.count; k += stride) {
        const double *point = data->points.values + 2 * (size_t)k;
        double *row = series_add_row(fit);
        if (!row)
            return false;
        row[0] = curve + 1;
        row[1] = point[0];
        row[2] = point[1];
        row[3] = simulated_at(simulation, data, point[0], TOTALS);
    }
    return true;
}

static bool take_curve(void *context, const Task *task, const Error *refusal, Error *error)
{
    Outcome *outcome = context;
    const Simulation *simulation = &task->run.simulation;
    const CaseCalibration *calibration = &outcome->trials->base->calibration;
    const CaseData *data = &calibration->data.items[task->number];
    if (refusal || simulation->ending == ENDED_BY_FAILURE)
        return false;
    const Measured *measured = &outcome->trials->curves[task->number];
    double last = measured->reach;
    if (!add_fit_rows(&outcome->fit, simulation, data, task->number))
        return fail_memory(error);
    double fracture = data->fracture_displacement > 0
                          ? data->fracture_displacement
                          : data->points.values[2 * data->points.count - 2];
    outcome->damage[task->number] = simulated_at(simulation, data, fracture, TOTAL_MAX_DAMAGE);
    if (simulation->ending == ENDED_ON_TIME && simulated_reach(simulation, data) < 0.99 * last)
        warn(
            &outcome->trials->warnings,
            "the run of curve %d ends at %.4g, short of the data's %.4g; pull the specimen further",
            task->number + 1, simulated_reach(simulation, data), last);
    Misfit misfit = misfit_of(simulation, calibration, measured);
    trials_note_ratio(outcome->trials, task->number, misfit.ratio);
    json_array_append_new(outcome->curves,
                          json_pack("{si sf sf}", "curve", task->number + 1, "objective",
                                    misfit.objective, "rms_over_peak", misfit.rms));
    return true;
}

// One worker takes the curves in their order.
static bool trace_curves(Outcome *outcome, const Resources *resources, Error *error)
{
    Resources in_turn = *resources;
    in_turn.announce = NULL;
    for (const char *const *name = PATH("curve", "displacement", "measured_force", "fitted_force");
         *name; name++)
        if (!series_add_column(&outcome->fit, NULL, *name))
            return fail_memory(error);
    return run_batch(
               &(Work){outcome, next_curve, prepare_curve, take_curve, {1, .on_one_backend = true}},
               &in_turn, error) &&
           series_save(&outcome->fit, outcome->trials->directory, "fit.csv", error);
}

static bool set_critical(const Outcome *outcome, Task *task, json_t *summary, Error *error)
{
    const Case *base = outcome->trials->base;
    double critical = 0;
    for (int k = 0; k < base->calibration.data.count; k++)
        critical += outcome->damage[k] / base->calibration.data.count;
    json_put_number(summary, "critical_damage", critical);
    bool ok = true;
    for (const CaseMaterial *material = base->materials.items;
         ok && material < base->materials.items + base->materials.count; material++) {
        char path[300];
        (void)snprintf(path, sizeof path, "materials.\"%.200s\".failure.critical", material->name);
        ok = !(material->kernel.parts & ANY_DAMAGE) ||
             document_assign(&task->document, path, number_format(critical).text, error);
    }
    case_free(&task->spec);
    return ok &&
           case_from_document(&task->document, outcome->trials->case_directory, &task->spec, error);
}

static bool write_case(const Outcome *outcome, json_t *summary, Error *error)
{
    Trials *trials = outcome->trials;
    Task *task = calloc(1, sizeof *task);
    Draft draft;
    bool ok =
        (task || fail_memory(error)) && trial_case(trials, outcome->best.shares, -1, task, error) &&
        (!trials->base->calibration.sets_critical || set_critical(outcome, task, summary, error)) &&
        draft_open(&draft, trials->directory, "calibrated.yaml", error);
    if (ok)
        case_write(&task->spec, draft.stream);
    task_free(task);
    return ok && draft_commit(&draft, error);
}

static json_t *summarise_fit(const Outcome *outcome)
{
    const Trials *trials = outcome->trials;
    json_t *summary =
        json_pack("{si ss sf si}", "format_version", BATCH_FORMAT_VERSION, "status", "done",
                  "objective", outcome->best.score, "trials", trials->log.rows.row_count);
    log_put_parameters(&trials->log, outcome->best.shares, summary);
    json_object_set(summary, "curves", outcome->curves);
    json_object_set_new(summary, "warnings", json_warnings(&trials->warnings));
    return summary;
}

bool calibrate(Trials *trials, const Resources *resources, bool force, bool resume,
               json_t **summary, Error *error)
{
    const Case *base = trials->base;
    if (!base->calibration.present)
        return fail_case(base, error, PATH("calibrate"),
                         "this block is missing; 'cupcone new calibration' shows one");
    Outcome outcome = {trials,
                       .damage = calloc((size_t)base->calibration.data.count, sizeof(double)),
                       .curves = json_array()};
    Resources quiet = *resources;
    quiet.announce = NULL;
    Folder folder = {trials->directory,       .parts = 1,     .kind = BATCH_CALIBRATION,
                     .inputs = json_object(), .force = force, .resume = resume};
    bool ok =
        ((outcome.damage && folder.inputs) || fail_memory(error)) && trials_open(trials, error) &&
        check_cases(trials, resources, &folder, error) && open_folder(trials, &folder, error) &&
        search_parameters(trials, resources, &outcome.best, error) &&
        trace_curves(&outcome, resources, error) && probe_parameters(&outcome, &quiet, error) &&
        ((*summary = summarise_fit(&outcome)) || fail_memory(error)) &&
        write_case(&outcome, *summary, error) &&
        report_calibration(trials->directory, base, *summary, &outcome.fit, error) &&
        json_save(*summary, trials->directory, "summary.json", error) &&
        record_seal(trials->directory, BY_BATCH, error);
    if (!ok && error->status == STATUS_STOPPED)
        (void)record_seal(trials->directory, BY_BATCH, &(Error){0});
    folder_close(&folder);
    series_free(&outcome.fit);
    json_decref(outcome.curves);
    free(outcome.damage);
    trials_close(trials);
    return ok;
}
