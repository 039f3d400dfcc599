// Counts the elements that kernels have deleted or weakened, and explains one that stops the job.
#include "../../host/crack/deletion.h"
#include "features.h"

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
    case EVENT_DIVERGED:
        return "has a return map that does not converge; check the material's parameters";
    default:
        return "has a stress that is not a number; check the loads and the units";
    }
}

static bool explain_fault(const Deletion *deletion, Simulation *simulation, Error *error)
{
    const Clock *clock = &simulation->clock;
    simulation->failed_in_place = deletion->culprit_event != EVENT_NOT_FINITE;
    return simulation_fetch(simulation, error) &&
           fail(error, STATUS_FAILED, "at time %.6g, step %lld, %s %s", clock->time,
                (long long)clock->step - 1,
                element_place(simulation->model, simulation->job.position, deletion->culprit).text,
                describe_event(deletion->culprit_event));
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
    int before = losses->failed + losses->distorted;
    if (!update_flagged(&own->deletion, losses, &simulation->handle, &simulation->job,
                        &simulation->model->mesh, &simulation->model->ordering, clock, error))
        return false;
    simulation->effort.deleted += losses->failed + losses->distorted - before;
    return clock->fault == FAULT_NONE || explain_fault(&own->deletion, simulation, error);
}

static void close_deletion(void *state)
{
    deletion_free(&((DeletionState *)state)->deletion);
}

const Feature DELETION_FEATURE = {
    .size = sizeof(DeletionState), .on_sync = on_sync, .close = close_deletion};
