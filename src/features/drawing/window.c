#include "window.h"

#include "../../../kernels/job/record.h"

// Where the vector of the wire's `k`th node starts in the job's arrays.
static size_t node_at(const Wire *wire, int k)
{
    return nodal_total(&wire->simulation->job,
                       wire->simulation->model->ordering.job_node[wire->nodes[k]]);
}

static double *height_of(const Wire *wire, int fibre, int row)
{
    return wire->simulation->job.position + node_at(wire, fibre * (wire->rows + 1) + row) + 1;
}

static double held_energy(const Wire *wire)
{
    const Model *model = wire->simulation->model;
    const Job *job = &wire->simulation->job;
    double energy = 0;
    for (int k = 0; k < wire->fibre_count * wire->rows; k++) {
        int element = model->ordering.job_element[wire->elements[k]];
        const Material *material = element_material(job, element);
        const Point point = element_point(job, element);
        energy += is_deleted(job, element)
                      ? 0
                      : model->volume[element] * point_energy(material, material->parts, &point);
    }
    for (int k = 0; k < wire->node_fibre_count * (wire->rows + 1); k++)
        for (size_t at = node_at(wire, k); at < node_at(wire, k) + node_stride(job); at++)
            energy += model->node_mass[at / node_stride(job)] * square(job->velocity[at]) / 2;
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
        wire->simulation->job.reference[node_at(wire, k) + 1] -= retreat / wire->node_fibre_count;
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
    double before = held_energy(wire);
    bool ok = shift(wire, simulation, count, &pool, error);
    simulation->history.external_work += held_energy(wire) - before;
    pool_free(&pool);
    return ok;
}
