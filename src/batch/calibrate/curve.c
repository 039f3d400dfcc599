#include "curve.h"

#include <stdlib.h>

#include "../../history/metrics.h"

// A row is kept when the curve has gone on by this share of its stroke or of its peak.
#define THINNING 0.006
enum { MAX_CURVE_POINTS = 2000 };
// A force below this share of the peak counts as that much, so that none divides by zero.
#define FORCE_FLOOR 0.05
#define SHORTFALL_WEIGHT 6
// Relative errors below this are weighed by their squares, which gives the objective a smooth
// floor.
#define SMOOTHED_ERROR 0.005

static LoadPoint load_of(const Simulation *simulation, const CaseData *data, int row)
{
    const History *history = &simulation->history;
    LoadPoint point = data->of_whole_specimen     ? history_whole_load(history, row)
                      : history->gauge_column > 0 ? history_gauge_load(history, row)
                                                  : history_load(history, row);
    if (data->extensometer)
        point.displacement =
            fabs(series_row(&history->series,
                            row)[series_find(&history->series, data->extensometer, "elongation")]);
    return point;
}

static double displacement_at_row(const Simulation *simulation, const CaseData *data, double row)
{
    if (isnan(row))
        return NAN;
    double before = load_of(simulation, data, (int)floor(row)).displacement;
    return before +
           (row - floor(row)) * (load_of(simulation, data, (int)ceil(row)).displacement - before);
}

double displacement_at_time(const Simulation *simulation, const CaseData *data, double time)
{
    return displacement_at_row(simulation, data, row_at_time(&simulation->history, time));
}

static bool allocate(Curve *curve, size_t count)
{
    curve->points = calloc(count + 1, sizeof *curve->points);
    curve->damage = calloc(count + 1, sizeof *curve->damage);
    return curve->points && curve->damage;
}

// Both rows of a leap are kept, so that a sudden break stays sudden.
bool curve_of_run(const Simulation *simulation, const CaseData *data, Curve *curve)
{
    const History *history = &simulation->history;
    const Metrics metrics = simulation_metrics(simulation);
    int rows = history->series.row_count;
    *curve = (Curve){.fracture = displacement_at_row(simulation, data, metrics.fracture_row),
                     .unloaded = simulation->ending != ENDED_ON_TIME};
    if (!allocate(curve, MAX_CURVE_POINTS))
        return false;
    double stroke = 0;
    for (int row = 0; row < rows; row++)
        stroke = fmax(stroke, load_of(simulation, data, row).displacement);
    for (int row = 0; row < rows; row++) {
        const LoadPoint point = load_of(simulation, data, row);
        const LoadPoint next = load_of(simulation, data, row + 1 < rows ? row + 1 : row);
        const LoadPoint last = curve->points[curve->count > 0 ? curve->count - 1 : 0];
        double leap = curve->count < MAX_CURVE_POINTS / 2
                          ? fabs(next.force / metrics.peak_force - last.force / metrics.peak_force)
                          : 0;
        bool due =
            row + 1 == rows || (next.displacement - last.displacement) / stroke + leap > THINNING;
        if (row > 0 &&
            !(due && point.displacement > last.displacement && curve->count < MAX_CURVE_POINTS))
            continue;
        curve->points[curve->count] = point;
        curve->damage[curve->count++] = history_total(history, row, TOTAL_MAX_DAMAGE);
    }
    return true;
}

void curve_free(Curve *curve)
{
    free(curve->points);
    free(curve->damage);
    *curve = (Curve){0};
}

json_t *curve_to_json(const Curve *curve)
{
    json_t *rows = json_array();
    for (int k = 0; k < curve->count; k++)
        json_array_append_new(rows, json_pack("[fff]", curve->points[k].displacement,
                                              curve->points[k].force, curve->damage[k]));
    return json_pack("{so sb so}", "fracture", json_number_or_null(curve->fracture), "unloaded",
                     curve->unloaded, "rows", rows);
}

bool curve_from_json(const json_t *json, Curve *curve)
{
    const json_t *rows = json_object_get(json, "rows");
    const json_t *fracture = json_object_get(json, "fracture");
    *curve = (Curve){.fracture = json_is_number(fracture) ? json_number_value(fracture) : NAN,
                     .unloaded = json_is_true(json_object_get(json, "unloaded"))};
    if (!allocate(curve, json_array_size(rows)))
        return false;
    for (const json_t *row = NULL; (row = json_array_get(rows, (size_t)curve->count));
         curve->count++) {
        curve->points[curve->count] = (LoadPoint){json_number_value(json_array_get(row, 0)),
                                                  json_number_value(json_array_get(row, 1))};
        curve->damage[curve->count] = json_number_value(json_array_get(row, 2));
    }
    return true;
}

