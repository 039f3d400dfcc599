#include "wire.h"

#include <stdlib.h>

#include "../../../host/mesh/geometry.h"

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

bool wire_map(const Simulation *simulation, Wire *wire, Error *error)
{
    const Model *model = simulation->model;
    wire->simulation = simulation;
    const Mesh *mesh = whole_mesh(model);
    const MeshSet *set = mesh_find_set(mesh, "wire");
    // Only a checkpoint's mesh can be so.
    if (!set || set->elements.count == 0 || set->nodes.count < set->elements.count)
        return fail(error, STATUS_BAD_INPUT, "the checkpoint's mesh has no sound set 'wire'");
    Placed *places = calloc((size_t)set->nodes.count, sizeof *places);
    wire->elements = POOL_ARRAY(&wire->pool, set->elements.count, int32_t);
    wire->nodes = POOL_ARRAY(&wire->pool, set->nodes.count, int32_t);
    wire->ray = POOL_ARRAY(&wire->pool, set->elements.count, int);
    bool ok = places && wire->elements && wire->nodes && wire->ray;
    if (ok) {
        for (int k = 0; k < set->nodes.count; k++) {
            const double *x = mesh->coordinates[set->nodes.items[k]];
            places[k] = (Placed){{x[0], x[1], x[2]}, set->nodes.items[k]};
        }
        wire->node_fibre_count =
            set->nodes.count / sort_fibres(places, set->nodes.count, wire->nodes);
        for (int k = 0; k < set->elements.count; k++) {
            element_centre(mesh, set->elements.items[k], places[k].x);
            places[k].item = set->elements.items[k];
        }
        wire->rows = sort_fibres(places, set->elements.count, wire->elements);
        wire->fibre_count = set->elements.count / wire->rows;
        wire->row_height = model->spec->specimen.length / wire->rows;
    }
    for (int fibre = 0; ok && fibre < wire->fibre_count; fibre++)
        if (is_on_ray(mesh, wire_mesh_element(wire, fibre, 0)))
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
