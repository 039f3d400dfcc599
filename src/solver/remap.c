// The one routine that moves a state from an old mesh to a new one.
#include <stdlib.h>
#include <string.h>

#include "../../kernels/job/arrays.h"
#include "state.h"

typedef struct {
    const Model *old_model, *model;
    const Job *old;
    Job *job;
    int32_t *origin; // the old job's node, for each of the new one's; -1 for padding
} Remap;

// A column of the new record, and the column of the old one that it comes from.
typedef struct {
    int32_t to, from;
    bool extensive;
} Route;

// Between two materials' records. A variable that either lacks keeps its initial value.
typedef struct {
    const Material *to, *from;
    Route routes[MAX_RECORD_WIDTH];
    int count;
} Routes;

static void find_routes(Routes *routes, const Material *to, const Material *from)
{
    *routes = (Routes){.to = to, .from = from};
    for (int variable = 0; variable < VARIABLE_COUNT; variable++) {
        Transfer transfer = variable_info(variable)->transfer;
        int32_t here = to->layout.offset[variable];
        int32_t there = from->layout.offset[variable];
        if (transfer == TRANSFER_OF_THE_MODEL || here == NOT_STORED || there == NOT_STORED)
            continue;
        for (int k = 0; k < variable_components(variable, to->parts); k++)
            routes->routes[routes->count++] =
                (Route){here + k * TILE, there + k * TILE, transfer == TRANSFER_EXTENSIVE};
    }
}

// From the last to the first, so that changed elements can share their records with the old state.
static void remap_elements(const Remap *remap, const MeshMap *map)
{
    const Ordering *ordering = &remap->model->ordering;
    Routes routes = {0};
    for (int k = map->changed ? map->changed->count : remap->job->element_count; k-- > 0;) {
        int element = map->changed ? map->changed->items[k] : ordering->mesh_element[k];
        if (element < 0)
            continue;
        int to = ordering->job_element[element];
        int from = remap->old_model->ordering.job_element[map->element_origin[element]];
        if (routes.to != element_material(remap->job, to) ||
            routes.from != element_material(remap->old, from))
            find_routes(&routes, element_material(remap->job, to),
                        element_material(remap->old, from));
        double share = remap->model->volume[to] / remap->old_model->volume[from];
        double *record = element_record(remap->job, to);
        const double *old = element_record(remap->old, from);
        for (const Route *route = routes.routes; route < routes.routes + routes.count; route++)
            record[route->to] = old[route->from] * (route->extensive ? share : 1);
    }
}

