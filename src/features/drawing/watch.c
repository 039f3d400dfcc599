// What both ways of drawing watch for: a steady state, and a wire that snaps.
#include "drawing.h"

// In diameters of the wire: what a die must take in while the front moves on far enough to draw
// five times as much.
#define LEAST_FEED 0.1
// A drawn section whose skin has come in to this share of its radius has necked for good.
#define NECKED 0.7

Span pass_span(const Drawing *drawing)
{
    const Wire *wire = &drawing->wire;
    const Job *job = &wire->simulation->job;
    const Pass *pass = current_pass(drawing);
    return (Span){
        wire_row_at(wire, job, pass->entry - pass->entry_radius / 2),
        wire_row_at(wire, job, pass->exit + drawing->plan.settling * 2 * pass->exit_radius)};
}

bool sample_pass(Drawing *drawing, Span span, Error *error)
{
    Steady *steady = &drawing->passes[drawing->progress.pass];
    if (!steady_sample(steady, current_pass(drawing), &drawing->wire, span, &drawing->sample,
                       error))
        return false;
    section_blend(&drawing->drawn, 1 - 1 / steady->samples, &drawing->sample, 1 / steady->samples,
                  &drawing->wire);
    picture_take(&drawing->pictures[drawing->progress.pass], &drawing->wire, span);
    return true;
}

// Each may drift by a share of itself, and by a little more lest noise about zero should count. The
// whole wire is sampled nearer to its ends, and is allowed three times as much. The ripple of a
// coarse mesh tilts the line too, and may excuse as much again.
bool has_settled(const Drawing *drawing, int index)
{
    const Steady *steady = &drawing->passes[index];
    if (drawing->progress.as_released)
        return settled_as_released(steady, &drawing->plan.passes[index],
                                   &drawing->wire.simulation->history);
    const Trend *trends = steady->trends;
    double flow = trend_mean(&trends[TREND_FLOW_STRESS]);
    const struct {
        TrendId which;
        double allowed;
    } limits[] = {{TREND_FORCE, 0.01 * fabs(trend_mean(&trends[TREND_FORCE]))},
                  {TREND_STRAIN, 0.015 * trend_mean(&trends[TREND_STRAIN]) + 3e-4},
                  {TREND_DAMAGE, 0.03 * trend_mean(&trends[TREND_DAMAGE]) + 3e-5},
                  {TREND_RESIDUAL_STRESS, 0.05 * flow},
                  {TREND_MEAN_RISE, 0.015 * fabs(trend_mean(&trends[TREND_MEAN_RISE])) + 0.05}};
    for (int k = 0; k < COUNT_OF(limits); k++) {
        double allowed = limits[k].allowed * (drawing->plan.windows ? 1 : 3);
        double noise = fmin(2 * drift_error(steady, limits[k].which), allowed);
        if (fabs(steady_drift(steady, limits[k].which)) > allowed + noise)
            return false;
    }
    return steady->samples >= 3;
}

static bool has_necked(const Wire *wire, const Job *job, const Pass *pass)
{
    int skin = wire->ray[wire->ray_count - 1];
    double sound = pass->exit_radius * (1 - 0.5 / wire->ray_count);
    for (int row = wire_row_at(wire, job, pass->exit); row < wire->rows; row++)
        if (element_radius(job, wire_element(wire, skin, row)) < NECKED * sound)
            return true;
    return false;
}

// Once the wire has separated, friction stops what is still in the die.
static bool has_stalled(Drawing *drawing, int entering, double time)
{
    DrawingProgress *progress = &drawing->progress;
    const Pass *pass = current_pass(drawing);
    double depth = wire_depth(&drawing->wire, entering);
    double feed = fmax(LEAST_FEED * drawing->plan.spec.specimen.width, drawing->wire.row_height);
    if (entering == 0 || entering == drawing->wire.rows ||
        fabs(depth - progress->fed_depth) >= feed) {
        progress->fed_depth = depth;
        progress->fed_time = time;
    }
    double meshed_area = drawing->plan.windows ? pass->entry_area : 1;
    return (time - progress->fed_time) * pass->speed * pass->area / meshed_area > 5 * feed;
}

bool watch_for_snap(Drawing *drawing, Simulation *simulation)
{
    const Pass *pass = current_pass(drawing);
    int entering = wire_row_at(&drawing->wire, &simulation->job, pass->entry);
    drawing->progress.snapped =
        has_stalled(drawing, entering, simulation->clock.time) ||
        (entering > 0 && has_necked(&drawing->wire, &simulation->job, pass));
    if (drawing->progress.snapped)
        simulation_end(simulation, ENDED_BROKEN, "the wire snapped under the pull");
    return drawing->progress.snapped;
}
