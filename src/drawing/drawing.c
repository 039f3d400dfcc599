#include "drawing.h"

// In diameters of the undrawn wire: the pull between snapshots, and the wire that a die must
// take in while the front moves on far enough to draw five times as much.
#define SNAPSHOT_TRAVEL 0.03
#define LEAST_FEED 0.1
// A drawn section whose skin has come in to this share of its radius has necked for good.
#define NECKED 0.7

bool drawing_open(Drawing *drawing, const Model *model, Error *error)
{
    const Plan *plan = &model->plan;
    Wire *wire = &drawing->wire;
    if (!wire_map(model, wire, error))
        return false;
    drawing->passes = POOL_ARRAY(&wire->pool, plan->pass_count, Steady);
    bool ok = drawing->passes != NULL;
    for (int k = 0; ok && k < plan->pass_count; k++)
        ok = (drawing->passes[k].profile =
                  POOL_ARRAY(&wire->pool, PROFILE_VALUES * wire->ray_count, double)) != NULL;
    for (int row = wire->rows - 1; row >= 0 && wire_depth(wire, row) < plan->delay; row--)
        for (int fibre = 0; fibre < wire->fibre_count; fibre++)
            element_record(&model->job, wire_element(wire, fibre, row))[column(STATUS)] =
                ELEMENT_SHIELDED;
    return ok || fail_memory(error);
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
static bool has_stalled(Drawing *drawing, const Plan *plan, int entering, double time)
{
    DrawingProgress *progress = &drawing->progress;
    double depth = wire_depth(&drawing->wire, entering);
    double feed = fmax(LEAST_FEED * plan->diameter, drawing->wire.row_height);
    if (entering == 0 || entering == drawing->wire.rows ||
        fabs(depth - progress->fed_depth) >= feed) {
        progress->fed_depth = depth;
        progress->fed_time = time;
    }
    return (time - progress->fed_time) * plan->speed * plan->passes[progress->pass].area > 5 * feed;
}

static bool sample(Drawing *drawing, const Model *model, const BackendHandle *handle, int entering,
                   double time, Error *error)
{
    const Plan *plan = &model->plan;
    const Wire *wire = &drawing->wire;
    const Pass *pass = &plan->passes[drawing->progress.pass];
    Span span = {
        wire_row_at(wire, &model->job, pass->entry - pass->entry_radius / 2),
        wire_row_at(wire, &model->job, pass->exit + plan->settling * 2 * pass->exit_radius)};
    if (span.settled == wire->rows || wire_depth(wire, span.settled) < plan->lead ||
        wire_depth(wire, entering) > plan->length - plan->trail)
        return true;
    if (!handle_fetch(handle, ARRAYS(ARRAY_records), error))
        return false;
    steady_sample(&drawing->passes[drawing->progress.pass], wire, &model->job, span, time);
    return true;
}

// The window keeps a trail, and part of a stride, behind the die.
static bool move_window(Drawing *drawing, const Model *model, const BackendHandle *handle,
                        int entering, double *gained, Error *error)
{
    const Plan *plan = &model->plan;
    Wire *wire = &drawing->wire;
    int count = (int)fmin(ceil(plan->stride / wire->row_height),
                          round(plan->length / wire->row_height) - wire->rows_passed - wire->rows);
    if (!plan->windowed || count <= 0 || entering * wire->row_height > plan->trail + plan->stride)
        return true;
    if (!handle_fetch_state(handle, error))
        return false;
    *gained = wire_shift(wire, model, count);
    return handle_send(handle,
                       ARRAYS(ARRAY_records, ARRAY_position, ARRAY_reference, ARRAY_velocity,
                              ARRAY_observed_velocity, ARRAY_inverse_mass, ARRAY_field),
                       error);
}

bool drawing_sync(Drawing *drawing, const Model *model, const BackendHandle *handle, double time,
                  double *gained, Error *error)
{
    const Plan *plan = &model->plan;
    const Wire *wire = &drawing->wire;
    DrawingProgress *progress = &drawing->progress;
    *gained = NAN;
    if ((time - progress->last_snapshot) * plan->speed < SNAPSHOT_TRAVEL * plan->diameter)
        return true;
    progress->last_snapshot = time;
    if (!handle_fetch(handle, ARRAYS(ARRAY_position), error))
        return false;
    while (progress->pass + 1 < plan->pass_count &&
           wire_row_at(wire, &model->job, plan->passes[progress->pass + 1].entry) < wire->rows)
        progress->pass++;
    const Pass *pass = &plan->passes[progress->pass];
    int entering = wire_row_at(wire, &model->job, pass->entry);
    progress->snapped = has_stalled(drawing, plan, entering, time) ||
                        (entering > 0 && has_necked(wire, &model->job, pass));
    return progress->snapped || (sample(drawing, model, handle, entering, time, error) &&
                                 move_window(drawing, model, handle, entering, gained, error));
}
