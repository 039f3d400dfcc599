#include "trials.h"

#include <stdlib.h>
#include <string.h>

// Hardly any choice of bounds is this far out, and most slips of a unit are further.
#define LARGEST_LIKELY_RATIO 3.0

static bool sort_curves(Trials *trials, Error *error)
{
    int count = trials->base->calibration.data.count;
    trials->curves = calloc((size_t)count, sizeof *trials->curves);
    trials->nearest_ratios = calloc((size_t)count, sizeof *trials->nearest_ratios);
    bool ok = (trials->curves && trials->nearest_ratios) || fail_memory(error);
    for (int k = 0; ok && k < count; k++)
        ok = measured_sort(&trials->base->calibration.data.items[k], &trials->curves[k], error);
    return ok;
}

bool trials_open(Trials *trials, Error *error)
{
    trials->log = (TrialLog){trials->directory, .lock = PTHREAD_MUTEX_INITIALIZER};
    bool ok = true;
    for (int k = 0; ok && k < parameter_count(trials); k++) {
        const CaseParameter *parameter = &trials->base->calibration.parameters.items[k];
        ok = log_add_parameter(&trials->log, trials->base, "calibrate", parameter, parameter->name,
                               error);
    }
    return ok && (series_add_column(&trials->log.rows, NULL, "objective") || fail_memory(error)) &&
           sort_curves(trials, error) && document_copy(trials->document, &trials->plain, error) &&
           document_assign(&trials->plain, "calibrate", "null", error);
}

void trials_close(Trials *trials)
{
    for (int k = 0; trials->curves && k < trials->base->calibration.data.count; k++)
        free(trials->curves[k].points);
    free(trials->curves);
    free(trials->nearest_ratios);
    document_free(&trials->plain);
    log_close(&trials->log);
    units_close(&trials->units);
}

// While the critical damage is still to be found, nothing fails.
static bool specialise(const Trials *trials, const CaseData *data, Document *document, Error *error)
{
    const Case *base = trials->base;
    bool ok = document_assign(document, "output.frames", "0", error);
    for (int k = 0; ok && k < data->settings.count; k++)
        ok = document_assign(document, data->settings.items[k].name, data->settings.items[k].value,
                             error);
    for (int k = 0; ok && base->calibration.sets_critical && k < base->materials.count; k++) {
        char path[300];
        (void)snprintf(path, sizeof path, "materials.\"%.200s\".failure",
                       base->materials.items[k].name);
        ok = !base->materials.items[k].fails || document_assign(document, path, "null", error);
    }
    return ok;
}

bool trial_case(Trials *trials, const double *shares, int data, Task *task, Error *error)
{
    const CaseCalibration *calibration = &trials->base->calibration;
    Document *document = &task->document;
    bool ok = document_copy(&trials->plain, document, error) &&
              (data < 0 || specialise(trials, &calibration->data.items[data], document, error));
    ok = ok && log_assign(&trials->log, shares, document, error) &&
         case_with_units(document, trials->case_directory, &trials->units, &task->spec, error);
    if (ok && data >= 0 && calibration->data.items[data].gauge_length > 0) {
        ok = add_gauge_probes(&task->spec, &calibration->data.items[data], document, error);
        case_free(&task->spec);
        ok = ok &&
             case_with_units(document, trials->case_directory, &trials->units, &task->spec, error);
    }
    task->spec.legacy = trials->legacy;
    return ok;
}

// NAN if the point has not been tried.
static double recall(Trials *trials, const double *shares)
{
    pthread_mutex_lock(&trials->log.lock);
    const double *found = log_find(&trials->log, shares);
    double score = found ? *found : NAN;
    pthread_mutex_unlock(&trials->log.lock);
    return score;
}

static bool note(Trials *trials, const double *shares, double score, Error *error)
{
    const Series *rows = &trials->log.rows;
    pthread_mutex_lock(&trials->log.lock);
    bool ok = log_add(&trials->log, shares, &score, error);
    for (int k = 0; k < rows->row_count; k++)
        score = fmin(score, series_row(rows, k)[parameter_count(trials)]);
    if (trials->report)
        trials->report(trials->listener, rows->row_count, score);
    pthread_mutex_unlock(&trials->log.lock);
    return ok;
}

