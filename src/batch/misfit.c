#include "misfit.h"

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

double simulated_at(const Simulation *simulation, const CaseData *data, double at, Total column)
{
    const History *history = &simulation->history;
    const Gauge gauge = gauge_of(simulation, data);
    double before = displacement_in(history, &gauge, 0);
    for (int row = 1; row < history->series.row_count; row++) {
        double after = displacement_in(history, &gauge, row);
        if (after >= at && after > before) {
            double share = fmax(at - before, 0) / (after - before);
            return (1 - share) * value_in(history, row - 1, column) +
                   share * value_in(history, row, column);
        }
        before = after;
    }
    bool broken = column == TOTALS && simulation->ending == ENDED_UNLOADED;
    return broken ? 0 : value_in(history, history->series.row_count - 1, column);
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

Misfit misfit_of(const Simulation *simulation, const CaseCalibration *calibration,
                 const CaseData *data)
{
    const double *end = data->points.values + 2 * (size_t)data->points.count;
    double peak = 0;
    for (const double *point = data->points.values; point < end; point += 2)
        peak = fmax(peak, fabs(point[1]));
    double relative = 0;
    double squares = 0;
    int count = 0;
    for (const double *point = data->points.values; point < end; point += 2) {
        if (!is_fitted(data, point[0]))
            continue;
        double error = simulated_at(simulation, data, point[0], TOTALS) - point[1];
        double weight =
            calibration->objective == OBJECTIVE_CONSERVATIVE && error < 0 ? SHORTFALL_WEIGHT : 1;
        relative += weight * fabs(error) / fmax(fabs(point[1]), FORCE_FLOOR * peak);
        squares += square(error / peak);
        count++;
    }
    Misfit misfit = {relative / count, sqrt(squares / count)};
    if (calibration->objective == OBJECTIVE_RMS)
        misfit.objective = misfit.rms;
    if (data->fracture_displacement > 0 && !calibration->sets_critical)
        misfit.objective +=
            fabs(simulated_fracture(simulation, data) / data->fracture_displacement - 1);
    return misfit;
}
