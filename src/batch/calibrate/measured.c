#include "measured.h"

#include <stdlib.h>
#include <string.h>

// A longer curve is averaged in so many equal parts of its stroke.
enum { MAX_POINTS = 400 };
// A force that falls faster than this, in peaks for each whole stroke, is that of a running crack.
#define CRACKING_SLOPE 8.0
// The elastic line is the steepest that spans this share of the peak, below the second share.
#define ELASTIC_SPAN 0.2
#define HIGHEST_ELASTIC_FORCE 0.85
// A higher part must be so much steeper than a lower one, to be taken in its place.
#define STEEPER 0.98
// A modulus is seldom known better than this, so a smaller difference is not laid to the machine.
#define LEAST_MACHINE_SHARE 0.1
// Of the elastic displacement at the peak force.
#define LEAST_SLACK_SHARE 0.05
// An elastic line misses the origin by less than this share of its own length.
#define STRAIGHTNESS 0.15
// Of the peak: the force by which a curve with no such line is aligned, and the height of a spike.
#define FIRST_LOAD 0.02
#define SPIKE 0.25
enum { FEWEST_ROWS_WITH_SPIKES = 30 };

static int compare_rows(const void *first, const void *second)
{
    const LoadPoint *a = first;
    const LoadPoint *b = second;
    if (a->displacement != b->displacement)
        return a->displacement < b->displacement ? -1 : 1;
    return (a->force > b->force) - (a->force < b->force);
}

// Rows in the order of time cover their range a few times at most, and rows in no order far
// oftener.
static bool is_in_order(const LoadPoint *rows, int count)
{
    double low = rows->displacement;
    double high = low;
    double travel = 0;
    for (int k = 1; k < count; k++) {
        low = fmin(low, rows[k].displacement);
        high = fmax(high, rows[k].displacement);
        travel += fabs(rows[k].displacement - rows[k - 1].displacement);
    }
    return travel <= fmax(5, count / 20.0) * (high - low);
}

static int peak_row(const LoadPoint *rows, int count)
{
    int peak = 0;
    for (int k = 1; k < count; k++)
        peak = rows[k].force > rows[peak].force ? k : peak;
    return peak;
}

// Takes out each row that stands far from its two neighbours, where those agree with each other.
static int drop_spikes(LoadPoint *rows, int count)
{
    double peak = 0;
    for (int k = 1; k < count; k++)
        peak = fmax(peak, fmin(rows[k - 1].force, rows[k].force));
    int kept = 1;
    for (int k = 1; k < count; k++) {
        double before = rows[kept - 1].force;
        bool spike = count >= FEWEST_ROWS_WITH_SPIKES && k + 1 < count &&
                     fabs(rows[k].force - before) > SPIKE * peak &&
                     fabs(rows[k + 1].force - before) < 0.2 * SPIKE * peak;
        if (!spike)
            rows[kept++] = rows[k];
    }
    return kept;
}

// Takes out the loops of a specimen that was unloaded on the way, and returns the rows that are
// left. A row is in one if it lies behind and below the furthest so far, and the force comes back
// later.
static int drop_loops(LoadPoint *rows, int count, double peak)
{
    int kept = 0;
    LoadPoint front = rows[0];
    for (int k = 0; k < count; k++) {
        bool behind =
            rows[k].displacement < front.displacement && rows[k].force < front.force - 0.05 * peak;
        int end = k;
        while (behind && end < count && rows[end].displacement <= front.displacement)
            end++;
        if (behind && end < count && rows[end].force > 0.7 * front.force)
            k = end;
        else if (behind)
            front.force = 0;
        front = rows[k].displacement >= front.displacement ? rows[k] : front;
        rows[kept++] = rows[k];
    }
    return kept;
}

