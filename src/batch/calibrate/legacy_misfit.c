#include "legacy_misfit.h"

#include <stdlib.h>

// A force below this share of the peak counts as that much, so that none divides by zero.
#define FORCE_FLOOR 0.05
#define SHORTFALL_WEIGHT 6
#define GOLDEN_FRACTION 0.6180339887498949

// The mean error of so many rows is that of all, to about a hundredth of their scatter.
enum { MAX_POINTS = 5000 };

static const char *const GAUGE_PROBES[2] = {"gauge_inner", "gauge_outer"};

// They straddle the gauge's end by more than the tallest row of elements.
static bool add_gauge_probes(const Case *base, const CaseData *data, Document *document,
                             Error *error)
{
    for (int k = 0; k < 2 && data->gauge_length > 0; k++) {
        char path[64];
        char value[64];
        double y = data->gauge_length / 2 + (k ? 3.1 : -3.1) * base->specimen.element_size;
        (void)snprintf(path, sizeof path, "output.probes.%s", GAUGE_PROBES[k]);
        (void)snprintf(value, sizeof value, "[0, %.17g]",
                       fmin(fmax(y, 0), base->specimen.length / 2));
        if (!document_assign(document, path, value, error))
            return false;
    }
    return true;
}

// The displacement of a row is a weighted sum of two columns.
typedef struct {
    int columns[2];
    double weights[2];
} Gauge;

static Gauge gauge_of(const Simulation *simulation, const CaseData *data)
{
    const Job *job = &simulation->job;
    Gauge gauge = {{-1, -1}, {0, 0}};
    if (!(data->gauge_length > 0))
        return gauge;
    double y[2];
    for (int k = 0; k < 2; k++) {
        gauge.columns[k] =
            series_find(&simulation->history.series, GAUGE_PROBES[k], "displacement_y");
        y[k] = job->reference[nodal_total(job, job->probes[job->probe_count - 2 + k].node) + 1];
    }
    gauge.weights[1] = y[1] > y[0] ? 2 * (data->gauge_length / 2 - y[0]) / (y[1] - y[0]) : 0;
    gauge.weights[0] = 2 - gauge.weights[1];
    return gauge;
}

// A probe is read at the row's end and a force over its span, so the probe's two ends are averaged.
static double displacement_in(const History *history, const Gauge *gauge, int row)
{
    if (gauge->columns[0] < 0)
        return history_load(history, row).displacement;
    double sum = 0;
    for (int k = 0; k < 4; k++)
        sum += gauge->weights[k % 2] *
               series_row(&history->series, row > 0 ? row - k / 2 : 0)[gauge->columns[k % 2]];
    return sum / 2;
}

// A straight piece of a history, which reaches further than any before it.
typedef struct {
    double start, end, value, slope;
} Segment;

typedef struct {
    const Simulation *simulation;
    Gauge gauge;
    int row;
} Walk;

// The last segment is level and has no end. A specimen that has broken bears no force there.
static Segment next_segment(Walk *walk)
{
    const History *history = &walk->simulation->history;
    while (++walk->row < history->series.row_count) {
        double start = displacement_in(history, &walk->gauge, walk->row - 1);
        double end = displacement_in(history, &walk->gauge, walk->row);
        double value = history_load(history, walk->row - 1).force;
        if (end > start)
            return (Segment){start, end, value,
                             (history_load(history, walk->row).force - value) / (end - start)};
    }
    bool broken = walk->simulation->ending == ENDED_UNLOADED;
    return (Segment){0, INFINITY,
                     broken ? 0 : history_load(history, history->series.row_count - 1).force, 0};
}

static double value_on(const Segment *segment, double at)
{
    return segment->value + segment->slope * (at > segment->start ? at - segment->start : 0);
}

static double simulated_reach(const Simulation *simulation, const CaseData *data)
{
    const Gauge gauge = gauge_of(simulation, data);
    return displacement_in(&simulation->history, &gauge, simulation->history.series.row_count - 1);
}

// A run that does not break is taken to break beyond its end, the further the less it is damaged.
static double simulated_fracture(const Simulation *simulation, const CaseData *data)
{
    const History *history = &simulation->history;
    const Gauge gauge = gauge_of(simulation, data);
    double peak = 0;
    for (int row = 1; row < history->series.row_count; row++) {
        double force = history_load(history, row).force;
        double before = history_load(history, row - 1).force;
        bool failed = simulation->losses.failed + simulation->losses.weakened > 0;
        if (force < peak / 2 && (failed || history_total(history, row, TOTAL_MAX_DAMAGE) > 0)) {
            double share = fmax(before - peak / 2, 0) / fmax(before - force, 1e-300);
            return (1 - share) * displacement_in(history, &gauge, row - 1) +
                   share * displacement_in(history, &gauge, row);
        }
        peak = fmax(peak, force);
    }
    return simulated_reach(simulation, data) *
           (2 - history_total(history, history->series.row_count - 1, TOTAL_MAX_DAMAGE));
}

