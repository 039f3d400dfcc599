#include <string.h>

#include "profile.h"

static bool extrude_sets(const Mesh *flat, int layers, Mesh *mesh)
{
    bool ok = true;
    for (const MeshSet *from = flat->sets; ok && from < flat->sets + flat->set_count; from++) {
        MeshSet *set = mesh_make_set(mesh, from->name);
        ok = set != NULL;
        for (int k = 0; ok && k < (layers + 1) * from->nodes.count; k++)
            ok = indices_add(&set->nodes, from->nodes.items[k % from->nodes.count] +
                                              k / from->nodes.count * flat->node_count);
        for (int k = 0; ok && k < layers * from->elements.count; k++)
            ok = indices_add(&set->elements,
                             from->elements.items[k / layers] + k % layers * flat->element_count);
    }
    return ok;
}

bool extrude_mesh(const Mesh *flat, double depth, double size, Mesh *mesh, Error *error)
{
    if (!check_element_count((depth / size + 1) * flat->element_count, error))
        return false;
    int layers = divisions(depth, size);
    if (!mesh_allocate(mesh, 3, (layers + 1) * flat->node_count, layers * flat->element_count,
                       error))
        return false;
    for (int node = 0; node < mesh->node_count; node++) {
        int layer = node / flat->node_count;
        memcpy(mesh->coordinates[node], flat->coordinates[node % flat->node_count],
               sizeof(double[3]));
        mesh->coordinates[node][2] = depth * ((double)layer / layers);
    }
    for (int element = 0; element < mesh->element_count; element++)
        for (int c = 0; c < 8; c++)
            mesh_element(mesh, element)[c] =
                mesh_element(flat, element % flat->element_count)[c % 4] +
                (element / flat->element_count + c / 4) * flat->node_count;
    return extrude_sets(flat, layers, mesh) || fail_memory(error);
}
