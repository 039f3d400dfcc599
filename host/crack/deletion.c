#include "deletion.h"

#include <stdlib.h>

#include "../../kernels/job/clock.h"
#include "../../kernels/job/deletion.h"

void deletion_free(Deletion *deletion)
{
    ligaments_free(&deletion->ligaments);
    pool_free(&deletion->pool);
}

void deletion_forget(Deletion *deletion)
{
    deletion_free(deletion);
    *deletion = (Deletion){0};
}

// Smoothed damage has ligaments to follow; a phase field breaks them by itself.
static bool has_ligaments(const Job *job)
{
    return has_field(job, FIELD_NONLOCAL_DAMAGE);
}

static bool count_living(Deletion *deletion, const Job *job, const Mesh *mesh,
                         const Ordering *ordering, Error *error)
{
    deletion->flagged = POOL_ARRAY(&deletion->pool, job->element_count, int32_t);
    deletion->events = POOL_ARRAY(&deletion->pool, job->element_count, int32_t);
    deletion->orphans = POOL_ARRAY(&deletion->pool, job->node_count, int32_t);
    deletion->living = POOL_ARRAY(&deletion->pool, job->node_count, int32_t);
    if (!deletion->flagged || !deletion->events || !deletion->orphans || !deletion->living)
        return fail_memory(error);
    if (has_ligaments(job) && !ligaments_open(&deletion->ligaments, mesh, error))
        return false;
    for (int original = 0; original < mesh->element_count; original++) {
        int element = ordering->job_element[original];
        bool gone = is_deleted(job, element) && !has_event(job, element);
        for (int corner = 0; !gone && corner < corner_count(job); corner++)
            deletion->living[corner_node(job, element, corner)]++;
        if (has_ligaments(job))
            deletion->ligaments.gone[original] = gone;
    }
    return true;
}

// Returns the new count of orphans.
static int delete_element(Deletion *deletion, const Job *job, int element, int orphans)
{
    for (int corner = 0; corner < corner_count(job); corner++) {
        int32_t node = corner_node(job, element, corner);
        if (--deletion->living[node] == 0)
            deletion->orphans[orphans++] = node;
    }
    return orphans;
}

static int sort_out(Deletion *deletion, Losses *losses, const Job *job, const Ordering *ordering,
                    double time, int count)
{
    int orphans = 0;
    for (int i = 0; i < count; i++) {
        int element = deletion->flagged[i];
        int event = deletion->events[i];
        if (stops_job(job, event)) {
            if (event > deletion->culprit_event) {
                deletion->culprit = element;
                deletion->culprit_event = event;
            }
            continue;
        }
        if (event == EVENT_FAILED && element_material(job, element)->parts & PART_CUT) {
            orphans = delete_element(deletion, job, element, orphans);
            continue; // a sliver, which is too small to count
        }
        note_failure(losses, ordering->mesh_element[element], time);
        if (event == EVENT_WEAKENED) {
            losses->weakened++;
            continue;
        }
        if (!(element_material(job, element)->parts & ANY_FAILURE) && !deletion->has_unasked) {
            deletion->has_unasked = true;
            deletion->unasked = element;
        }
        ++*(event == EVENT_FAILED ? &losses->failed : &losses->distorted);
        orphans = delete_element(deletion, job, element, orphans);
    }
    return orphans;
}

static bool mark_ligaments(const BackendHandle *handle, const Job *job, const Ordering *ordering,
                           const Indices *found, Error *error)
{
    if (!handle_fetch(handle, ARRAYS(ARRAY_records), error))
        return false;
    for (int i = 0; i < found->count; i++) {
        int element = ordering->job_element[found->items[i]];
        if (element_value(job, element, SHIELDED, 0) == 0)
            set_element_value(job, element, LIGAMENT, 1);
    }
    return handle_send(handle, ARRAYS(ARRAY_records), error);
}

static bool follow_ligaments(Deletion *deletion, const BackendHandle *handle, const Job *job,
                             const Mesh *mesh, const Ordering *ordering, int count, Error *error)
{
    Indices found = {0};
    bool ok = true;
    for (int i = 0; ok && i < count; i++)
        ok = deletion->events[i] == EVENT_WEAKENED ||
             ligaments_after(&deletion->ligaments, mesh,
                             ordering->mesh_element[deletion->flagged[i]], &found) ||
             fail_memory(error);
    ok = ok && (found.count == 0 || mark_ligaments(handle, job, ordering, &found, error));
    free(found.items);
    return ok;
}

bool update_flagged(Deletion *deletion, Losses *losses, const BackendHandle *handle, const Job *job,
                    const Mesh *mesh, const Ordering *ordering, Clock *clock, Error *error)
{
    if (!deletion->living && !(handle_fetch(handle, ARRAYS(ARRAY_records), error) &&
                               count_living(deletion, job, mesh, ordering, error)))
        return false;
    Reason why;
    int count = 0;
    double energy = 0;
    bool ok = handle->backend->take_events(handle->batch, handle->slot, deletion->flagged,
                                           deletion->events, &count, &why);
    int orphans = ok ? sort_out(deletion, losses, job, ordering, clock->event_time, count) : 0;
    if (orphans > 0)
        ok = handle->backend->freeze_nodes(handle->batch, handle->slot, deletion->orphans, orphans,
                                           &energy, &why);
    losses->kinetic_energy += energy;
    clock->flagged = false;
    if (!ok)
        return fail_backend(handle, &why, error);
    return !has_ligaments(job) ||
           follow_ligaments(deletion, handle, job, mesh, ordering, count, error);
}
