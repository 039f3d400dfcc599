// The upper half of a compact tension specimen in the proportions of ASTM E399, with its load
// line at x = 0. A square of the grid is rounded into the hole. The pin is a fan from the hole's
// centre to its top quarter, pulled at that one node, so the specimen is free to turn about it.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "profile.h"

// In widths, which are measured from the load line.
#define PIN_HEIGHT 0.275
#define PIN_RADIUS 0.125
#define PIN_SQUARE 0.1 // half of its side
#define HALF_HEIGHT 0.6
#define COARSEST 0.025
// The faces of the crack part by this slope, so that the plane of symmetry does not hold them.
#define CRACK_SLOPE 1e-6

static void specimen_lines(const Specimen *specimen, Lines *x, Lines *y)
{
    double width = specimen->width;
    double size = fmin(specimen->element_size, 2 * COARSEST * width);
    double coarse = fmax(COARSEST * width, size);
    x->widest = y->widest = coarse / size;
    lines_add(x, -MOUTH_OFFSET * width);
    for (int k = -1; k <= 1; k++)
        lines_even(x, k * PIN_SQUARE * width, coarse);
    if (specimen->notch_length > PIN_SQUARE * width + 8 * size)
        lines_shrinking(x, specimen->notch_length - 4 * size, size);
    lines_even(x, specimen->notch_length, size);
    lines_even(x, width, size);
    lines_add(y, 0);
    if ((PIN_HEIGHT - PIN_SQUARE) * width > 12 * size)
        lines_even(y, 8 * size, size);
    lines_growing(y, (PIN_HEIGHT - PIN_SQUARE) * width, size);
    for (int k = 0; k <= 1; k++)
        lines_even(y, (PIN_HEIGHT + k * PIN_SQUARE) * width, coarse);
    lines_even(y, HALF_HEIGHT * width, coarse);
}

// The change fades out over one more half side.
static void round_off(double point[3], double width)
{
    double x = point[0] / (PIN_SQUARE * width);
    double y = (point[1] - PIN_HEIGHT * width) / (PIN_SQUARE * width);
    double ring = fmax(fabs(x), fabs(y));
    if (ring >= 2 || ring < 1e-9)
        return;
    double radius = PIN_RADIUS / PIN_SQUARE;
    double scale = ring <= 1 ? radius * (1 - ring + ring * ring / hypot(x, y))
                             : (2 - ring) * radius / hypot(x, y) + (ring - 1) * 2 / ring;
    point[0] = scale * x * PIN_SQUARE * width;
    point[1] = (PIN_HEIGHT + scale * y * PIN_SQUARE) * width;
}

// The pin's square, in lines of the grid.
typedef struct {
    int left, right, bottom, top, across;
    int centre; // a node
} Square;

static bool is_in_hole(Square pin, int node)
{
    int i = node % pin.across;
    int j = node / pin.across;
    return i > pin.left && i < pin.right && j > pin.bottom && j < pin.top && node != pin.centre;
}

static bool add_element(Mesh *mesh, const int32_t *numbers, const int32_t nodes[4], MeshSet *set)
{
    for (int k = 0; k < 4; k++)
        mesh_element(mesh, mesh->element_count)[k] = numbers[nodes[k]];
    mesh->element_count++;
    return !set || indices_add(&set->elements, mesh->element_count - 1);
}

static bool bore_hole(const Mesh *grid, Square pin, int32_t *numbers, Mesh *mesh)
{
    mesh->node_count = mesh->element_count = 0;
    for (int node = 0; node < grid->node_count; node++) {
        numbers[node] = mesh->node_count;
        if (!is_in_hole(pin, node))
            memcpy(mesh->coordinates[mesh->node_count++], grid->coordinates[node],
                   sizeof(double[3]));
    }
    for (int element = 0; element < grid->element_count; element++) {
        int i = element % (pin.across - 1);
        int j = element / (pin.across - 1);
        if (i < pin.left || i >= pin.right || j < pin.bottom || j >= pin.top)
            add_element(mesh, numbers, mesh_element(grid, element), NULL);
    }
    MeshSet *fan = mesh_make_set(mesh, PIN_SET);
    bool ok = fan != NULL;
    for (int node = pin.top * pin.across + pin.left; ok && node % pin.across < pin.right; node += 2)
        ok = add_element(mesh, numbers, (int32_t[4]){pin.centre, node + 2, node + 1, node}, fan);
    return ok && add_node_run(mesh, "top", numbers[pin.centre], numbers[pin.centre], 1);
}

bool compact_tension_mesh(const Specimen *specimen, Mesh *mesh, Error *error)
{
    double width = specimen->width;
    if (!check_element_count(30 * width / specimen->element_size, error))
        return false;
    Lines x = {0};
    Lines y = {0};
    Mesh grid = {0};
    specimen_lines(specimen, &x, &y);
    const Square pin = {lines_nearest(&x, -PIN_SQUARE * width),
                        lines_nearest(&x, PIN_SQUARE * width),
                        lines_nearest(&y, (PIN_HEIGHT - PIN_SQUARE) * width),
                        lines_nearest(&y, (PIN_HEIGHT + PIN_SQUARE) * width),
                        x.count,
                        lines_nearest(&y, PIN_HEIGHT * width) * x.count + lines_nearest(&x, 0)};
    bool ok = grid_mesh(&x, &y, 0, 0, &grid, error);
    for (int node = 0; ok && node < grid.node_count; node++) {
        round_off(grid.coordinates[node], width);
        if (node < x.count)
            grid.coordinates[node][1] = CRACK_SLOPE * fmax(specimen->notch_length - x.at[node], 0);
    }
    Pool pool = {0};
    int32_t *numbers = POOL_ARRAY(&pool, grid.node_count, int32_t);
    ok = ok && mesh_allocate(mesh, 2, grid.node_count, grid.element_count, error) &&
         ((numbers && bore_hole(&grid, pin, numbers, mesh)) || fail_memory(error));
    pool_free(&pool);
    mesh_free(&grid);
    free(x.at);
    free(y.at);
    return ok;
}
