// Draws the whole wire through one die after another.
#include "drawing.h"
#include "window.h"

// The pull between samples, in diameters of the undrawn wire.
#define SNAPSHOT_TRAVEL 0.03

// Shields the front from damage.
void start_whole_wire(Drawing *drawing)
{
    const Wire *wire = &drawing->wire;
    for (int row = wire->rows - 1; row >= 0 && wire_depth(wire, row) < drawing->plan.delay; row--)
        for (int fibre = 0; fibre < wire->fibre_count; fibre++)
            set_element_value(&wire->simulation->job, wire_element(wire, fibre, row), SHIELDED, 1);
    if (!isnan(entry_rise(drawing)))
        set_wire_rise(wire, wire->rows, entry_rise(drawing));
}

// The wire is between dies. If it conducts it has time to even out, as it has on a mesh of its own,
// and takes the temperature of its steady part.
static void cool_wire(const Drawing *drawing)
{
    const Wire *wire = &drawing->wire;
    double mean = trend_mean(&drawing->passes[drawing->progress.pass - 1].trends[TREND_MEAN_RISE]);
    double rise = isnan(entry_rise(drawing)) && wire_kernel(wire)->thermal.conductivity > 0
                      ? mean
                      : entry_rise(drawing);
    if (!isnan(rise))
        set_wire_rise(wire, wire->rows, rise);
}

static bool reach_next_die(Drawing *drawing, Simulation *simulation, Error *error)
{
    drawing->progress.pass++;
    if (!(simulation->job.parts & PART_HEATING))
        return true;
    if (!handle_hold(&simulation->handle, RESIZED_BY_HOST, error))
        return false;
    cool_wire(drawing);
    scale_time(drawing, &simulation->job);
    return true;
}

static bool sample(Drawing *drawing, int entering, Error *error)
{
    const Plan *plan = &drawing->plan;
    const Wire *wire = &drawing->wire;
    Span span = pass_span(drawing);
    return span.settled == wire->rows || wire_depth(wire, span.settled) < plan->lead ||
           wire_depth(wire, entering) > plan->length - plan->trail ||
           sample_pass(drawing, span, error);
}

// The window keeps a trail, and part of a stride, behind the die.
static bool follow_die(Drawing *drawing, Simulation *simulation, int entering, Error *error)
{
    const Plan *plan = &drawing->plan;
    Wire *wire = &drawing->wire;
    int count = (int)fmin(ceil(plan->stride / wire->row_height),
                          round(plan->length / wire->row_height) - wire->rows_passed - wire->rows);
    return !plan->windowed || count <= 0 ||
           entering * wire->row_height > plan->trail + plan->stride ||
           move_window(wire, simulation, count, error);
}

bool follow_whole_wire(Drawing *drawing, Simulation *simulation, Error *error)
{
    const Plan *plan = &drawing->plan;
    const Wire *wire = &drawing->wire;
    DrawingProgress *progress = &drawing->progress;
    double time = simulation->clock.time;
    if ((time - progress->last_snapshot) * plan->passes->speed < SNAPSHOT_TRAVEL * plan->diameter)
        return true;
    progress->last_snapshot = time;
    if (!handle_fetch(&simulation->handle, ARRAYS(ARRAY_position), error))
        return false;
    while (progress->pass + 1 < plan->pass_count &&
           wire_row_at(wire, &simulation->job, plan->passes[progress->pass + 1].entry) < wire->rows)
        if (!reach_next_die(drawing, simulation, error))
            return false;
    int entering = wire_row_at(wire, &simulation->job, current_pass(drawing)->entry);
    return watch_for_snap(drawing, simulation) ||
           (sample(drawing, entering, error) && follow_die(drawing, simulation, entering, error));
}
