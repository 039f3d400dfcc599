#include "deletion.h"

#include <stdlib.h>

#include "../../kernels/clock.h"

bool fail_backend(const Seat *seat, const Reason *why, Error *error)
{
    return fail(error, STATUS_SYSTEM, "the %s back end failed: %s", seat->backend->name, why->text);
}

Deletion deletion_start(void)
{
    return (Deletion){.first_element = -1, .culprit = -1};
}

void deletion_free(Deletion *deletion)
{
    ligaments_free(&deletion->ligaments);
    pool_free(&deletion->pool);
}

static bool count_living(Deletion *deletion, const Job *job, const int32_t *mesh_element)
{
    deletion->flagged = POOL_ARRAY(&deletion->pool, job->element_count, int32_t);
    deletion->status = POOL_ARRAY(&deletion->pool, job->element_count, int32_t);
    deletion->orphans = POOL_ARRAY(&deletion->pool, job->node_count, int32_t);
    deletion->living = POOL_ARRAY(&deletion->pool, job->node_count, int32_t);
    if (!deletion->flagged || !deletion->status || !deletion->orphans || !deletion->living)
        return false;
    for (int element = 0; element < job->element_count; element++)
        for (int corner = 0; mesh_element[element] >= 0 && corner < corner_count(job); corner++)
            deletion->living[corner_node(job, element, corner)]++;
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

static int sort_out(Deletion *deletion, const Job *job, double time, int count)
{
    int orphans = 0;
    for (int i = 0; i < count; i++) {
        int element = deletion->flagged[i];
        int status = deletion->status[i];
        if (stops_job(job, status)) {
            if (deletion->culprit < 0 || status > deletion->culprit_status) {
                deletion->culprit = element;
                deletion->culprit_status = status;
            }
            continue;
        }
        if (deletion->first_element < 0) {
            deletion->first_element = element;
            deletion->first_time = time;
        }
        if (status == ELEMENT_WEAKENING) {
            deletion->weakened++;
            continue;
        }
        ++*(status == FLAGGED_FAILED ? &deletion->failed : &deletion->distorted);
        orphans = delete_element(deletion, job, element, orphans);
    }
    return orphans;
}

static bool mark_ligaments(const Seat *seat, const Job *job, const Ordering *ordering,
                           const Indices *found, Error *error)
{
    Reason why;
    if (!seat->backend->fetch(seat->batch, seat->slot, FIELD_records, &why))
        return fail_backend(seat, &why, error);
    for (int i = 0; i < found->count; i++) {
        double *status =
            element_record(job, ordering->job_element[found->items[i]]) + column(STATUS);
        *status = *status == ELEMENT_ACTIVE ? ELEMENT_LIGAMENT : *status;
    }
    return seat->backend->send(seat->batch, seat->slot, FIELD_records, &why) ||
           fail_backend(seat, &why, error);
}

static bool follow_ligaments(Deletion *deletion, const Seat *seat, const Job *job, const Mesh *mesh,
                             const Ordering *ordering, int count, Error *error)
{
    Indices found = {0};
    bool ok = deletion->ligaments.gone || ligaments_open(&deletion->ligaments, mesh, error);
    for (int i = 0; ok && i < count; i++)
        ok = deletion->status[i] == ELEMENT_WEAKENING ||
             ligaments_after(&deletion->ligaments, mesh,
                             ordering->mesh_element[deletion->flagged[i]], &found) ||
             fail_memory(error);
    ok = ok && (found.count == 0 || mark_ligaments(seat, job, ordering, &found, error));
    free(found.items);
    return ok;
}

bool rule_on_flagged(Deletion *deletion, const Seat *seat, const Job *job, const Mesh *mesh,
                     const Ordering *ordering, Clock *clock, Error *error)
{
    if (!deletion->living && !count_living(deletion, job, ordering->mesh_element))
        return fail_memory(error);
    Reason why;
    int count = 0;
    double energy = 0;
    bool ok = seat->backend->take_flagged(seat->batch, seat->slot, deletion->flagged,
                                          deletion->status, &count, &why);
    int orphans = ok ? sort_out(deletion, job, clock->time, count) : 0;
    if (orphans > 0)
        ok = seat->backend->freeze_nodes(seat->batch, seat->slot, deletion->orphans, orphans,
                                         &energy, &why);
    deletion->kinetic_energy += energy;
    clock->flagged = false;
    if (!ok)
        return fail_backend(seat, &why, error);
    return !job->diffuses || job->irreversible ||
           follow_ligaments(deletion, seat, job, mesh, ordering, count, error);
}