// The row before the displacement, and the share of the way to the next.
static int locate(const Curve *curve, double displacement, double *share)
{
    int low = 0;
    int high = curve->count - 1;
    while (high - low > 1)
        *(curve->points[(low + high) / 2].displacement <= displacement ? &low : &high) =
            (low + high) / 2;
    double span = curve->points[high].displacement - curve->points[low].displacement;
    *share =
        span > 0 ? fmin(fmax((displacement - curve->points[low].displacement) / span, 0), 1) : 0;
    return low;
}

double curve_force(const Curve *curve, double displacement)
{
    double share = 0;
    const LoadPoint *row = curve->points + locate(curve, displacement, &share);
    return curve->unloaded && displacement > curve_reach(curve)
               ? 0
               : row->force + share * (row[1].force - row->force);
}

double curve_damage(const Curve *curve, double displacement)
{
    double share = 0;
    const double *row = curve->damage + locate(curve, displacement, &share);
    return row[0] + share * (row[1] - row[0]);
}

// Beyond the end it is taken to grow in proportion.
double curve_reach_damage(const Curve *curve, double damage)
{
    for (int k = 1; k < curve->count; k++)
        if (curve->damage[k] >= damage && curve->damage[k] > curve->damage[k - 1])
            return curve->points[k].displacement -
                   (curve->points[k].displacement - curve->points[k - 1].displacement) *
                       fmin((curve->damage[k] - damage) / (curve->damage[k] - curve->damage[k - 1]),
                            1);
    return curve_reach(curve) * damage / curve->damage[curve->count - 1];
}

// A run that does not break is taken to break beyond its end, the further the less it is damaged.
void find_residuals(const Measured *measured, const Curve *curve, bool target, double *residuals)
{
    for (int k = 0; k < residual_count(measured); k++)
        residuals[k] = NAN;
    if (curve->count == 0)
        return;
    for (int k = 0; k < measured->count; k++) {
        const MeasuredPoint *point = &measured->points[k];
        residuals[k] =
            (curve_force(curve, own_displacement(measured, point->displacement, point->force)) -
             point->force) /
            measured->peak;
    }
    double fracture = isnan(curve->fracture)
                          ? curve_reach(curve) * (2 - fmin(curve->damage[curve->count - 1], 1))
                          : curve->fracture;
    residuals[measured->count] = target ? fracture / measured_fracture(measured) - 1 : 0;
}

// |error|, or near zero the parabola that meets it. `slope` becomes its slope over the error.
static double magnitude(double error, bool smooth, double *slope)
{
    *slope = 1 / fmax(fabs(error), SMOOTHED_ERROR);
    return !smooth                        ? fabs(error)
           : fabs(error) > SMOOTHED_ERROR ? fabs(error) - SMOOTHED_ERROR / 2
                                          : square(error) / (2 * SMOOTHED_ERROR);
}

double curve_objective(const Measured *measured, int objective, const double *residuals,
                       bool smooth, double *weights)
{
    double stroke = 0;
    double sum = 0;
    double slope = 1;
    for (int k = 0; k < measured->count; k++) {
        const MeasuredPoint *point = &measured->points[k];
        double weight = present_weight(measured, point);
        double scale = 1 / fmax(fabs(point->force) / measured->peak, FORCE_FLOOR);
        stroke += weight;
        weight *= objective == OBJECTIVE_CONSERVATIVE && residuals[k] < 0 ? SHORTFALL_WEIGHT : 1;
        sum += weight * (objective == OBJECTIVE_RMS
                             ? square(residuals[k]) + point->scatter / square(measured->peak)
                             : magnitude(scale * residuals[k], smooth, &slope));
        if (weights)
            weights[k] = weight * (objective == OBJECTIVE_RMS ? 1 : slope * square(scale));
    }
    stroke = stroke > 0 ? stroke : 1;
    sum /= stroke;
    if (objective == OBJECTIVE_RMS)
        sum = magnitude(sqrt(sum), smooth, &slope);
    for (int k = 0; weights && k < measured->count; k++)
        weights[k] *= (objective == OBJECTIVE_RMS ? slope : 1) / stroke;
    sum += magnitude(residuals[measured->count], smooth, &slope);
    if (weights)
        weights[measured->count] = residuals[measured->count] != 0 ? slope : 0;
    return sum;
}
