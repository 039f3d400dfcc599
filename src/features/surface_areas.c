// Keeps up the nodes' shares of the surface, across which contacts and ties conduct heat.
#include "../../host/state/areas.h"
#include "features.h"

static bool has_conductance(const Contacts *contacts)
{
    for (int k = 0; k < contacts->count; k++)
        if (contacts->items[k].conductance > 0)
            return true;
    return false;
}

static bool applies(const Case *spec)
{
    bool conducts = spec->ties.count > 0 || has_conductance(&spec->contacts);
    for (int k = 0; k < spec->steps.count; k++)
        conducts = conducts || has_conductance(&spec->steps.items[k].contacts);
    return conducts && case_has_parts(spec, PART_CONDUCTION);
}

// The two sides of an inner face cancel, so all faces are summed.
static void measure_areas(const Simulation *simulation)
{
    const Model *model = simulation->model;
    const Job *job = &simulation->job;
    for (int node = 0; node < job->node_count; node++)
        triple_store(job->surface_heat[node].area, triple_zero());
    for (int32_t face = 0; face < SIDES * model->mesh.element_count; face++) {
        int element = model->ordering.job_element[face / SIDES];
        if (face % SIDES >= 2 * model->mesh.dimension || is_deleted(job, element))
            continue;
        int32_t nodes[4];
        double stretch = job->finite ? element_value(job, element, STRETCH, 1) : 1;
        for (int corner = mesh_face_nodes(&model->mesh, face, nodes); corner-- > 0;) {
            double *area = job->surface_heat[model->ordering.job_node[nodes[corner]]].area;
            triple_store(area,
                         triple_add(triple_of(area), stretch,
                                    face_corner_area(job, &model->mesh, &model->ordering,
                                                     job->finite ? job->position : job->reference,
                                                     face, corner)));
        }
    }
}

static bool open_areas(void *state, Simulation *simulation, Store *checkpoint, Error *error)
{
    (void)state, (void)checkpoint, (void)error;
    measure_areas(simulation);
    return true;
}

static bool on_sync(void *state, Simulation *simulation, Error *error)
{
    (void)state;
    if (!is_scheduled_sync(simulation) && !simulation->reshaped)
        return true;
    if (!handle_fetch(&simulation->handle,
                      ARRAYS(ARRAY_position, ARRAY_records, ARRAY_surface_heat), error))
        return false;
    measure_areas(simulation);
    return handle_send(&simulation->handle, ARRAYS(ARRAY_surface_heat), error);
}

static bool transfer(void *state, Simulation *simulation, Store *store, Error *error)
{
    return !store->reading || open_areas(state, simulation, store, error);
}

const Feature SURFACE_AREA_FEATURE = {
    .size = 1, .applies = applies, .open = open_areas, .on_sync = on_sync, .transfer = transfer};