// The fitted points of a measured curve in the order of their displacement. Of a long curve they
// are an even sample.
typedef struct {
    const CaseData *data;
    int count;
    LoadPoint *points;
    double peak;
} Sample;

static int compare_points(const void *a, const void *b)
{
    double first = ((const LoadPoint *)a)->displacement;
    double second = ((const LoadPoint *)b)->displacement;
    return (first > second) - (first < second);
}

// The fitted rows are cut into equal groups, and one of each is taken. Its place in the group moves
// on by the golden ratio, so that no ripple of the machine can keep in step with the sample.
static bool measured_sort(const CaseData *data, Sample *measured, Error *error)
{
    const double *end = data->points.values + 2 * (size_t)data->points.count;
    *measured = (Sample){data, .points = malloc(MAX_POINTS * sizeof(LoadPoint))};
    if (!measured->points)
        return fail_memory(error);
    int fitted = 0;
    for (const double *row = data->points.values; row < end; row += 2) {
        measured->peak = fabs(row[1]) > measured->peak ? fabs(row[1]) : measured->peak;
        fitted += is_fitted(data, row[0]);
    }
    int64_t count = fitted < MAX_POINTS ? fitted : MAX_POINTS;
    int64_t place = 0;
    int64_t next = 0;
    for (const double *row = data->points.values; row < end && measured->count < count; row += 2) {
        if (!is_fitted(data, row[0]) || place++ < next)
            continue;
        measured->points[measured->count++] = (LoadPoint){row[0], row[1]};
        int64_t first = measured->count * (int64_t)fitted / count;
        int64_t size = (measured->count + 1) * (int64_t)fitted / count - first;
        next = first + (int64_t)(fmod(measured->count * GOLDEN_FRACTION, 1) * (double)size);
    }
    qsort(measured->points, (size_t)measured->count, sizeof(LoadPoint), compare_points);
    return true;
}

static double misfit_of(const Simulation *simulation, const CaseCalibration *calibration,
                        const Sample *measured)
{
    const CaseData *data = measured->data;
    Walk walk = {simulation, gauge_of(simulation, data)};
    Segment segment = next_segment(&walk);
    double shortfall = calibration->objective == OBJECTIVE_CONSERVATIVE ? SHORTFALL_WEIGHT : 1;
    double least = FORCE_FLOOR * measured->peak;
    double relative = 0;
    double squares = 0;
    for (const LoadPoint *point = measured->points; point < measured->points + measured->count;
         point++) {
        while (segment.end < point->displacement)
            segment = next_segment(&walk);
        double error = value_on(&segment, point->displacement) - point->force;
        relative += (error < 0 ? shortfall : 1) * fabs(error) /
                    (fabs(point->force) > least ? fabs(point->force) : least);
        squares += error * error;
    }
    double misfit = calibration->objective == OBJECTIVE_RMS
                        ? sqrt(squares / measured->count) / measured->peak
                        : relative / measured->count;
    if (data->fracture_displacement > 0 && !calibration->sets_critical)
        misfit += fabs(simulated_fracture(simulation, data) / data->fracture_displacement - 1);
    return misfit;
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
    Trials *trials = scoring->trials;
    const Measured *curve = &trials->curves[task->number % scoring->curves];
    if (!trial_case(trials,
                    (Trial){point_of(scoring, task->number), curve->specimen, RUN_LEGACY, NAN},
                    task, error) ||
        !add_gauge_probes(&task->spec, curve->data, &task->document, error))
        return false;
    case_free(&task->spec);
    bool ok = case_with_units(&task->document, trials->case_directory, &trials->units, &task->spec,
                              error);
    task->spec.legacy = true;
    return ok;
}

static bool finished(void *context, const Task *task, const Error *refusal, Error *error)
{
    Scoring *scoring = context;
    const CaseCalibration *calibration = &scoring->trials->base->calibration;
    int point = task->number / scoring->curves;
    bool failed = refusal || task->run.simulation.ending == ENDED_BY_FAILURE;
    Sample sample;
    if (!measured_sort(&calibration->data.items[task->number % scoring->curves], &sample, error))
        return false;
    scoring->parts[task->number] =
        failed ? INFINITY : misfit_of(&task->run.simulation, calibration, &sample);
    free(sample.points);
    double sum = 0;
    double weights = 0;
    for (int k = 0; k < scoring->curves; k++) {
        sum += calibration->data.items[k].weight * scoring->parts[point * scoring->curves + k];
        weights += calibration->data.items[k].weight;
    }
    if (isnan(sum))
        return true;
    scoring->scores[point] = fmin(sum / weights, PENALTY);
    return trials_note(scoring->trials, point_of(scoring, task->number), scoring->scores[point],
                       error);
}

bool legacy_scores(Trials *trials, const Resources *resources, const double *points, int count,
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