void trials_note_ratio(Trials *trials, int curve, double ratio)
{
    double *nearest = &trials->nearest_ratios[curve];
    pthread_mutex_lock(&trials->log.lock);
    if (ratio > 0 && (*nearest == 0 || fabs(log(ratio)) < fabs(log(*nearest))))
        *nearest = ratio;
    pthread_mutex_unlock(&trials->log.lock);
}

void trials_warn(Trials *trials, const Resources *resources, const char *text)
{
    for (int k = 0; k < trials->warnings.count; k++)
        if (strcmp(trials->warnings.text[k], text) == 0)
            return;
    warn(&trials->warnings, "%s", text);
    if (resources->warn_of_input)
        resources->warn_of_input(resources->listener, text);
}

void trials_warn_of_forces(Trials *trials, const Resources *resources)
{
    if (trials->forces_are_far)
        return;
    for (int k = 0; k < trials->base->calibration.data.count; k++) {
        char text[400];
        double ratio = trials->nearest_ratios[k];
        if (ratio == 0 || fabs(log(ratio)) < log(LARGEST_LIKELY_RATIO))
            continue;
        (void)snprintf(text, sizeof text,
                       "calibrate.data.%d: the measured forces are %.3g times %s than those of the "
                       "nearest trial; check the units of both columns, which 'cupcone check' "
                       "prints, and the specimen's size",
                       k, fmax(ratio, 1 / ratio), ratio > 1 ? "smaller" : "larger");
        trials_warn(trials, resources, text);
        trials->forces_are_far = true;
    }
}

// A job is a point and one of the data.
typedef struct {
    Trials *trials;
    const double *points;
    double *scores;
    double *parts; // for each job; NAN until it ends
    int next, jobs, curves;
} Scoring;

static const double *point_of(const Scoring *scoring, int job)
{
    return scoring->points +
           (size_t)(job / scoring->curves) * (size_t)parameter_count(scoring->trials);
}

static int next_job(void *context)
{
    Scoring *scoring = context;
    while (scoring->next < scoring->jobs &&
           !isnan(scoring->scores[scoring->next / scoring->curves]))
        scoring->next++;
    return scoring->next < scoring->jobs ? scoring->next++ : -1;
}

static bool prepare(void *context, Task *task, Error *error)
{
    Scoring *scoring = context;
    return trial_case(scoring->trials, point_of(scoring, task->number),
                      task->number % scoring->curves, task, error);
}

static bool finished(void *context, const Task *task, const Error *refusal, Error *error)
{
    Scoring *scoring = context;
    const CaseCalibration *calibration = &scoring->trials->base->calibration;
    int point = task->number / scoring->curves;
    bool failed = refusal || task->run.simulation.ending == ENDED_BY_FAILURE;
    int curve = task->number % scoring->curves;
    Misfit misfit =
        failed ? (Misfit){INFINITY}
               : misfit_of(&task->run.simulation, calibration, &scoring->trials->curves[curve]);
    scoring->parts[task->number] = misfit.objective;
    trials_note_ratio(scoring->trials, curve, misfit.ratio);
    double sum = 0;
    double weights = 0;
    for (int k = 0; k < scoring->curves; k++) {
        sum += calibration->data.items[k].weight * scoring->parts[point * scoring->curves + k];
        weights += calibration->data.items[k].weight;
    }
    if (isnan(sum))
        return true;
    scoring->scores[point] = fmin(sum / weights, PENALTY);
    return note(scoring->trials, point_of(scoring, task->number), scoring->scores[point], error);
}

bool trials_score(Trials *trials, const Resources *resources, const double *points, int count,
                  double *scores, Error *error)
{
    int curves = trials->base->calibration.data.count;
    Scoring scoring = {
        trials, points,         scores, calloc((size_t)count, sizeof(double) * (size_t)curves),
        0,      count * curves, curves};
    if (!scoring.parts)
        return fail_memory(error);
    int missing = 0;
    for (int job = 0; job < scoring.jobs; job++) {
        scoring.parts[job] = NAN;
        missing += isnan(scores[job / curves] = recall(trials, point_of(&scoring, job)));
    }
    bool ok =
        missing == 0 ||
        run_batch(&(Work){&scoring, next_job, prepare, finished, {missing, .on_one_backend = true}},
                  resources, error);
    free(scoring.parts);
    return ok;
}
