#include "simulation.h"

#include <time.h>

#include "../../host/crack/growth.h"
#include "../../host/crack/separation.h"
#include "../../kernels/job/clock.h"
#include "results.h"

#define SEPARATED_FORCE 0.01

double wall_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool check_for_stop(const Checkpointing *checkpointing, Error *error)
{
    return !checkpointing->stop || !*checkpointing->stop ||
           fail(error, STATUS_STOPPED,
                "stopped by a signal; the same command with --resume goes on from here");
}

bool simulation_create(Simulation *simulation, const Case *spec, const char *directory,
                       Error *error)
{
    *simulation = (Simulation){.directory = directory, .deletion = deletion_start()};
    return model_build(spec, &simulation->model, error) &&
           history_open(&simulation->history, &simulation->model, error) &&
           (!spec->drawing.present ||
            drawing_open(&simulation->drawing, &simulation->model, error));
}

void simulation_free(Simulation *simulation)
{
    if (simulation->handle.batch)
        simulation->handle.backend->unload(simulation->handle.batch, simulation->handle.slot);
    series_free(&simulation->history.series);
    deletion_free(&simulation->deletion);
    pool_free(&simulation->drawing.wire.pool);
    model_free(&simulation->model);
}

// The host rules only at every SYNC_STEPS'th step, so the pauses for frames change nothing.
static void set_next_pause(Simulation *simulation)
{
    Clock *clock = &simulation->clock;
    clock->pause_step = (clock->step / SYNC_STEPS + 1) * SYNC_STEPS;
    clock->pause_time = next_frame_time(simulation);
    clock->phase = PHASE_STEP;
    plan_step(&simulation->model.job, clock);
}

bool simulation_start(Simulation *simulation, BackendHandle handle, Error *error)
{
    Reason why;
    if (!handle.backend->load(handle.batch, handle.slot, &simulation->model.job, &simulation->clock,
                              &why))
        return fail_backend(&handle, &why, error);
    simulation->handle = handle;
    simulation->checkpointed_at = wall_seconds();
    set_next_pause(simulation);
    return start_results(simulation, error);
}

bool simulation_fetch(Simulation *simulation, Error *error)
{
    return handle_fetch(&simulation->handle,
                        ARRAYS(ARRAY_records, ARRAY_position, ARRAY_observed_velocity), error);
}

static const char *describe_flag(int status)
{
    switch (status) {
    case FLAGGED_INVERTED:
        return "turned inside out; load more slowly, refine the mesh there, or set "
               "analysis.on_inversion to delete";
    case FLAGGED_CRUSHED:
        return "is so distorted that its time step fell below a thousandth of the first; add a "
               "failure "
               "block, or set analysis.on_inversion to delete";
    case FLAGGED_DIVERGED:
        return "has a return map that does not converge; check the material's parameters";
    default:
        return "has a stress that is not a number; check the loads and the units";
    }
}

static bool explain_fault(Simulation *simulation, Error *error)
{
    const Clock *clock = &simulation->clock;
    const Deletion *deletion = &simulation->deletion;
    if (clock->fault == FAULT_DIFFUSION)
        return fail(error, STATUS_FAILED,
                    "at time %.6g the diffusion solve did not converge in %d sweeps; raise "
                    "analysis.diffusion.tolerance",
                    clock->time, clock->sweep);
    return simulation_fetch(simulation, error) &&
           fail(error, STATUS_FAILED, "at time %.6g, step %lld, %s %s", clock->time,
                (long long)clock->step - 1,
                element_place(&simulation->model, deletion->culprit).text,
                describe_flag(deletion->culprit_status));
}

// The last row's force over the peak so far; 1 if there is no new row. The force in a body that
// merely rings can fall too, so it must be cracked, or have spent most of its energy.
static double force_fraction(Simulation *simulation)
{
    const History *history = &simulation->history;
    double fraction = 1;
    for (int row = (int)simulation->tracks.rows_judged; row < history->series.row_count; row++) {
        double force = history_load(history, row).force;
        bool spent = history_total(history, row, TOTAL_INTERNAL) >
                         2 * history_total(history, row, TOTAL_ELASTIC) ||
                     history_total(history, row, TOTAL_MAX_DAMAGE) > 1 - BROKEN_CONTINUITY ||
                     has_grown_a_crack(history, row);
        simulation->tracks.peak_force = fmax(simulation->tracks.peak_force, force);
        fraction =
            spent && simulation->tracks.peak_force > 0 ? force / simulation->tracks.peak_force : 1;
    }
    simulation->tracks.rows_judged = history->series.row_count;
    return fraction;
}

// The mesh is searched only while the force is all but gone.
static bool judge_stopping(Simulation *simulation, Error *error)
{
    const Model *model = &simulation->model;
    const History *history = &simulation->history;
    if (!model->spec->stops_when_separated && isnan(model->spec->stop_at_force_fraction))
        return true;
    double fraction = force_fraction(simulation);
    if (fraction < model->spec->stop_at_force_fraction)
        simulation->ending = ENDED_BY_FORCE;
    if (!model->spec->stops_when_separated || fraction > SEPARATED_FORCE)
        return true;
    if (!handle_fetch(&simulation->handle, ARRAYS(ARRAY_records, ARRAY_segments), error))
        return false;
    const double *direction =
        any_axis(history->direction) ? history->direction : (double[3]){0, 1, 0};
    if (has_separated(&model->job, history->load_condition, direction))
        simulation->ending = ENDED_BY_SEPARATION;
    return true;
}

