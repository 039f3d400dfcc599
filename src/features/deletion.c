// Counts the elements that kernels have deleted or weakened, and explains one that stops the job.
#include "../../host/crack/deletion.h"
#include "features.h"
#include "squeezing.h"

typedef struct {
    Deletion deletion;
    int remaps; // the simulation's, when the deletion last read the job
} DeletionState;

static const char *describe_event(int event)
{
    switch (event) {
    case EVENT_INVERTED:
        return "turned inside out; load more slowly, refine the mesh there, or set "
               "analysis.on_inversion to delete";
    case EVENT_CRUSHED:
        return "is so distorted that its time step fell below a thousandth of the first; add a "
               "failure block, or set analysis.on_inversion to delete";
    case EVENT_FAILED:
        return "has lost its strength and been crushed, and without it the body would pass "
               "through itself; compress the body less, or add a failure block or "
               "analysis.on_inversion: delete";
    case EVENT_DIVERGED:
        return "has a return map that does not converge; check the material's parameters";
    default:
        return "has a stress that is not a number; check the loads and the units";
    }
}

static bool explain_fault(Simulation *simulation, int element, int event, Error *error)
{
    const Clock *clock = &simulation->clock;
    simulation->failed_in_place = event != EVENT_NOT_FINITE;
    return simulation_fetch(simulation, error) &&
           fail(error, STATUS_FAILED, "at time %.6g, step %lld, %s %s", clock->time,
                (long long)clock->step - 1,
                element_place(simulation->model, simulation->job.position, element).text,
                describe_event(event));
}

// A broken element that inverts is deleted even if the case asks for no failure. In tension that
// opens the crack which the damage stands for. In compression it leaves a gap that nothing closes.
static bool is_crushed_through(const Deletion *deletion, const Model *model)
{
    const Boundaries *boundaries = &model->spec->boundaries;
    if (!deletion->has_unasked || model->job.deletes_distorted)
        return false;
    for (int k = 0; k < boundaries->count; k++)
        if (squeezes(whole_mesh(model), &boundaries->items[k]))
            return true;
    return false;
}

static bool on_sync(void *state, Simulation *simulation, Error *error)
{
    DeletionState *own = state;
    Clock *clock = &simulation->clock;
    Losses *losses = &simulation->losses;
    bool due = is_scheduled_sync(simulation) || clock->finished || clock->initiated ||
               clock->fault != FAULT_NONE;
    if (!due || !clock->flagged)
        return true;
    if (own->remaps != simulation->remaps)
        deletion_forget(&own->deletion);
    own->remaps = simulation->remaps;
    simulation->reshaped = true;
    Deletion *deletion = &own->deletion;
    deletion->has_unasked = false;
    int before = losses->failed + losses->distorted;
    if (!update_flagged(deletion, losses, &simulation->handle, &simulation->job,
                        &simulation->model->mesh, &simulation->model->ordering, clock, error))
        return false;
    simulation->effort.deleted += losses->failed + losses->distorted - before;
    if (clock->fault != FAULT_NONE)
        return explain_fault(simulation, deletion->culprit, deletion->culprit_event, error);
    return !is_crushed_through(deletion, simulation->model) ||
           explain_fault(simulation, deletion->unasked, EVENT_FAILED, error);
}

static void close_deletion(void *state)
{
    deletion_free(&((DeletionState *)state)->deletion);
}

const Feature DELETION_FEATURE = {
    .size = sizeof(DeletionState), .on_sync = on_sync, .close = close_deletion};
