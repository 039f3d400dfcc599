// A quarter turn of a profile. The columns nearest the axis become a square grid, so that no
// element there is a wedge; farther out the rings blend from that square to circles.
#include <math.h>
#include <stdlib.h>

#include "../../kernels/real.h"
#include "profile.h"

// The square takes this share of the core's columns, and its corner is pulled in by this much.
#define SQUARE_SHARE 0.65
#define CORNER_PULL 0.15

typedef struct {
    const Profile *profile;
    int side;       // the square's columns; a ring has twice as many segments
    int32_t *first; // the first solid node of each node of the profile
} Sweep;

static int inner_columns(const Profile *profile)
{
    return profile->inner_columns > 0 ? profile->inner_columns : profile->core_columns;
}

// A node's column in the core, or more than any for a node outside it.
static int core_column(const Profile *profile, int node)
{
    int across = profile->core_columns + 1;
    return node < across * (profile->core_rows + 1) ? node % across : across;
}

// Column i of the square is the L-shaped run of 2i + 1 nodes at a distance i from the axis.
static int ring_segments(const Sweep *sweep, int node)
{
    int column = core_column(sweep->profile, node);
    return 2 * (column < sweep->side ? column : sweep->side);
}

static void place_ring(const Sweep *sweep, int node, Mesh *mesh)
{
    const Profile *profile = sweep->profile;
    const double *from = profile->mesh.coordinates[node];
    int column = core_column(profile, node);
    int segments = ring_segments(sweep, node);
    int half = segments / 2;
    double beyond = column - sweep->side;
    double roundness = column >= inner_columns(profile)
                           ? 1
                           : fmax(beyond, 0) / (inner_columns(profile) - sweep->side);
    // The square is narrowed, so that its corner stays well inside the circle.
    double reach = from[0] * 0.9;
    for (int s = 0; s <= segments; s++) {
        double a = half == 0 ? 0 : fmin(segments - s, half) / half;
        double b = half == 0 ? 0 : fmin(s, half) / half;
        double pull = CORNER_PULL * half * half / (sweep->side * sweep->side);
        double angle = half == 0 ? 0 : PI / 2 * s / segments;
        double *to = mesh->coordinates[sweep->first[node] + s];
        to[0] = s == segments ? 0
                              : roundness * from[0] * cos(angle) +
                                    (1 - roundness) * reach * a * (1 - pull * b * b);
        to[1] = from[1];
        to[2] = roundness * from[0] * sin(angle) + (1 - roundness) * reach * b * (1 - pull * a * a);
    }
}

// The solid node at (i, k) of the square in the core's row j.
static int32_t square_node(const Sweep *sweep, int i, int k, int j)
{
    int column = i > k ? i : k;
    return sweep->first[j * (sweep->profile->core_columns + 1) + column] + column + k - i;
}

static void fill_square(const Sweep *sweep, Mesh *mesh, int *element)
{
    static const int ACROSS[4] = {0, 1, 1, 0};
    static const int UP[4] = {0, 0, 1, 1};
    for (int j = 0; j < sweep->profile->core_rows; j++) {
        for (int cell = 0; cell < sweep->side * sweep->side; cell++) {
            int32_t *corners = mesh_element(mesh, (*element)++);
            for (int c = 0; c < 8; c++)
                corners[c] = square_node(sweep, cell % sweep->side + ACROSS[c % 4],
                                         cell / sweep->side + c / 4, j + UP[c % 4]);
        }
    }
}

static void fill_rings(const Sweep *sweep, Mesh *mesh, int *element)
{
    const Mesh *flat = &sweep->profile->mesh;
    for (int quad = 0; quad < flat->element_count; quad++) {
        const int32_t *nodes = mesh_element(flat, quad);
        if (core_column(sweep->profile, nodes[0]) < sweep->side)
            continue;
        for (int s = 0; s < 2 * sweep->side; s++) {
            int32_t *corners = mesh_element(mesh, (*element)++);
            for (int c = 0; c < 8; c++)
                corners[c] = sweep->first[nodes[c % 4]] + s + c / 4;
        }
    }
}

static bool sweep_sets(const Sweep *sweep, Mesh *mesh)
{
    const Mesh *flat = &sweep->profile->mesh;
    bool ok = true;
    for (const MeshSet *from = flat->sets; ok && from < flat->sets + flat->set_count; from++) {
        MeshSet *set = mesh_make_set(mesh, from->name);
        ok = set != NULL;
        for (int i = 0; ok && i < from->nodes.count; i++)
            for (int32_t node = sweep->first[from->nodes.items[i]];
                 ok && node < sweep->first[from->nodes.items[i] + 1]; node++)
                ok = indices_add(&set->nodes, node);
    }
    return ok;
}

static bool fill_solid(const Sweep *sweep, int elements, Mesh *mesh, Error *error)
{
    const Mesh *flat = &sweep->profile->mesh;
    for (int node = 0; node < flat->node_count; node++)
        sweep->first[node + 1] = sweep->first[node] + ring_segments(sweep, node) + 1;
    if (!mesh_allocate(mesh, 3, sweep->first[flat->node_count], elements, error))
        return false;
    for (int node = 0; node < flat->node_count; node++)
        place_ring(sweep, node, mesh);
    int element = 0;
    fill_square(sweep, mesh, &element);
    fill_rings(sweep, mesh, &element);
    return sweep_sets(sweep, mesh) || fail_memory(error);
}

bool revolve_profile(const Profile *profile, Mesh *mesh, Error *error)
{
    if (inner_columns(profile) < 2)
        return fail(error, STATUS_BAD_INPUT,
                    "this size is too coarse for a round section; choose a smaller one");
    Sweep sweep = {profile, (int)lround(SQUARE_SHARE * inner_columns(profile)), NULL};
    double side = sweep.side;
    double elements = side * (2.0 * profile->mesh.element_count - side * profile->core_rows);
    if (!check_element_count(elements, error))
        return false;
    sweep.first = calloc((size_t)profile->mesh.node_count + 1, sizeof *sweep.first);
    bool ok = sweep.first ? fill_solid(&sweep, (int)elements, mesh, error) : fail_memory(error);
    free(sweep.first);
    return ok;
}