// What a window brings in and lets go counts as work done on the mesh.
static bool follow_drawing(Simulation *simulation, bool *reshaped, Error *error)
{
    double gained = NAN;
    if (!drawing_sync(&simulation->drawing, &simulation->model, &simulation->handle,
                      simulation->clock.time, &gained, error))
        return false;
    if (simulation->drawing.progress.snapped)
        simulation->ending = ENDED_BY_SNAP;
    if (!isnan(gained)) {
        simulation->history.external_work += gained;
        deletion_forget(&simulation->deletion);
        *reshaped = true;
    }
    return true;
}

bool simulation_recut(Simulation *simulation, Error *error)
{
    const Wire *wire = &simulation->drawing.wire;
    deletion_forget(&simulation->deletion);
    return model_recut(&simulation->model, wire->elements,
                       (size_t)wire->rows * (size_t)wire->fibre_count, error);
}

static bool follow_cracks(Simulation *simulation, bool *reshaped, Error *error)
{
    Model *model = &simulation->model;
    Cracks *cracks = &model->cracks;
    Clock *clock = &simulation->clock;
    int before = cracks->cut_count;
    clock->initiated = false;
    if (!handle_fetch(&simulation->handle, ARRAYS(ARRAY_records, ARRAY_position), error))
        return false;
    if (!grow_cracks(cracks, &model->job, &model->ordering, clock->time))
        return fail_memory(error);
    if (cracks->cut_count == before)
        return true;
    *reshaped = true;
    note_failure(&simulation->deletion.losses, cracks->pieces[cracks->cuts[before].piece].element,
                 clock->time);
    return handle_fetch_state(&simulation->handle, error) && simulation_recut(simulation, error) &&
           handle_reload(&simulation->handle, &model->job, clock, error);
}

// The host's part in the simulation, which depends on nothing but the job's steps and state.
static bool react(Simulation *simulation, Error *error)
{
    Model *model = &simulation->model;
    Clock *clock = &simulation->clock;
    bool scheduled = clock->step % SYNC_STEPS == 0 || clock->finished || clock->fault != FAULT_NONE;
    bool reshaped = (scheduled || clock->initiated) && clock->flagged;
    if (reshaped && !update_flagged(&simulation->deletion, &simulation->handle, &model->job,
                                    &model->mesh, &model->ordering, clock, error))
        return false;
    if (clock->fault != FAULT_NONE)
        return explain_fault(simulation, error);
    if (clock->initiated && !follow_cracks(simulation, &reshaped, error))
        return false;
    if (clock->finished)
        simulation->ending = ENDED_ON_TIME;
    else if (scheduled && !judge_stopping(simulation, error))
        return false;
    if (scheduled && simulation->ending == RUNNING && model->spec->drawing.present &&
        !follow_drawing(simulation, &reshaped, error))
        return false;
    bool searching = model->job.interface_count > 0 && (clock->search_due || reshaped);
    return !searching ||
           renew_contact(&model->contact, &simulation->handle, &model->job, clock, reshaped, error);
}

static bool synchronise(Simulation *simulation, Error *error)
{
    Model *model = &simulation->model;
    Clock *clock = &simulation->clock;
    Deletion *deletion = &simulation->deletion;
    simulation->tracks.element_steps +=
        (double)(clock->step - simulation->tracks.counted_step) *
        (model->mesh.element_count -
         (model->plan.windowed ? 0 : deletion->losses.failed + deletion->losses.distorted));
    simulation->tracks.counted_step = clock->step;
    int rows = clock->row_count;
    clock->row_count = 0;
    return history_collect(&simulation->history, model, rows, deletion->losses.kinetic_energy,
                           error) &&
           react(simulation, error) && continue_results(simulation, error);
}

// Only at a scheduled look is all of a job's state in its fields.
static bool checkpoint_if_due(Simulation *simulation, Error *error)
{
    const Checkpointing *checkpointing = &simulation->checkpointing;
    if (simulation->ending != RUNNING || simulation->clock.step % SYNC_STEPS != 0)
        return true;
    Error signal;
    bool going = check_for_stop(checkpointing, &signal);
    bool due = checkpointing->interval > 0 &&
               wall_seconds() >= simulation->checkpointed_at + checkpointing->interval;
    if (simulation->directory && (due || !going)) {
        if (!save_progress(simulation, error))
            return false;
        simulation->checkpointed_at = wall_seconds();
    }
    return going || fail(error, signal.status, "%s", signal.text);
}

static void serve(Simulation *simulation, double share_of_advance)
{
    double start = wall_seconds();
    if (!synchronise(simulation, &simulation->failure))
        simulation->ending = ENDED_BY_FAILURE;
    simulation->tracks.seconds += share_of_advance + wall_seconds() - start;
    if (!checkpoint_if_due(simulation, &simulation->failure))
        simulation->ending = ENDED_BY_FAILURE;
    Error late;
    if (simulation->ending == RUNNING) {
        set_next_pause(simulation);
    } else if (!finish_results(simulation, &late) && simulation->ending != ENDED_BY_FAILURE) {
        simulation->ending = ENDED_BY_FAILURE;
        simulation->failure = late;
    }
}

bool simulations_advance(Simulation *const *simulations, int count, Error *error)
{
    const BackendHandle *handle = &simulations[0]->handle;
    int running = 0;
    for (int i = 0; i < count; i++)
        running += simulations[i]->ending == RUNNING;
    Reason why;
    double start = wall_seconds();
    if (!handle->backend->advance(handle->batch, &why))
        return fail_backend(handle, &why, error);
    double seconds = wall_seconds() - start;
    for (int i = 0; i < count; i++)
        if (simulations[i]->ending == RUNNING)
            serve(simulations[i], seconds / running);
    return true;
}
