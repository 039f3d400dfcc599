#include "wire.h"

#include <stdlib.h>

#include "../../../host/mesh/geometry.h"
#include "../../../kernels/job/record.h"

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

static bool measure_fibres(Wire *wire, const Mesh *mesh)
{
    const Model *model = wire->simulation->model;
    wire->shares = POOL_ARRAY(&wire->pool, wire->fibre_count, double);
    wire->radii = POOL_ARRAY(&wire->pool, wire->fibre_count, double);
    if (!wire->shares || !wire->radii)
        return false;
    double total = 0;
    for (int fibre = 0; fibre < wire->fibre_count; fibre++) {
        double centre[3];
        element_centre(mesh, wire_mesh_element(wire, fibre, 0), centre);
        wire->radii[fibre] = hypot(centre[0], centre[2]);
        total += wire->shares[fibre] = model->volume[wire_element(wire, fibre, 0)];
        if (is_on_ray(mesh, wire_mesh_element(wire, fibre, 0)))
            wire->ray[wire->ray_count++] = fibre;
    }
    for (int fibre = 0; fibre < wire->fibre_count; fibre++)
        wire->shares[fibre] /= total;
    // Fibres are sorted by x.
    wire->skin_nodes = wire->node_fibre_count - 1;
    return true;
}

bool wire_map(const Simulation *simulation, Wire *wire, Error *error)
{
    const Model *model = simulation->model;
    pool_free(&wire->pool);
    *wire = (Wire){.simulation = simulation};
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
    free(places);
    return (ok && measure_fibres(wire, mesh)) || fail_memory(error);
}

Triple element_centre_now(const Job *job, int element)
{
    Triple sum = triple_zero();
    for (int corner = 0; corner < corner_count(job); corner++)
        sum =
            triple_add(sum, 1, nodal_triple(job, job->position, corner_node(job, element, corner)));
    return triple_scale(1.0 / corner_count(job), sum);
}

double element_radius(const Job *job, int element)
{
    Triple centre = element_centre_now(job, element);
    return hypot(centre.c[0], centre.c[2]);
}

// By the skin, which cracks leave whole for longest.
int wire_row_at(const Wire *wire, const Job *job, double y)
{
    int row = 0;
    while (row < wire->rows &&
           element_centre_now(job, wire_element(wire, wire->ray[wire->ray_count - 1], row)).c[1] <
               y)
        row++;
    return row;
}

void set_wire_rise(const Wire *wire, int end, double rise)
{
    const Job *job = &wire->simulation->job;
    for (int row = 0; row < end; row++) {
        double shift = rise;
        for (int fibre = 0; fibre < wire->fibre_count; fibre++)
            shift -= wire->shares[fibre] *
                     element_value(job, wire_element(wire, fibre, row), EXPANDED_RISE, 0);
        for (int fibre = 0; fibre < wire->fibre_count; fibre++) {
            int element = wire_element(wire, fibre, row);
            set_element_value(job, element, TEMPERATURE_RISE, rise);
            set_element_value(job, element, NODAL_RISE, rise);
            set_element_value(job, element, EXPANDED_RISE,
                              element_value(job, element, EXPANDED_RISE, 0) + shift);
        }
    }
    // A row of nodes between changed and unchanged elements keeps half of its heat.
    int node_rows = end + 1;
    for (int k = 0; has_field(job, FIELD_TEMPERATURE) && k < wire->node_fibre_count * node_rows;
         k++) {
        double *own =
            &field_values(job, FIELD_TEMPERATURE)[wire_node(wire, k / node_rows, k % node_rows)];
        *own = k % node_rows == end && end < wire->rows ? (*own + rise) / 2 : rise;
    }
}