// Returns the row of the onset. The slope is taken over a fiftieth of the peak, to pass over noise.
static int find_break(Measured *measured, const LoadPoint *rows, int count)
{
    int peak = peak_row(rows, count);
    int end = peak;
    while (end + 1 < count && rows[end].force > measured->peak / 2)
        end++;
    measured->halved = rows[end];
    bool halves = end > peak && rows[end].force <= measured->peak / 2;
    if (halves) {
        double share =
            (measured->peak / 2 - rows[end].force) / (rows[end - 1].force - rows[end].force);
        measured->halved.displacement +=
            share * (rows[end - 1].displacement - rows[end].displacement);
        measured->halved.force = measured->peak / 2;
    }
    double stroke = rows[end - halves].displacement -
                    fmin(rows->displacement, fmax(measured->elastic.offset, 0));
    int onset = end - halves;
    for (int k = onset - 1; k >= peak; k--) {
        double fall = (rows[k].force - rows[onset].force) / measured->peak;
        if (fall < CRACKING_SLOPE * (rows[onset].displacement - rows[k].displacement) / stroke)
            break;
        onset = fall > 0.02 ? k : onset;
    }
    measured->onset = rows[onset];
    measured->returns =
        end - onset >= 5 &&
        rows[end].displacement <
            rows[onset].displacement - 0.2 * measured->elastic.compliance * measured->peak;
    measured->drops = halves || rows[onset].force - rows[end].force > 0.1 * measured->peak;
    return onset;
}

// By least squares, of the displacement against the force.
static ElasticLine line_through(const LoadPoint *rows, int count)
{
    LoadPoint mean = {0, 0};
    double squares = 0;
    double products = 0;
    for (int k = 0; k < count; k++) {
        mean.displacement += rows[k].displacement / count;
        mean.force += rows[k].force / count;
    }
    for (int k = 0; k < count; k++) {
        squares += square(rows[k].force - mean.force);
        products += (rows[k].force - mean.force) * (rows[k].displacement - mean.displacement);
    }
    return (ElasticLine){mean.displacement - products / squares * mean.force, products / squares,
                         rows->force, rows[count - 1].force};
}

// The grips settle before the steepest part, and the metal yields after it. That part is elastic
// only if it has enough rows to tell, and if its line starts from about no force.
static ElasticLine find_elastic_line(const LoadPoint *rows, int count, double peak)
{
    ElasticLine best = {.compliance = INFINITY};
    int best_rows = 0;
    double next = 0.03 * peak;
    for (int first = 0, end = peak_row(rows, count); first < end; first++) {
        if (rows[first].force < next)
            continue;
        next = rows[first].force + 0.02 * peak;
        int last = first;
        while (last < end && rows[last].force < rows[first].force + ELASTIC_SPAN * peak)
            last++;
        const ElasticLine line = line_through(rows + first, last - first + 1);
        if (line.high <= HIGHEST_ELASTIC_FORCE * peak && line.compliance > 0 &&
            line.compliance < STEEPER * best.compliance) {
            best = line;
            best_rows = last - first + 1;
        }
    }
    double first_force = (rows->displacement - best.offset) / best.compliance;
    return best_rows >= 3 && rows->force < 0.2 * peak && first_force < rows->force + 0.1 * peak
               ? best
               : (ElasticLine){0};
}

static MeasuredPoint mean_of(const LoadPoint *rows, int count)
{
    MeasuredPoint mean = {0};
    for (int k = 0; k < count; k++) {
        mean.displacement += rows[k].displacement / count;
        mean.force += rows[k].force / count;
    }
    double squares = 0;
    double products = 0;
    for (int k = 0; k < count; k++) {
        mean.scatter += square(rows[k].force - mean.force) / count;
        squares += square(rows[k].displacement - mean.displacement) / count;
        products +=
            (rows[k].displacement - mean.displacement) * (rows[k].force - mean.force) / count;
    }
    // The part of the variance that the curve's own slope explains is no noise.
    mean.scatter = squares > 0 ? fmax(mean.scatter - square(products) / squares, 0) * count /
                                     fmax(count - 1, 1)
                               : mean.scatter;
    return mean;
}

static void average_rows(Measured *measured, const LoadPoint *rows, int count)
{
    double width = (rows[count - 1].displacement - rows->displacement) / (MAX_POINTS - 1);
    for (int first = 0, end = 1; first < count; first = end++) {
        while (count > MAX_POINTS && end < count &&
               rows[end].displacement - rows[first].displacement <= width)
            end++;
        measured->points[measured->count++] = mean_of(rows + first, end - first);
    }
}

