#include "simulation.h"

#include <stdlib.h>

#include "../../kernels/job/clock.h"
#include "transfer.h"

// A feature sees the case as those before it have filled it in.
static bool plan_features(Simulation *simulation, const Feature *const *features, Store *checkpoint,
                          Error *error)
{
    for (; *features; features++) {
        const Feature *hooks = *features;
        if (hooks->applies && !hooks->applies(simulation->domain.spec))
            continue;
        void *state =
            GROW(simulation->features, simulation->feature_count) ? calloc(1, hooks->size) : NULL;
        if (!state)
            return fail_memory(error);
        simulation->features[simulation->feature_count++] = (ActiveFeature){hooks, state};
        if (hooks->plan && !hooks->plan(state, &simulation->domain, checkpoint, error))
            return false;
    }
    return true;
}

static bool build_model(Simulation *simulation, Store *checkpoint, Error *error)
{
    Domain *domain = &simulation->domain;
    return (domain->mesh.node_count > 0 || domain_make_mesh(domain, error)) &&
           domain_add_sets(domain, error) &&
           (!checkpoint || adopt_stored_mesh(domain, checkpoint, error)) &&
           (simulation->model = model_build(domain, error)) &&
           state_open(simulation->model, &simulation->job, error);
}

static bool open_features(Simulation *simulation, Store *checkpoint, Error *error)
{
    EACH_FEATURE (feature, simulation)
        if (feature->hooks->open &&
            !feature->hooks->open(feature->state, simulation, checkpoint, error))
            return false;
    return true;
}

// A tool's path depends on the duration, so with contact that is chosen before the features open.
// The static solve must wait for them, as they may change the mesh.
static bool open_with_duration(Simulation *simulation, Store *checkpoint, const Timing *known,
                               Error *error)
{
    const Model *model = simulation->model;
    const Case *spec = simulation->domain.input;
    Job *job = &simulation->job;
    if (checkpoint)
        TRANSFER(checkpoint, "clock/duration", job->duration);
    bool automatic = isnan(job->duration) && spec->steps.count == 0;
    if (isnan(job->duration) && (known || !has_static_shape(model))) {
        simulation->timing = known ? *known : timing_with_contact(model);
        job->duration = simulation->timing.duration;
    }
    if (!open_features(simulation, checkpoint, error))
        return false;
    model = simulation->model;
    if (isnan(job->duration) && !timing_from_statics(model, job, &simulation->timing, error))
        return false;
    if (automatic)
        job->duration =
            fmax(simulation->timing.duration, duration_for_expansion(model, spec->real_duration));
    return check_step_count(model, job->duration, error);
}

bool simulation_create(Simulation *simulation, const Case *spec, const Feature *const *features,
                       Store *checkpoint, const Timing *known, Error *error)
{
    *simulation = (Simulation){.domain = {spec, spec, .legacy = spec->legacy},
                               .clock.pace = 1,
                               .losses.first_element = -1};
    if (checkpoint)
        transfer_methods(&simulation->domain, checkpoint);
    if (!spec->has_mesh)
        return fail_case(spec, error, PATH("mesh"),
                         "this block is missing; without one, the case is for 'cupcone point'");
    if (!plan_features(simulation, features, checkpoint, error) ||
        !build_model(simulation, checkpoint, error) ||
        !history_open(&simulation->history, simulation->model, error))
        return false;
    if (!open_with_duration(simulation, checkpoint, known, error))
        return false;
    EACH_FEATURE (feature, simulation)
        if (feature->hooks->begin && !checkpoint)
            feature->hooks->begin(feature->state, simulation);
    advise_on_input(simulation->model, &simulation->warnings);
    return true;
}

void simulation_unload(Simulation *simulation)
{
    BackendHandle *handle = &simulation->handle;
    if (handle->batch)
        handle->backend->unload(handle->batch, handle->slot);
    handle->batch = NULL;
}

void simulation_free(Simulation *simulation)
{
    simulation_unload(simulation);
    EACH_FEATURE (feature, simulation) {
        if (feature->hooks->close)
            feature->hooks->close(feature->state);
        free(feature->state);
    }
    free(simulation->features);
    series_free(&simulation->history.series);
    state_free(&simulation->job);
    model_free((Model *)simulation->model);
    mesh_free(&simulation->domain.mesh);
}

Metrics simulation_metrics(const Simulation *simulation)
{
    const Losses *losses = &simulation->losses;
    return history_metrics(&simulation->history, losses->failed + losses->weakened > 0,
                           simulation->model->job.parts & (ANY_SOFTENING | PART_EVOLUTION));
}

const void *feature_state(const Simulation *simulation, const Feature *wanted)
{
    EACH_FEATURE (feature, simulation)
        if (feature->hooks == wanted)
            return feature->state;
    return NULL;
}

bool simulation_start(Simulation *simulation, BackendHandle handle, Error *error)
{
    Reason why;
    simulation->effort.deleted = count_deleted(simulation->model, &simulation->job);
    if (!handle.backend->load(handle.batch, handle.slot, &simulation->job, &simulation->clock,
                              &why))
        return fail(error, STATUS_SYSTEM, "the %s back end cannot take a job of %d elements: %s",
                    handle.backend->name, simulation->model->mesh.element_count, why.text);
    simulation->handle = handle;
    return true;
}

