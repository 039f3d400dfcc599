#include "mesh.h"

#include <stdlib.h>
#include <string.h>

// In Abaqus' order of sides.
static const int HEX_FACES[SIDES][4] = {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4},
                                        {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};

bool mesh_allocate(Mesh *mesh, int dimension, int nodes, int elements, Error *error)
{
    *mesh = (Mesh){.dimension = dimension, .node_count = nodes, .element_count = elements};
    mesh->coordinates = calloc((size_t)nodes, sizeof *mesh->coordinates);
    mesh->connectivity = calloc((size_t)elements << dimension, sizeof *mesh->connectivity);
    mesh->node_ids = calloc((size_t)nodes, sizeof *mesh->node_ids);
    mesh->element_ids = calloc((size_t)elements, sizeof *mesh->element_ids);
    if (!mesh->coordinates || !mesh->connectivity || !mesh->node_ids || !mesh->element_ids)
        return fail_memory(error);
    for (int node = 0; node < nodes; node++)
        mesh->node_ids[node] = node + 1;
    for (int element = 0; element < elements; element++)
        mesh->element_ids[element] = element + 1;
    return true;
}

void mesh_remove_set(Mesh *mesh, MeshSet *set)
{
    free(set->name);
    free(set->nodes.items);
    free(set->elements.items);
    free(set->faces.items);
    memmove(set, set + 1, sizeof *set * (size_t)(mesh->sets + --mesh->set_count - set));
}

void mesh_free(Mesh *mesh)
{
    while (mesh->set_count > 0)
        mesh_remove_set(mesh, &mesh->sets[mesh->set_count - 1]);
    free(mesh->sets);
    free(mesh->spans);
    free(mesh->span_rows);
    free(mesh->lifted);
    free(mesh->coordinates);
    free(mesh->connectivity);
    free(mesh->node_ids);
    free(mesh->element_ids);
    *mesh = (Mesh){0};
}

int mesh_face_nodes(const Mesh *mesh, int32_t face, int32_t nodes[4])
{
    const int32_t *corners = mesh_element(mesh, face / SIDES);
    int side = face % SIDES;
    int count = mesh->dimension == 2 ? 2 : 4;
    for (int k = 0; k < count; k++)
        nodes[k] = corners[mesh->dimension == 2 ? (side + k) % 4 : HEX_FACES[side][k]];
    return count;
}

int distinct_nodes(const int32_t *nodes, int count)
{
    int distinct = 0;
    for (int k = 0; k < count; k++) {
        int first = 0;
        while (nodes[first] != nodes[k])
            first++;
        distinct += first == k;
    }
    return distinct;
}

bool is_collapsed_face(const Mesh *mesh, int32_t face)
{
    int32_t nodes[4];
    int count = mesh_face_nodes(mesh, face, nodes);
    return distinct_nodes(nodes, count) < mesh->dimension || mesh_face_share(mesh, face, 0) == 0;
}

const double *mesh_face_span(const Mesh *mesh, int32_t face)
{
    static const double WHOLE[2] = {0, 1};
    int row = mesh->span_rows ? mesh->span_rows[face / SIDES] : 0;
    return row > 0 ? mesh->spans[row - 1][face % SIDES] : WHOLE;
}

double mesh_face_share(const Mesh *mesh, int32_t face, int corner)
{
    const double *span = mesh_face_span(mesh, face);
    return (span[1] - span[0]) * (corner == 1 ? span[0] + span[1] : 2 - span[0] - span[1]);
}

int32_t mesh_opposite_face(const Mesh *mesh, int32_t face)
{
    static const int HEX_OPPOSITE[SIDES] = {1, 0, 4, 5, 2, 3};
    int side = face % SIDES;
    return face - side + (mesh->dimension == 2 ? (side + 2) % 4 : HEX_OPPOSITE[side]);
}

void mesh_flip(Mesh *mesh, int element)
{
    int32_t *corners = mesh_element(mesh, element);
    for (int layer = 0; layer < mesh_corners(mesh); layer += 4) {
        int32_t second = corners[layer + 1];
        corners[layer + 1] = corners[layer + 3];
        corners[layer + 3] = second;
    }
}

MeshSet *mesh_find_set(const Mesh *mesh, const char *name)
{
    for (int index = 0; index < mesh->set_count; index++)
        if (strcmp(mesh->sets[index].name, name) == 0)
            return &mesh->sets[index];
    return NULL;
}

MeshSet *mesh_make_set(Mesh *mesh, const char *name)
{
    MeshSet *set = mesh_find_set(mesh, name);
    if (set || !GROW(mesh->sets, mesh->set_count))
        return set;
    set = &mesh->sets[mesh->set_count];
    *set = (MeshSet){.name = strdup(name)};
    mesh->set_count += set->name != NULL;
    return set->name ? set : NULL;
}

bool add_set_of_all(Mesh *mesh, const char *name)
{
    if (mesh_find_set(mesh, name))
        return true;
    MeshSet *all = mesh_make_set(mesh, name);
    bool ok = all != NULL;
    for (int node = 0; ok && node < mesh->node_count; node++)
        ok = indices_add(&all->nodes, node);
    for (int element = 0; ok && element < mesh->element_count; element++)
        ok = indices_add(&all->elements, element);
    return ok;
}
