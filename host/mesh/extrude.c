// Sweeps a flat mesh into layers of hexahedra: along z, or round the y axis.
#include <string.h>

#include "../../kernels/real.h"
#include "profile.h"

// A ring has so many segments at least, and they are at most so many element sizes long.
#define FEWEST_SEGMENTS 48
#define LONGEST_SEGMENT 4

static bool extrude_sets(const Mesh *flat, int layers, Mesh *mesh)
{
    bool ok = true;
    for (const MeshSet *from = flat->sets; ok && from < flat->sets + flat->set_count; from++) {
        MeshSet *set = mesh_make_set(mesh, from->name);
        ok = set != NULL;
        for (int k = 0; ok && k < mesh->node_count / flat->node_count * from->nodes.count; k++)
            ok = indices_add(&set->nodes, from->nodes.items[k % from->nodes.count] +
                                              k / from->nodes.count * flat->node_count);
        for (int k = 0; ok && k < layers * from->elements.count; k++)
            ok = indices_add(&set->elements,
                             from->elements.items[k / layers] + k % layers * flat->element_count);
    }
    return ok;
}

// The last layer of a closed sweep ends on the first nodes.
static bool stack_layers(const Mesh *flat, int layers, bool closed, Mesh *mesh, Error *error)
{
    int levels = closed ? layers : layers + 1;
    if (!mesh_allocate(mesh, 3, levels * flat->node_count, layers * flat->element_count, error))
        return false;
    for (int node = 0; node < mesh->node_count; node++)
        memcpy(mesh->coordinates[node], flat->coordinates[node % flat->node_count],
               sizeof(double[3]));
    for (int element = 0; element < mesh->element_count; element++)
        for (int c = 0; c < 8; c++)
            mesh_element(mesh, element)[c] =
                mesh_element(flat, element % flat->element_count)[c % 4] +
                (element / flat->element_count + c / 4) % levels * flat->node_count;
    return extrude_sets(flat, layers, mesh) || fail_memory(error);
}

bool extrude_mesh(const Mesh *flat, double depth, double size, Mesh *mesh, Error *error)
{
    if (!check_element_count((depth / size + 1) * flat->element_count, error))
        return false;
    int layers = divisions(depth, size);
    if (!stack_layers(flat, layers, false, mesh, error))
        return false;
    for (int node = 0; node < mesh->node_count; node++) {
        int layer = node / flat->node_count;
        mesh->coordinates[node][2] = depth * ((double)layer / layers);
    }
    return true;
}

bool revolve_ring(const Mesh *flat, double size, Mesh *mesh, Error *error)
{
    double quarter = PI / 2 * flat->coordinates[0][0] / LONGEST_SEGMENT;
    if (!check_element_count((4 * quarter / size + FEWEST_SEGMENTS) * flat->element_count, error))
        return false;
    int segments = (int)fmax(4 * divisions(quarter, size), FEWEST_SEGMENTS);
    if (!stack_layers(flat, segments, true, mesh, error))
        return false;
    for (int node = 0; node < mesh->node_count; node++) {
        int segment = node / flat->node_count;
        double *x = mesh->coordinates[node];
        x[2] = x[0] * sin(2 * PI * segment / segments);
        x[0] *= cos(2 * PI * segment / segments);
    }
    return true;
}
