#include "deletion.h"

#include "../../kernels/clock.h"

Deletion deletion_start(void)
{
    return (Deletion){.first_element = -1, .culprit = -1};
}

void deletion_free(Deletion *deletion)
{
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
        ++*(status == FLAGGED_FAILED ? &deletion->failed : &deletion->distorted);
        orphans = delete_element(deletion, job, element, orphans);
    }
    return orphans;
}

bool rule_on_flagged(Deletion *deletion, const Seat *seat, const Job *job,
                     const int32_t *mesh_element, Clock *clock, Error *error)
{
    if (!deletion->living && !count_living(deletion, job, mesh_element))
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
    return ok ||
           fail(error, STATUS_SYSTEM, "the %s back end failed: %s", seat->backend->name, why.text);
}
