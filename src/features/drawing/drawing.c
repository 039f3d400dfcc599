#include "drawing.h"

#include "../features.h"
#include "outcome.h"
#include "window.h"

// In diameters of the undrawn wire: the pull between snapshots, and the wire that a die must
// take in while the front moves on far enough to draw five times as much.
#define SNAPSHOT_TRAVEL 0.03
#define LEAST_FEED 0.1
// A drawn section whose skin has come in to this share of its radius has necked for good.
#define NECKED 0.7

static bool applies(const Case *spec)
{
    return spec->drawing.present;
}

static bool plan_feature(void *state, Domain *domain, Error *error)
{
    Plan *plan = &((Drawing *)state)->plan;
    if (!plan_drawing(domain->spec, plan, error))
        return false;
    domain->spec = &plan->spec;
    domain->shields = plan->delay > 0;
    return domain_make_mesh(domain, error) && mesh_dies(plan, &domain->mesh, error);
}

// Maps the wire, and shields its front from damage.
static bool open_drawing(void *state, Simulation *simulation, Store *checkpoint, Error *error)
{
    (void)checkpoint;
    Drawing *drawing = state;
    const Plan *plan = &drawing->plan;
    Wire *wire = &drawing->wire;
    if (!wire_map(simulation, wire, error))
        return false;
    drawing->passes = POOL_ARRAY(&wire->pool, plan->pass_count, Steady);
    bool ok = drawing->passes != NULL;
    for (int k = 0; ok && k < plan->pass_count; k++)
        ok = (drawing->passes[k].profile =
                  POOL_ARRAY(&wire->pool, PROFILE_VALUES * wire->ray_count, double)) != NULL;
    for (int row = wire->rows - 1; row >= 0 && wire_depth(wire, row) < plan->delay; row--)
        for (int fibre = 0; fibre < wire->fibre_count; fibre++)
            set_element_value(&simulation->job, wire_element(wire, fibre, row), SHIELDED, 1);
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

static bool sample(Drawing *drawing, const Simulation *simulation, int entering, Error *error)
{
    const Plan *plan = &drawing->plan;
    const Wire *wire = &drawing->wire;
    const Pass *pass = &plan->passes[drawing->progress.pass];
    Span span = {
        wire_row_at(wire, &simulation->job, pass->entry - pass->entry_radius / 2),
        wire_row_at(wire, &simulation->job, pass->exit + plan->settling * 2 * pass->exit_radius)};
    if (span.settled == wire->rows || wire_depth(wire, span.settled) < plan->lead ||
        wire_depth(wire, entering) > plan->length - plan->trail)
        return true;
    if (!handle_fetch(&simulation->handle, ARRAYS(ARRAY_records), error))
        return false;
    steady_sample(&drawing->passes[drawing->progress.pass], wire, &simulation->job, span,
                  simulation->clock.time);
    return true;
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

static bool on_sync(void *state, Simulation *simulation, Error *error)
{
    Drawing *drawing = state;
    const Plan *plan = &drawing->plan;
    const Wire *wire = &drawing->wire;
    const Job *job = &simulation->job;
    DrawingProgress *progress = &drawing->progress;
    double time = simulation->clock.time;
    if (!is_scheduled_sync(simulation) || simulation->ending != RUNNING ||
        (time - progress->last_snapshot) * plan->speed < SNAPSHOT_TRAVEL * plan->diameter)
        return true;
    progress->last_snapshot = time;
    if (!handle_fetch(&simulation->handle, ARRAYS(ARRAY_position), error))
        return false;
    while (progress->pass + 1 < plan->pass_count &&
           wire_row_at(wire, job, plan->passes[progress->pass + 1].entry) < wire->rows)
        progress->pass++;
    const Pass *pass = &plan->passes[progress->pass];
    int entering = wire_row_at(wire, job, pass->entry);
    progress->snapped =
        has_stalled(drawing, plan, entering, time) || (entering > 0 && has_necked(wire, job, pass));
    if (progress->snapped)
        simulation_end(simulation, ENDED_BROKEN, "the wire snapped under the pull");
    return progress->snapped || (sample(drawing, simulation, entering, error) &&
                                 follow_die(drawing, simulation, entering, error));
}

static bool transfer(void *state, Simulation *simulation, Store *store, Error *error)
{
    (void)simulation;
    (void)error;
    Drawing *drawing = state;
    DrawingProgress *progress = &drawing->progress;
    int count = drawing->plan.pass_count;
    TRANSFER(store, "drawing/last_snapshot", progress->last_snapshot);
    TRANSFER(store, "drawing/fed_depth", progress->fed_depth);
    TRANSFER(store, "drawing/fed_time", progress->fed_time);
    TRANSFER(store, "drawing/pass", progress->pass);
    TRANSFER(store, "drawing/rows_passed", drawing->wire.rows_passed);
    TRANSFER_EACH(store, "drawing/samples", drawing->passes, count, samples);
    TRANSFER_EACH(store, "drawing/first_time", drawing->passes, count, first_time);
    TRANSFER_EACH(store, "drawing/last_time", drawing->passes, count, last_time);
    TRANSFER_EACH(store, "drawing/axis_sums", drawing->passes, count, axis);
    TRANSFER_EACH(store, "drawing/first_strain", drawing->passes, count, first_strain);
    TRANSFER_EACH(store, "drawing/last_strain", drawing->passes, count, last_strain);
    for (int index = 0; index < count; index++)
        TRANSFER_ARRAY(store, store_name(store, "drawing/profile_sums/%d", index),
                       (double(*)[PROFILE_VALUES])drawing->passes[index].profile,
                       drawing->wire.ray_count);
    if (progress->pass < 0 || progress->pass >= count)
        store_refuse(store, "drawing/pass");
    return true;
}

static void close_drawing(void *state)
{
    Drawing *drawing = state;
    pool_free(&drawing->wire.pool);
    pool_free(&drawing->plan.pool);
}

const Feature DRAWING_FEATURE = {.size = sizeof(Drawing),
                                 .applies = applies,
                                 .plan = plan_feature,
                                 .open = open_drawing,
                                 .on_sync = on_sync,
                                 .transfer = transfer,
                                 .summarise = summarise_drawing,
                                 .write = write_profile,
                                 .close = close_drawing};
