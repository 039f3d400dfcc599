#include "misfit.h"

#include <stdlib.h>

#include "design.h"

// A force below this share of the peak counts as that much, so that none divides by zero.
#define FORCE_FLOOR 0.05
#define SHORTFALL_WEIGHT 6

static const char *const GAUGE_PROBES[2] = {"gauge_inner", "gauge_outer"};

// They straddle the gauge's end by more than the tallest row of elements.
bool add_gauge_probes(const Case *base, const CaseData *data, Document *document, Error *error)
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

static double value_in(const History *history, int row, Total column)
{
    return column == TOTALS ? history_load(history, row).force
                            : history_total(history, row, column);
}

// A straight piece of a history, which reaches further than any before it.
typedef struct {
    double start, end, value, slope;
} Segment;

typedef struct {
    const Simulation *simulation;
    Gauge gauge;
    Total column; // TOTALS stands for the force
    int row;
} Walk;

// The last segment is level and has no end. A specimen that has broken bears no force there.
static Segment next_segment(Walk *walk)
{
    const History *history = &walk->simulation->history;
    while (++walk->row < history->series.row_count) {
        double start = displacement_in(history, &walk->gauge, walk->row - 1);
        double end = displacement_in(history, &walk->gauge, walk->row);
        double value = value_in(history, walk->row - 1, walk->column);
        if (end > start)
            return (Segment){start, end, value,
                             (value_in(history, walk->row, walk->column) - value) / (end - start)};
    }
    bool broken = walk->column == TOTALS && walk->simulation->ending == ENDED_UNLOADED;
    return (Segment){0, INFINITY,
                     broken ? 0 : value_in(history, history->series.row_count - 1, walk->column),
                     0};
}

static double value_on(const Segment *segment, double at)
{
    return segment->value + segment->slope * (at > segment->start ? at - segment->start : 0);
}

double simulated_at(const Simulation *simulation, const CaseData *data, double at, Total column)
{
    Walk walk = {simulation, gauge_of(simulation, data), column};
    Segment segment = next_segment(&walk);
    while (segment.end < at)
        segment = next_segment(&walk);
    return value_on(&segment, at);
}

void simulated_forces(const Simulation *simulation, const Measured *measured, double *forces,
                      size_t stride)
{
    Walk walk = {simulation, gauge_of(simulation, measured->data), TOTALS};
    Segment segment = next_segment(&walk);
    for (const MeasuredPoint *point = measured->points;
         point < measured->points + measured->data->points.count; point++) {
        while (segment.end < point->displacement)
            segment = next_segment(&walk);
        forces[stride * (size_t)point->row] = value_on(&segment, point->displacement);
    }
}

double simulated_reach(const Simulation *simulation, const CaseData *data)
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
        double force = value_in(history, row, TOTALS);
        double before = value_in(history, row - 1, TOTALS);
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

static int compare_points(const void *a, const void *b)
{
    const MeasuredPoint *first = a;
    const MeasuredPoint *second = b;
    return first->displacement != second->displacement
               ? (first->displacement > second->displacement ? 1 : -1)
               : first->row - second->row;
}

bool measured_sort(const CaseData *data, Measured *measured, Error *error)
{
    int count = data->points.count;
    MeasuredPoint *points = malloc(sizeof *points * (size_t)count);
    *measured = (Measured){data, points};
    if (!points)
        return fail_memory(error);
    bool sorted = true;
    for (int row = 0; row < count; row++) {
        points[row] =
            (MeasuredPoint){data->points.values[2 * row], data->points.values[2 * row + 1], 0, row};
        measured->peak = fmax(measured->peak, fabs(points[row].force));
        sorted = sorted && (row == 0 || points[row].displacement >= points[row - 1].displacement);
    }
    if (!sorted)
        qsort(points, (size_t)count, sizeof *points, compare_points);
    for (int k = 0; k < count; k++) {
        points[k].weight = 1 / fmax(fabs(points[k].force), FORCE_FLOOR * measured->peak);
        measured->first_fitted += points[k].displacement < data->from;
        measured->end_fitted += !(points[k].displacement > data->to);
        measured->total += is_fitted(data, points[k].displacement) ? points[k].force : 0;
    }
    return true;
}

// With e for the error, a shortfall of weight w costs (w + 1) |e| / 2 - (w - 1) e / 2. So the loop
// needs no branch on the sign of e, which noisy data would make unpredictable.
Misfit misfit_of(const Simulation *simulation, const CaseCalibration *calibration,
                 const Measured *measured)
{
    const CaseData *data = measured->data;
    Walk walk = {simulation, gauge_of(simulation, data), TOTALS};
    double magnitudes = 0;
    double excess = 0;
    double squares = 0;
    double errors = 0;
    const MeasuredPoint *end = measured->points + measured->end_fitted;
    for (const MeasuredPoint *point = measured->points + measured->first_fitted; point < end;) {
        for (const Segment segment = next_segment(&walk);
             point < end && point->displacement <= segment.end; point++) {
            double error = value_on(&segment, point->displacement) - point->force;
            magnitudes += point->weight * fabs(error);
            excess += point->weight * error;
            squares += error * error;
            errors += error;
        }
    }
    double count = measured->end_fitted - measured->first_fitted;
    double shortfall = calibration->objective == OBJECTIVE_CONSERVATIVE ? SHORTFALL_WEIGHT : 1;
    Misfit misfit = {((shortfall + 1) * magnitudes - (shortfall - 1) * excess) / (2 * count),
                     sqrt(squares / count) / measured->peak, 1 + errors / measured->total};
    if (calibration->objective == OBJECTIVE_RMS)
        misfit.objective = misfit.rms;
    if (data->fracture_displacement > 0 && !calibration->sets_critical)
        misfit.objective +=
            fabs(simulated_fracture(simulation, data) / data->fracture_displacement - 1);
    return misfit;
}