void simulation_schedule(Simulation *simulation, double pause_time)
{
    Clock *clock = &simulation->clock;
    ASSERT(simulation->handle.residence != HELD_BY_HOST && clock->row_count == 0);
    clock->pause_step = (clock->step / SYNC_STEPS + 1) * SYNC_STEPS;
    clock->pause_time = pause_time;
    clock->phase = PHASE_STEP;
    plan_step(&simulation->job, clock);
}

bool simulation_fetch(const Simulation *simulation, Error *error)
{
    return handle_fetch(
        &simulation->handle,
        ARRAYS(ARRAY_records, ARRAY_position, ARRAY_observed_velocity, ARRAY_segments), error);
}

static bool collect(Simulation *simulation, Error *error)
{
    Clock *clock = &simulation->clock;
    Effort *effort = &simulation->effort;
    effort->element_steps += (double)(clock->step - effort->counted_step) *
                             (simulation->model->mesh.element_count - effort->deleted);
    effort->counted_step = clock->step;
    int rows = clock->row_count;
    clock->row_count = 0;
    return history_collect(&simulation->history, simulation->model, &simulation->job, rows,
                           simulation->losses.kinetic_energy, error);
}

bool simulation_release(Simulation *simulation, Error *error)
{
    return handle_release(&simulation->handle, &simulation->job, &simulation->clock, error);
}

bool simulation_sync(Simulation *simulation, Error *error)
{
    Clock *clock = &simulation->clock;
    if (!collect(simulation, error))
        return false;
    if (clock->fault == FAULT_DIFFUSION)
        return fail(error, STATUS_FAILED,
                    "at time %.6g the diffusion solve did not converge in %d sweeps; raise "
                    "analysis.diffusion.tolerance",
                    clock->time, clock->sweep);
    if (clock->finished && simulation->job.step_end == 0)
        simulation_end(simulation, ENDED_ON_TIME, "the duration was reached");
    simulation->reshaped = simulation->remeshed = false;
    EACH_FEATURE (feature, simulation)
        if (feature->hooks->on_sync && !feature->hooks->on_sync(feature->state, simulation, error))
            return false;
    Error cause;
    return simulation_release(simulation, &cause) || is_waiting_for_room(simulation) ||
           fail(error, cause.status, "%s", cause.text);
}

bool simulation_change_loading(Simulation *simulation, Error *error)
{
    Model *model = (Model *)simulation->model;
    Job *job = &simulation->job;
    bool ok = handle_hold(&simulation->handle, RESIZED_BY_HOST, error) &&
              model_change_loading(model, error);
    for (JobArray array = 0; array < ARRAY_COUNT; array++)
        if (array_role(array) == ROLE_CONSTANT)
            array_point_to(job, array, array_data(&model->job, array));
    ASSERT(!ok || job->entry_count == model->job.entry_count);
    job->face_count = model->job.face_count;
    simulation->reshaped = true;
    return ok;
}

// Within one mesh the arrays stay where they are, and a copy stands for the old state.
bool simulation_remap(Simulation *simulation, Model *next, const MeshMap *map, Error *error)
{
    const Model *last = simulation->model;
    Job *job = &simulation->job;
    Job other = {0};
    bool ok = handle_hold(&simulation->handle, next ? RESIZED_BY_HOST : HELD_BY_HOST, error);
    if (next)
        ok = ok &&
             (map->changed ? state_extend(next, job, &other, error)
                           : state_open(next, &other, error)) &&
             remap_state(last, job, next, &other, map, error);
    else
        ok = ok && state_copy(job, &other, error) &&
             remap_state(last, &other, last, job, map, error);
    if (ok && next) {
        if (map->changed)
            state_settle(last, next, map->changed, &other);
        SWAP(Job, *job, other);
        simulation->model = next;
    }
    arrays_leave_to(&other, job);
    state_free(&other);
    if (next)
        model_free_beside(ok ? (Model *)last : next, simulation->model);
    simulation->effort.deleted = count_deleted(simulation->model, job);
    simulation->remaps++;
    simulation->reshaped = true;
    return ok;
}

// The old state must last until its sums have been carried over.
bool simulation_remesh(Simulation *simulation, Mesh *mesh, Error *error)
{
    Domain *domain = &simulation->domain;
    Mesh other = domain->mesh;
    Job job = {0};
    Model *model = NULL;
    domain->mesh = *mesh;
    *mesh = (Mesh){0};
    bool ok = handle_hold(&simulation->handle, RESIZED_BY_HOST, error) &&
              domain_add_sets(domain, error) && (model = model_build(domain, error)) &&
              state_open(model, &job, error);
    if (ok) {
        carry_sums(&simulation->job, &job);
        SWAP(Job, simulation->job, job);
        Model *last = (Model *)simulation->model;
        simulation->model = model;
        model = last;
        // As at the start, a step of no length finds the forces and the stable step.
        simulation->clock.dt = 0;
        simulation->effort.deleted = 0;
        simulation->remaps++;
        simulation->reshaped = simulation->remeshed = true;
    } else {
        SWAP(Mesh, domain->mesh, other);
    }
    state_free(&job);
    model_free(model);
    mesh_free(&other);
    return ok;
}

bool simulation_transfer(Simulation *simulation, Store *store, Error *error)
{
    ASSERT(is_scheduled_sync(simulation) || !simulation->handle.batch);
    if (!handle_fetch_state(&simulation->handle, error))
        return false;
    transfer_solver(simulation, store);
    EACH_FEATURE (feature, simulation)
        if (feature->hooks->transfer && !store->misfit &&
            !feature->hooks->transfer(feature->state, simulation, store, error))
            return false;
    return !store->out_of_memory || fail_memory(error);
}
