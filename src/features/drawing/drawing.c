#include "drawing.h"

#include "../features.h"
#include "outcome.h"

static bool applies(const Case *spec)
{
    return spec->drawing.present;
}

static void transfer_pass(Drawing *drawing, const Case *spec, Store *store)
{
    DrawingProgress *progress = &drawing->progress;
    TRANSFER(store, "drawing/as_released", progress->as_released);
    TRANSFER(store, "drawing/pass", progress->pass);
    if (progress->pass < 0 || progress->pass >= pass_count(&spec->drawing))
        progress->pass = store_refuse(store, "drawing/pass");
}

static bool plan_feature(void *state, Domain *domain, Store *checkpoint, Error *error)
{
    Drawing *drawing = state;
    Plan *plan = &drawing->plan;
    drawing->progress.as_released = checkpoint != NULL;
    if (checkpoint)
        transfer_pass(drawing, domain->spec, checkpoint);
    if (!plan_drawing(domain->spec, drawing->progress.as_released, plan, error))
        return false;
    domain->spec = &plan->spec;
    domain->is_remeshed = plan->windows != NULL;
    for (const Window *window = plan->windows; window && window < plan->windows + plan->pass_count;
         window++)
        domain->finer_steps +=
            (window->transient + window->stretch) / plan->spec.duration *
            (plan->windows[drawing->progress.pass].row_height / window->row_height - 1);
    domain->shields = plan->windows ? plan->spec.drawing.damage_delay != 0 : plan->delay > 0;
    return plan_pass(plan, drawing->progress.pass, &domain->mesh, &domain->symmetry, error);
}

static bool allocate_results(Drawing *drawing)
{
    Plan *plan = &drawing->plan;
    drawing->passes = POOL_ARRAY(&plan->pool, plan->pass_count, Steady);
    drawing->pictures = POOL_ARRAY(&plan->pool, plan->pass_count, Picture);
    bool ok = drawing->passes && drawing->pictures &&
              section_allocate(&drawing->sample, &drawing->wire, &plan->pool) &&
              section_allocate(&drawing->drawn, &drawing->wire, &plan->pool);
    for (int k = 0; ok && k < plan->pass_count; k++)
        ok = steady_allocate(&drawing->passes[k], &drawing->wire, &plan->pool);
    return ok;
}

static bool open_drawing(void *state, Simulation *simulation, Store *checkpoint, Error *error)
{
    Drawing *drawing = state;
    if (!wire_map(simulation, &drawing->wire, error) ||
        !(allocate_results(drawing) || fail_memory(error)))
        return false;
    if (!drawing->plan.windows)
        start_whole_wire(drawing);
    else if (!checkpoint)
        start_windows(drawing, simulation);
    scale_time(drawing, &simulation->job);
    advise_on_drawing(drawing, &simulation->warnings);
    return true;
}

double entry_rise(const Drawing *drawing)
{
    return current_pass(drawing)->entry_temperature -
           wire_kernel(&drawing->wire)->thermal.initial_temperature;
}

void scale_time(const Drawing *drawing, Job *job)
{
    job->real_duration = job->duration * pass_time_scale(current_pass(drawing));
}

static bool on_sync(void *state, Simulation *simulation, Error *error)
{
    Drawing *drawing = state;
    if (!is_scheduled_sync(simulation) || simulation->ending != RUNNING)
        return true;
    return drawing->plan.windows ? follow_windows(drawing, simulation, error)
                                 : follow_whole_wire(drawing, simulation, error);
}

// The back of a window is the second condition, and its entries' shares are its forces.
static void transfer_window(Drawing *drawing, const Job *job, Store *store)
{
    DrawingProgress *progress = &drawing->progress;
    const Condition *back = &job->conditions[1];
    TRANSFER(store, "drawing/stretch_start", progress->stretch_start);
    TRANSFER(store, "drawing/stretches", progress->stretches);
    TRANSFER(store, "drawing/entry_rise", progress->entry_rise);
    TRANSFER_EACH(store, "drawing/back_forces", job->entries + back->first_entry,
                  back->end_entry - back->first_entry, share);
    section_transfer(&drawing->drawn, &drawing->wire, store);
}

static bool transfer(void *state, Simulation *simulation, Store *store, Error *error)
{
    (void)error;
    Drawing *drawing = state;
    const Plan *plan = &drawing->plan;
    DrawingProgress *progress = &drawing->progress;
    transfer_pass(drawing, plan->input, store);
    TRANSFER(store, "drawing/last_snapshot", progress->last_snapshot);
    TRANSFER(store, "drawing/fed_depth", progress->fed_depth);
    TRANSFER(store, "drawing/fed_time", progress->fed_time);
    TRANSFER(store, "drawing/rows_passed", drawing->wire.rows_passed);
    steady_transfer(drawing->passes, plan->pass_count, &drawing->wire, store);
    for (int index = 0; index < plan->pass_count; index++)
        picture_transfer(&drawing->pictures[index], index, store);
    if (plan->windows)
        transfer_window(drawing, &simulation->job, store);
    scale_time(drawing, &simulation->job);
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
                                 .illustrate = illustrate_drawing,
                                 .write = write_profile,
                                 .close = close_drawing};
