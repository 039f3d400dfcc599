#include "window.h"

#include "../../../kernels/job/record.h"

// Where the vector of the wire's `k`th node starts in the job's arrays.
static size_t node_start(const Wire *wire, int k)
{
    return nodal_total(&wire->simulation->job,
                       wire->simulation->model->ordering.job_node[wire->nodes[k]]);
}

static double *height_of(const Wire *wire, int fibre, int row)
{
    return wire->simulation->job.position + node_start(wire, fibre * (wire->rows + 1) + row) + 1;
}

double held_energy(const Simulation *simulation)
{
    const Model *model = simulation->model;
    const Job *job = &simulation->job;
    double energy = 0;
    for (int element = 0; element < job->element_count; element++) {
        const Material *material = element_material(job, element);
        const Point point = element_point(job, element);
        energy += is_deleted(job, element)
                      ? 0
                      : model->volume[element] * point_energy(material, material->parts, &point);
    }
    for (int node = 0; node < job->node_count; node++) {
        Triple velocity = nodal_triple(job, job->velocity, node);
        energy += model->node_mass[node] * triple_dot(velocity, velocity) / 2;
    }
    return energy;
}

static void trace_origins(const Wire *wire, int count, int32_t *elements, int32_t *nodes)
{
    const Mesh *mesh = &wire->simulation->model->mesh;
    for (int element = 0; element < mesh->element_count; element++)
        elements[element] = element;
    for (int node = 0; node < mesh->node_count; node++)
        nodes[node] = node;
    for (int fibre = 0; fibre < wire->fibre_count; fibre++)
        for (int row = count; row < wire->rows; row++)
            elements[wire_mesh_element(wire, fibre, row)] =
                wire_mesh_element(wire, fibre, row - count);
    for (int fibre = 0; fibre < wire->node_fibre_count; fibre++)
        for (int row = count; row <= wire->rows; row++)
            nodes[wire_mesh_node(wire, fibre, row)] = wire_mesh_node(wire, fibre, row - count);
}

// What a fibre of nodes was like before the move.
typedef struct {
    double front; // its height
    double span;  // of the rows that are repeated
} Fibre;

// The undeformed mesh follows the front, so that its displacement goes on without a jump.
static void extend_backward(const Wire *wire, const Fibre *fibres, int count)
{
    double retreat = 0;
    for (int fibre = 0; fibre < wire->node_fibre_count; fibre++) {
        for (int row = 0; row < count; row++)
            *height_of(wire, fibre, row) -= fibres[fibre].span;
        retreat += fibres[fibre].front;
        retreat -= *height_of(wire, fibre, wire->rows);
    }
    for (int k = 0; k < wire->node_fibre_count * (wire->rows + 1); k++)
        wire->simulation->job.reference[node_start(wire, k) + 1] -=
            retreat / wire->node_fibre_count;
}

static bool shift(Wire *wire, Simulation *simulation, int count, Pool *pool, Error *error)
{
    int32_t *elements = POOL_ARRAY(pool, simulation->model->mesh.element_count, int32_t);
    int32_t *nodes = POOL_ARRAY(pool, simulation->model->mesh.node_count, int32_t);
    Fibre *fibres = POOL_ARRAY(pool, wire->node_fibre_count, Fibre);
    if (!elements || !nodes || !fibres)
        return fail_memory(error);
    trace_origins(wire, count, elements, nodes);
    for (int fibre = 0; fibre < wire->node_fibre_count; fibre++)
        fibres[fibre] = (Fibre){*height_of(wire, fibre, wire->rows),
                                *height_of(wire, fibre, count) - *height_of(wire, fibre, 0)};
    if (!simulation_remap(simulation, NULL, &(MeshMap){elements, nodes}, error))
        return false;
    extend_backward(wire, fibres, count);
    wire->rows_passed += count;
    return true;
}

// What a window brings in and lets go counts as work done on the mesh.
bool move_window(Wire *wire, Simulation *simulation, int count, Error *error)
{
    if (!handle_hold(&simulation->handle, HELD_BY_HOST, error))
        return false;
    Pool pool = {0};
    double before = held_energy(simulation);
    bool ok = shift(wire, simulation, count, &pool, error);
    simulation->history.external_work += held_energy(simulation) - before;
    pool_free(&pool);
    return ok;
}