// A point stands for the stroke half way to each of its neighbours, and one at an end for as much
// outward as inward. Points at one displacement share that.
static void weigh_points(MeasuredPoint *points, int count)
{
    for (int first = 0, end = 1; first < count; first = end++) {
        while (end < count && points[end].displacement == points[first].displacement)
            end++;
        double before =
            first > 0 ? points[first].displacement - points[first - 1].displacement : NAN;
        double after = end < count ? points[end].displacement - points[first].displacement : NAN;
        double stroke =
            isnan(before + after) ? fmax(fmax(before, after), 1e-30) : (before + after) / 2;
        for (int k = first; k < end; k++)
            points[k].weight = stroke / (end - first);
    }
}

static void allow_for_slack(Measured *measured, double slack)
{
    if (isnan(measured->data->slack))
        measured->slack =
            fabs(slack) > LEAST_SLACK_SHARE * measured->elastic.compliance * measured->peak ? slack
                                                                                            : 0;
}

bool measured_open(Measured *measured, const CaseData *data, LoadPoint scale, Pool *pool)
{
    int count = data->points.count;
    *measured = (Measured){data, .row_count = count, .rows = POOL_ARRAY(pool, count + 1, LoadPoint),
                           .points = POOL_ARRAY(pool, MAX_POINTS + 1, MeasuredPoint),
                           .fitted_until = INFINITY};
    LoadPoint *rows = POOL_ARRAY(pool, count + 1, LoadPoint);
    if (!measured->rows || !measured->points || !rows)
        return false;
    for (int k = 0; k < count; k++) {
        const double *given = data->points.values + 2 * (size_t)k;
        rows[k] = measured->rows[k] =
            (LoadPoint){scale.displacement * given[0], scale.force * given[1]};
    }
    measured->slack = isnan(data->slack) ? 0 : data->slack;
    measured->compliance = data->stiffness > 0 ? 1 / data->stiffness : 0;
    if (count == 0)
        return true;
    bool ordered = is_in_order(rows, count);
    if (!ordered)
        qsort(rows, (size_t)count, sizeof *rows, compare_rows);
    count = ordered ? drop_spikes(rows, count) : count;
    measured->peak = rows[peak_row(rows, count)].force;
    count = drop_loops(rows, count, measured->peak);
    measured->elastic = find_elastic_line(rows, count, measured->peak);
    allow_for_slack(measured, measured->elastic.offset);
    int onset = find_break(measured, rows, count);
    int kept = 0;
    for (int k = 0; k < (data->broke == SWITCH_OFF && !measured->returns ? count : onset + 1); k++)
        if (is_fitted(data, rows[k].displacement))
            rows[kept++] = rows[k];
    qsort(rows, (size_t)kept, sizeof *rows, compare_rows);
    if (kept > 0)
        average_rows(measured, rows, kept);
    weigh_points(measured->points, measured->count);
    return true;
}

// Where a simulated force first reaches this value.
static double displacement_at(const LoadPoint *curve, int count, double force)
{
    for (int k = 1; k < count; k++)
        if (curve[k].force >= force && curve[k - 1].force < force)
            return curve[k].displacement - (curve[k].displacement - curve[k - 1].displacement) *
                                               (curve[k].force - force) /
                                               (curve[k].force - curve[k - 1].force);
    return NAN;
}

// Where the force first reaches a small share of its peak, less where the simulated one does.
static double slack_at_first_load(const Measured *measured, const LoadPoint *simulated, int count)
{
    double force = FIRST_LOAD * measured->peak;
    double slack = displacement_at(measured->rows, measured->row_count, force) -
                   displacement_at(simulated, count, force);
    int rows = 0;
    while (rows < measured->row_count && measured->rows[rows].force < 2 * force)
        rows++;
    return rows >= 3 && fabs(slack) > 0.005 * (measured->onset.displacement - slack) ? slack : 0;
}

