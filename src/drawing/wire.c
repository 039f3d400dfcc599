#include "wire.h"

#include <stdlib.h>

#include "../../host/mesh/geometry.h"
#include "../../kernels/job/record.h"

typedef struct {
    double x[3];
    int32_t item;
} Placed;

static int compare_places(const void *a, const void *b)
{
    static const int ORDER[3] = {0, 2, 1};
    for (int k = 0; k < 3; k++) {
        double gap = ((const Placed *)a)->x[ORDER[k]] - ((const Placed *)b)->x[ORDER[k]];
        if (gap != 0)
            return gap < 0 ? -1 : 1;
    }
    return 0;
}

// Sorts by x, z and y, and returns the length of a fibre.
static int sort_fibres(Placed *places, int count, int32_t *items)
{
    qsort(places, (size_t)count, sizeof *places, compare_places);
    int length = 1;
    for (int k = 0; k < count; k++) {
        items[k] = places[k].item;
        length += k > 0 && places[k].x[0] == places[0].x[0] && places[k].x[2] == places[0].x[2];
    }
    return length;
}

// An element on the ray has an edge on the half plane z = 0, x >= 0, and lies above it.
static bool is_on_ray(const Mesh *mesh, int element)
{
    int on_plane = 0;
    for (int corner = 0; corner < mesh_corners(mesh); corner++) {
        const double *x = mesh->coordinates[mesh_element(mesh, element)[corner]];
        if (x[0] < 0 || x[2] < 0)
            return false;
        on_plane += x[2] == 0;
    }
    return on_plane == 4;
}

bool wire_map(const Model *model, Wire *wire, Error *error)
{
    const Mesh *mesh = whole_mesh(model);
    const MeshSet *set = mesh_find_set(mesh, "wire");
    Placed *places = calloc((size_t)set->nodes.count, sizeof *places);
    wire->elements = POOL_ARRAY(&wire->pool, set->elements.count, int32_t);
    wire->nodes = POOL_ARRAY(&wire->pool, set->nodes.count, int32_t);
    wire->ray = POOL_ARRAY(&wire->pool, set->elements.count, int);
    bool ok = places && wire->elements && wire->nodes && wire->ray;
    if (ok) {
        for (int k = 0; k < set->nodes.count; k++) {
            const double *x = mesh->coordinates[set->nodes.items[k]];
            places[k] = (Placed){{x[0], x[1], x[2]}, model->ordering.job_node[set->nodes.items[k]]};
        }
        wire->node_fibre_count =
            set->nodes.count / sort_fibres(places, set->nodes.count, wire->nodes);
        for (int k = 0; k < set->elements.count; k++) {
            element_centre(mesh, set->elements.items[k], places[k].x);
            places[k].item = model->ordering.job_element[set->elements.items[k]];
        }
        wire->rows = sort_fibres(places, set->elements.count, wire->elements);
        wire->fibre_count = set->elements.count / wire->rows;
        wire->row_height = model->spec->specimen.length / wire->rows;
    }
    for (int fibre = 0; ok && fibre < wire->fibre_count; fibre++)
        if (is_on_ray(mesh, model->ordering.mesh_element[wire_element(wire, fibre, 0)]))
            wire->ray[wire->ray_count++] = fibre;
    free(places);
    return ok || fail_memory(error);
}

static double mean_coordinate(const Job *job, int element, size_t axis)
{
    double sum = 0;
    for (int corner = 0; corner < corner_count(job); corner++)
        sum += job->position[nodal_total(job, corner_node(job, element, corner)) + axis];
    return sum / corner_count(job);
}

double element_height(const Job *job, int element)
{
    return mean_coordinate(job, element, 1);
}

double element_radius(const Job *job, int element)
{
    return hypot(mean_coordinate(job, element, 0),
                 job->geometry == SOLID ? mean_coordinate(job, element, 2) : 0);
}

// By the skin, which cracks leave whole for longest.
int wire_row_at(const Wire *wire, const Job *job, double y)
{
    int row = 0;
    while (row < wire->rows &&
           element_height(job, wire_element(wire, wire->ray[wire->ray_count - 1], row)) < y)
        row++;
    return row;
}

static double held_energy(const Wire *wire, const Model *model)
{
    const Job *job = &model->job;
    double energy = 0;
    for (int k = 0; k < wire->fibre_count * wire->rows; k++) {
        int element = wire->elements[k];
        const Material *material = &job->materials[job->tile_material[element / TILE]];
        Point point = load_point(element_record(job, element), material, material->law);
        energy += bears_load(element_record(job, element))
                      ? model->volume[element] * point_energy(material, &point)
                      : 0;
    }
    for (int k = 0; k < wire->node_fibre_count * (wire->rows + 1); k++)
        for (size_t at = nodal_total(job, wire->nodes[k]);
             at < nodal_total(job, wire->nodes[k] + 1); at++)
            energy += model->node_mass[wire->nodes[k]] * square(job->velocity[at]) / 2;
    return energy;
}

static void shift_elements(const Wire *wire, const Job *job, int count)
{
    for (int fibre = 0; fibre < wire->fibre_count; fibre++) {
        for (int row = wire->rows - 1; row >= count; row--) {
            double *to = element_record(job, wire_element(wire, fibre, row));
            const double *from = element_record(job, wire_element(wire, fibre, row - count));
            for (int k = 0; k < (int)record_width(job); k++)
                to[column(k)] = from[column(k)];
        }
    }
}

// A node that has lost its elements takes its want of mass with it.
static void copy_node(const Model *model, int to, int from)
{
    const Job *job = &model->job;
    for (size_t i = 0; i < node_stride(job); i++) {
        size_t here = nodal_total(job, to) + i;
        size_t there = nodal_total(job, from) + i;
        job->position[here] = job->position[there];
        job->velocity[here] = job->velocity[there];
        job->observed_velocity[here] = job->observed_velocity[there];
        job->inverse_mass[here] = job->inverse_mass[there] > 0 ? 1 / model->node_mass[to] : 0;
    }
    if (job->diffuses)
        job->field[to] = job->field[from];
}

// Returns how far the front has come back, in the mean.
static double shift_nodes(const Wire *wire, const Model *model, int count)
{
    const Job *job = &model->job;
    double *y = job->position + 1;
    double retreat = 0;
    for (int fibre = 0; fibre < wire->node_fibre_count; fibre++) {
        size_t front = nodal_total(job, wire_node(wire, fibre, wire->rows));
        double span = y[nodal_total(job, wire_node(wire, fibre, count))] -
                      y[nodal_total(job, wire_node(wire, fibre, 0))];
        retreat += y[front];
        for (int row = wire->rows; row >= count; row--)
            copy_node(model, wire_node(wire, fibre, row), wire_node(wire, fibre, row - count));
        for (int row = 0; row < count; row++)
            y[nodal_total(job, wire_node(wire, fibre, row))] -= span;
        retreat -= y[front];
    }
    return retreat / wire->node_fibre_count;
}

double wire_shift(Wire *wire, const Model *model, int count)
{
    const Job *job = &model->job;
    double before = held_energy(wire, model);
    shift_elements(wire, job, count);
    double retreat = shift_nodes(wire, model, count);
    // The undeformed mesh follows, so that the front's displacement goes on without a jump.
    for (int k = 0; k < wire->node_fibre_count * (wire->rows + 1); k++)
        job->reference[nodal_total(job, wire->nodes[k]) + 1] -= retreat;
    wire->rows_passed += count;
    return held_energy(wire, model) - before;
}
