#include "ligament.h"

#include <stdlib.h>

bool ligaments_open(Ligaments *ligaments, const Mesh *mesh, Error *error)
{
    ligaments->gone = calloc((size_t)mesh->element_count, sizeof(bool));
    return (ligaments->gone || fail_memory(error)) &&
           adjacency_build(mesh, &ligaments->adjacency, error);
}

void ligaments_free(Ligaments *ligaments)
{
    adjacency_free(&ligaments->adjacency);
    free(ligaments->gone);
}

// The face of a living element that touches this one, or -1.
static int32_t facing(const Ligaments *ligaments, const Mesh *mesh, int32_t face)
{
    int32_t other = mesh_facing(mesh, &ligaments->adjacency, face);
    return other >= 0 && !ligaments->gone[other / SIDES] ? other : -1;
}

bool ligaments_after(Ligaments *ligaments, const Mesh *mesh, int element, Indices *found)
{
    ligaments->gone[element] = true;
    for (int side = 0; side < 2 * mesh->dimension; side++) {
        int32_t bared = facing(ligaments, mesh, SIDES * element + side);
        if (bared >= 0 && !is_collapsed_face(mesh, mesh_opposite_face(mesh, bared)) &&
            facing(ligaments, mesh, mesh_opposite_face(mesh, bared)) < 0 &&
            !indices_add(found, bared / SIDES))
            return false;
    }
    return true;
}