// A node that deletion has stopped for good passes that on.
static void remap_node(const Remap *remap, int to, int from)
{
    const Job *job = remap->job;
    const Job *old = remap->old;
    for (int axis = 0; axis < job_dimension(job); axis++) {
        size_t here = nodal_total(job, to) + (size_t)axis;
        size_t there = nodal_total(old, from) + (size_t)axis;
#define AS_NODAL_COPY(name, transfer)                                                              \
    if (TRANSFER_##transfer == TRANSFER_INTENSIVE)                                                 \
        job->name[here] = old->name[there];
        NODE_VARIABLES(AS_NODAL_COPY)
        bool stopped =
            old->inverse_mass[there] == 0 && model_inverse_mass(remap->old_model, from, axis) > 0;
        job->inverse_mass[here] = stopped ? 0 : model_inverse_mass(remap->model, to, axis);
    }
    if (job->heats_surfaces)
        job->surface_heat[to] = old->surface_heat[from];
    for (int field = 0; field < FIELD_COUNT; field++)
        if (has_field(job, field))
            field_values(job, field)[to] = field_values(old, field)[from];
}

static void remap_nodes(const Remap *remap, const MeshMap *map)
{
    const Mesh *mesh = &remap->model->mesh;
    int corners = mesh_corners(mesh);
    int kept = map->changed ? remap->model->whole_nodes : 0;
    for (int32_t node = 0, *origin = remap->origin; node < kept; node += TILE)
        UNROLLED (k, TILE)
            origin[node + k] = node + k;
    memset(remap->origin + kept, -1, sizeof(int32_t) * (size_t)(remap->job->node_count - kept));
    for (int k = 0; k < (map->changed ? corners * map->changed->count : mesh->node_count); k++) {
        int node =
            map->changed ? mesh_element(mesh, map->changed->items[k / corners])[k % corners] : k;
        int to = remap->model->ordering.job_node[node];
        remap->origin[to] = remap->old_model->ordering.job_node[map->node_origin[node]];
        remap_node(remap, to, remap->origin[to]);
    }
}

// Of the copies of a boundary entry, the first takes its force and the sums of that.
static void remap_entry(const Remap *remap, int node, int entry, bool *taken)
{
    const Job *old = remap->old;
    BoundarySums *sums = &remap->job->entry_sums[entry];
    for (int k = first_entry_of(old, remap->origin[node]); k >= 0; k = old->entries[k].next) {
        if (old->entries[k].condition != remap->job->entries[entry].condition)
            continue;
        if (!taken[k])
            *sums = old->entry_sums[k];
        if (old->has_steps)
            memcpy(&remap->job->entry_starts[entry], &old->entry_starts[k],
                   taken[k] ? offsetof(EntryStart, force) : sizeof(EntryStart));
        memcpy(sums->displacement_integral, old->entry_sums[k].displacement_integral,
               sizeof sums->displacement_integral);
        taken[k] = true;
    }
}

static bool remap_boundaries(const Remap *remap)
{
    const Job *job = remap->job;
    bool *taken = calloc((size_t)remap->old->entry_count + 1, sizeof *taken);
    bool ok = taken != NULL;
    for (const BoundaryNode *node = job->boundary_nodes;
         ok && node < job->boundary_nodes + job->boundary_count; node++)
        for (int entry = node->first_entry; entry >= 0; entry = job->entries[entry].next)
            remap_entry(remap, node->node, entry, taken);
    free(taken);
    return ok;
}

// The new list of surface nodes only carries their slip to the next search.
static bool remap_surface(const Remap *remap)
{
    const Job *old = remap->old;
    Job *job = remap->job;
    int32_t *index = calloc((size_t)old->node_count, sizeof *index);
    if (!index)
        return false;
    for (int k = 0; k < old->surface_room && old->surface[k].node >= 0; k++)
        index[old->surface[k].node] = k + 1;
    for (int node = 0; node < job->node_count; node++)
        job->surface_room += remap->origin[node] >= 0 && index[remap->origin[node]] > 0;
    bool ok = array_allocate(job, ARRAY_surface);
    for (int node = 0, count = 0; ok && node < job->node_count; node++) {
        if (remap->origin[node] < 0 || index[remap->origin[node]] == 0)
            continue;
        job->surface[count].node = node;
        memcpy(job->surface[count++].slip, old->surface[index[remap->origin[node]] - 1].slip,
               sizeof job->surface->slip);
    }
    free(index);
    return ok;
}

static void carry_whole_job(const Job *old, Job *job)
{
    job->duration = old->duration;
    job->real_duration = old->real_duration;
    job->step_start = old->step_start;
    job->step_end = old->step_end;
    memcpy(job->shapes, old->shapes, array_bytes(job, ARRAY_shapes));
    memcpy(job->carried, old->carried, array_bytes(job, ARRAY_carried));
    memcpy(job->interface_sums, old->interface_sums, array_bytes(job, ARRAY_interface_sums));
}

// A set's force and work are sums over its entries, and its displacement is their mean.
void carry_sums(const Job *old, Job *job)
{
    carry_whole_job(old, job);
    for (int index = 0; index < job->condition_count; index++) {
        const Condition *from = &old->conditions[index];
        const Condition *to = &job->conditions[index];
        double ratio = (double)(to->end_entry - to->first_entry) /
                       fmax(from->end_entry - from->first_entry, 1);
        for (int m = from->first_entry; ratio > 0 && m < from->end_entry; m++) {
            BoundarySums *first = &job->entry_sums[to->first_entry];
            first->work += old->entry_sums[m].work;
            for (int i = 0; i < 3; i++) {
                first->impulse[i] += old->entry_sums[m].impulse[i];
                first->displacement_integral[i] +=
                    ratio * old->entry_sums[m].displacement_integral[i];
            }
        }
    }
}

static bool remap_to_another_model(const Remap *remap)
{
    Job *job = remap->job;
    carry_whole_job(remap->old, job);
    return remap_boundaries(remap) &&
           (job->interface_count == 0 || job->has_constraints || remap_surface(remap));
}

bool remap_state(const Model *old_model, const Job *old, const Model *model, Job *job,
                 const MeshMap *map, Error *error)
{
    ASSERT((map->changed || old->records != job->records) &&
           old->interface_count == job->interface_count);
    const Remap remap = {old_model, model, old, job,
                         malloc(sizeof(int32_t) * (size_t)job->node_count)};
    if (!remap.origin)
        return fail_memory(error);
    remap_nodes(&remap, map);
    remap_elements(&remap, map);
    bool ok = model == old_model || remap_to_another_model(&remap);
    free(remap.origin);
    return ok || fail_memory(error);
}
