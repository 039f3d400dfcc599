// When cracks grow, the job is built again and takes over the state of the old one. So a job's
// layout depends only on the cuts, and no array has a size that must be guessed.
#include <stdlib.h>
#include <string.h>

#include "../../host/crack/phantom.h"
#include "../../host/crack/segments.h"
#include "../../kernels/job/arrays.h"
#include "model.h"

typedef struct {
    const Model *old;
    Model *model;
    int32_t *origin; // the old job's node, for each of the new one's
    int32_t *index;  // room for a number for each of the old job's nodes
    bool *living;    // for each of the new job's nodes
} Handover;

// A piece inherits its element's point. What is stored times the volume is shared out.
static void carry_element(const Handover *handover, int piece)
{
    const Model *old = handover->old;
    const Model *model = handover->model;
    int ancestor = piece;
    while (ancestor >= old->mesh.element_count)
        ancestor = model->cracks.pieces[ancestor].parent;
    int from = old->ordering.job_element[ancestor];
    int to = model->ordering.job_element[piece];
    double *record = element_record(&model->job, to);
    double share = model->volume[to] / old->volume[from];
    for (int k = 0; k < (int)record_width(&model->job); k++)
        if (k != INVERSE_MASS)
            record[column(k)] = element_record(&old->job, from)[column(k)] *
                                (k == VISCOUS_STRESS || k >= HOURGLASS ? share : 1);
    if (is_cut(&model->cracks, model->cracks.pieces[piece].element) &&
        record[column(STATUS)] <= ELEMENT_ACTIVE && record[column(STATUS)] != ELEMENT_WEAKENING)
        record[column(STATUS)] =
            is_sliver_piece(&model->cracks, piece) ? ELEMENT_SLIVER : ELEMENT_SHIELDED;
    // An image is only where its segment is anchored.
    if (model->cracks.pieces[piece].is_image)
        record[column(STATUS)] = ELEMENT_DELETED;
    for (int corner = 0; corner < 4; corner++) {
        int node = corner_node(&model->job, to, corner);
        handover->origin[node] = corner_node(&old->job, from, corner);
        handover->living[node] |= record[column(STATUS)] != ELEMENT_DELETED;
    }
}

// Every copy of a node has its velocity and a part of its mass, which keeps the momentum.
// One with no element left is at rest, but on a plane of symmetry it still takes a reaction.
static void carry_node(const Handover *handover, int original)
{
    const Cracks *cracks = &handover->model->cracks;
    int node = handover->model->ordering.job_node[original];
    bool living = handover->living[node];
    int mirrors = original < cracks->whole.node_count ? cracks->mirrors[original] : 0;
    const Job *old = &handover->old->job;
    const Job *job = &handover->model->job;
    int from = handover->origin[node];
    for (int i = 0; i < 2; i++) {
        job->position[2 * node + i] = old->position[2 * from + i];
        job->velocity[2 * node + i] = living ? old->velocity[2 * from + i] : 0;
        job->observed_velocity[2 * node + i] = living ? old->observed_velocity[2 * from + i] : 0;
        job->inverse_mass[2 * node + i] *= living || mirrors >> i & 1;
    }
    if (job->diffuses)
        job->field[node] = old->field[from];
}

// The first copy of a entry takes its sums of force.
static void carry_entries(const Handover *handover, const BoundaryNode *boundary)
{
    const Job *old = &handover->old->job;
    const Job *job = &handover->model->job;
    int former = old->node_boundary[handover->origin[boundary->node]];
    for (int m = boundary->first_entry; former >= 0 && m >= 0; m = job->entries[m].next) {
        BoundaryEntry *entry = &job->entries[m];
        for (int k = old->boundary_nodes[former].first_entry; k >= 0; k = old->entries[k].next) {
            BoundaryEntry *from = &old->entries[k];
            for (int i = 0; from->condition == entry->condition && i < 2; i++) {
                entry->displacement_integral[i] = from->displacement_integral[i];
                entry->force[i] = from->force[i];
                entry->impulse[i] = from->impulse[i];
                entry->work += from->work;
                from->force[i] = from->impulse[i] = from->work = 0;
            }
        }
    }
}

// The pairs are left for the next search.
static void carry_contact(const Handover *handover)
{
    const Job *old = &handover->old->job;
    Job *job = &handover->model->job;
    job->contact_margin = old->contact_margin;
    memcpy(job->interfaces, old->interfaces, array_bytes(job, ARRAY_interfaces));
    for (int k = 0; k < old->surface_room && old->surface[k].node >= 0; k++)
        handover->index[old->surface[k].node] = k + 1;
    for (SurfaceNode *own = job->surface; own < job->surface + job->surface_room && own->node >= 0;
         own++)
        if (handover->index[handover->origin[own->node]] > 0)
            memcpy(own->slip, old->surface[handover->index[handover->origin[own->node]] - 1].slip,
                   sizeof own->slip);
}

static bool carry_state(const Handover *handover)
{
    const Job *old = &handover->old->job;
    Model *model = handover->model;
    Job *job = &model->job;
    job->duration = old->duration;
    job->segment_rate = old->segment_rate;
    memcpy(job->carried, old->carried, array_bytes(job, ARRAY_carried));
    for (int piece = 0; piece < model->mesh.element_count; piece++)
        carry_element(handover, piece);
    for (int node = 0; node < model->mesh.node_count; node++)
        carry_node(handover, node);
    for (int k = 0; k < job->boundary_count; k++)
        carry_entries(handover, &job->boundary_nodes[k]);
    if (job->interface_count > 0)
        carry_contact(handover);
    return build_segments(&model->cracks, &model->ordering, old->segments, old->segment_count, job);
}

static bool hand_over(const Model *old, Model *model, Error *error)
{
    Pool pool = {0};
    const Handover handover = {old, model, POOL_ARRAY(&pool, model->job.node_count, int32_t),
                               POOL_ARRAY(&pool, old->job.node_count, int32_t),
                               POOL_ARRAY(&pool, model->job.node_count, bool)};
    bool ok = handover.origin && handover.index && handover.living && carry_state(&handover);
    pool_free(&pool);
    return ok || fail_memory(error);
}

bool model_recut(Model *model, int32_t *renumbered, size_t count, Error *error)
{
    Model old = *model;
    *model = (Model){.input = old.input,
                     .spec = old.spec,
                     .plan = old.plan,
                     .cracks = old.cracks,
                     .symmetry = old.symmetry,
                     .mass_factor = old.mass_factor};
    bool ok = phantom_mesh(&model->cracks, &model->mesh, error) && build_job(model, error) &&
              hand_over(&old, model, error);
    for (size_t k = 0; ok && k < count; k++)
        renumbered[k] = model->ordering.job_element[old.ordering.mesh_element[renumbered[k]]];
    model->warnings = old.warnings;
    free_job(&old);
    mesh_free(&old.mesh);
    return ok;
}