// The simulated curve has a line through the same forces, so that any early yield is in both. If
// that misses the origin, as a small punch's does, the line is not elastic and says nothing of the
// machine.
void allow_for_machine(Measured *measured, const LoadPoint *simulated, int count,
                       bool finds_stiffness)
{
    enum { SAMPLES = 9 };
    const ElasticLine *line = &measured->elastic;
    LoadPoint samples[SAMPLES];
    for (int k = 0; k < SAMPLES; k++) {
        samples[k].force = line->low + (line->high - line->low) * k / (SAMPLES - 1);
        samples[k].displacement = displacement_at(simulated, count, samples[k].force);
    }
    const ElasticLine own = line_through(samples, SAMPLES);
    if (!(line->compliance > 0 && own.compliance > 0))
        return;
    measured->is_linear =
        fabs(own.offset) < STRAIGHTNESS * own.compliance * (line->high - line->low);
    double excess = measured->is_linear ? line->compliance - own.compliance : 0;
    if (isnan(measured->data->stiffness) && finds_stiffness)
        measured->compliance = excess > LEAST_MACHINE_SHARE * own.compliance ? excess : 0;
    if (measured->is_linear)
        allow_for_slack(measured, line->offset - own.offset);
    else if (isnan(measured->data->slack))
        measured->slack = slack_at_first_load(measured, simulated, count);
}

// A soft machine lets go of its own stretch as the force falls. Where that alone exceeds the stroke
// of the fall, the specimen has snapped, under the force of the onset.
static bool has_snapped(const Measured *measured)
{
    double stroke = measured->halved.displacement - measured->onset.displacement;
    return stroke >= 0 &&
           stroke < measured->compliance * (measured->onset.force - measured->halved.force);
}

// In that machine the simulated specimen would snap where the stroke is greatest.
void allow_for_snap(Measured *measured, const LoadPoint *simulated, int count, double fracture)
{
    const LoadPoint *snap = simulated;
    for (const LoadPoint *row = simulated; row < simulated + count && row->displacement <= fracture;
         row++)
        if (row->displacement - snap->displacement >
            measured->compliance * (snap->force - row->force))
            snap = row;
    if (has_snapped(measured) && fracture > 0)
        measured->delay = fracture / snap->displacement - 1;
}

double measured_fracture(const Measured *measured)
{
    const LoadPoint onset = measured->onset;
    const LoadPoint halved = measured->halved;
    if (!measured->broke)
        return NAN;
    if (measured->data->fracture_displacement > 0)
        return own_displacement(measured, measured->data->fracture_displacement, onset.force);
    if (has_snapped(measured))
        return own_displacement(measured, halved.displacement, onset.force) * (1 + measured->delay);
    const LoadPoint at =
        halved.displacement < onset.displacement && measured->compliance == 0 ? onset : halved;
    return own_displacement(measured, at.displacement, at.force);
}

// Where there is slack, the grips are still settling below the elastic line.
double present_weight(const Measured *measured, const MeasuredPoint *point)
{
    const ElasticLine *line = &measured->elastic;
    double own = own_displacement(measured, point->displacement, point->force);
    bool settling = measured->slack != 0 && measured->is_linear &&
                    point->displacement < line->offset + line->compliance * line->low;
    return settling || own < 0 || own > measured->fitted_until ? 0 : point->weight;
}

double measured_reach(const Measured *measured)
{
    double slack = isnan(measured->data->slack) ? measured->elastic.offset : measured->data->slack;
    double last = measured->count > 0 ? measured->points[measured->count - 1].displacement : 0;
    if (measured->broke)
        last =
            fmax(fmax(last, measured->halved.displacement), measured->data->fracture_displacement);
    return last - slack;
}

bool is_cyclic(const Measured *measured)
{
    const LoadPoint *rows = measured->rows;
    double furthest = 0;
    for (int k = 0; k < measured->row_count; k++) {
        double stroke = rows[k].displacement - rows->displacement;
        furthest = fmax(furthest, stroke);
        if (rows[k].force < -0.5 * measured->peak && stroke < 0.5 * furthest)
            return true;
    }
    return false;
}
