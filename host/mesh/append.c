#include <string.h>

#include "grid.h"

static bool add_shifted(Indices *to, const Indices *from, int shift)
{
    bool ok = true;
    for (int i = 0; ok && i < from->count; i++)
        ok = indices_add(to, from->items[i] + shift);
    return ok;
}

static bool copy_part(const Mesh *part, int nodes, int elements, Mesh *whole)
{
    memcpy(whole->coordinates + nodes, part->coordinates,
           sizeof *part->coordinates * (size_t)part->node_count);
    int32_t *to = mesh_element(whole, elements);
    for (size_t k = 0; k < (size_t)part->element_count << part->dimension; k++)
        to[k] = part->connectivity[k] + nodes;
    bool ok = true;
    for (const MeshSet *from = part->sets; ok && from < part->sets + part->set_count; from++) {
        MeshSet *set = mesh_make_set(whole, from->name);
        ok = set && add_shifted(&set->nodes, &from->nodes, nodes) &&
             add_shifted(&set->elements, &from->elements, elements) &&
             add_shifted(&set->faces, &from->faces, SIDES * elements);
    }
    return ok;
}

bool mesh_append(Mesh *mesh, const Mesh *more, Error *error)
{
    Mesh whole = {0};
    bool ok = check_element_count((double)mesh->element_count + more->element_count, error) &&
              mesh_allocate(&whole, mesh->dimension, mesh->node_count + more->node_count,
                            mesh->element_count + more->element_count, error) &&
              ((copy_part(mesh, 0, 0, &whole) &&
                copy_part(more, mesh->node_count, mesh->element_count, &whole)) ||
               fail_memory(error));
    mesh_free(mesh);
    *mesh = whole;
    return ok;
}
