// Which elements meet where.
#include <stdlib.h>

#include "mesh.h"

bool adjacency_build(const Mesh *mesh, Adjacency *adjacency, Error *error)
{
    size_t corners = (size_t)mesh_corners(mesh);
    size_t total = corners * (size_t)mesh->element_count;
    int32_t *first = calloc((size_t)mesh->node_count + 2, sizeof *first);
    *adjacency = (Adjacency){first, calloc(total, sizeof(int32_t))};
    if (!first || !adjacency->elements)
        return fail_memory(error);
    // Counting two places up leaves each start in its right place once it has been filled.
    for (size_t k = 0; k < total; k++)
        first[mesh->connectivity[k] + 2]++;
    for (int node = 0; node < mesh->node_count; node++)
        first[node + 2] += first[node + 1];
    for (size_t k = 0; k < total; k++)
        adjacency->elements[first[mesh->connectivity[k] + 1]++] = (int32_t)(k / corners);
    return true;
}

void adjacency_free(Adjacency *adjacency)
{
    free(adjacency->first);
    free(adjacency->elements);
}

static bool face_has_nodes(const Mesh *mesh, int32_t face, const int32_t *nodes)
{
    int32_t own[4];
    int count = mesh_face_nodes(mesh, face, own);
    for (int i = 0; i < count; i++) {
        int j = 0;
        while (j < count && own[j] != nodes[i])
            j++;
        if (j == count)
            return false;
    }
    return true;
}

int32_t mesh_find_face(const Mesh *mesh, const Adjacency *adjacency, const int32_t *nodes,
                       int excluded)
{
    for (int k = adjacency->first[nodes[0]]; k < adjacency->first[nodes[0] + 1]; k++) {
        int32_t element = adjacency->elements[k];
        for (int side = 0; element != excluded && side < 2 * mesh->dimension; side++)
            if (face_has_nodes(mesh, SIDES * element + side, nodes))
                return SIDES * element + side;
    }
    return -1;
}

int32_t mesh_facing(const Mesh *mesh, const Adjacency *adjacency, int32_t face)
{
    int32_t nodes[4];
    mesh_face_nodes(mesh, face, nodes);
    return is_collapsed_face(mesh, face) ? -1
                                         : mesh_find_face(mesh, adjacency, nodes, face / SIDES);
}

static bool has_nodes_of(const Mesh *mesh, int element, int other)
{
    for (int i = mesh_corners(mesh); i-- > 0;) {
        int j = 0;
        while (j < mesh_corners(mesh) &&
               mesh_element(mesh, element)[j] != mesh_element(mesh, other)[i])
            j++;
        if (j == mesh_corners(mesh))
            return false;
    }
    return true;
}

int count_repeated_elements(const Mesh *mesh, const Adjacency *adjacency)
{
    int count = 0;
    for (int element = 0; element < mesh->element_count; element++) {
        const int32_t *other =
            adjacency->elements + adjacency->first[mesh_element(mesh, element)[0]];
        while (*other < element && !has_nodes_of(mesh, element, *other))
            other++;
        count += *other < element;
    }
    return count;
}

// A set's nodes are marked with its stamp, so the marks never need clearing.
typedef struct {
    const Mesh *mesh;
    Adjacency adjacency;
    int *marks;
    int stamp;
} Marker;

static bool add_nodes(Marker *marker, Indices *list, const int32_t *nodes, int count)
{
    for (int k = 0; k < count; k++) {
        if (marker->marks[nodes[k]] != marker->stamp && !indices_add(list, nodes[k]))
            return false;
        marker->marks[nodes[k]] = marker->stamp;
    }
    return true;
}

// Each face is tried from its first node only.
static bool add_covered_faces(const Marker *marker, int32_t node, Indices *faces)
{
    const Adjacency *around = &marker->adjacency;
    for (int k = around->first[node]; k < around->first[node + 1]; k++) {
        int32_t element = around->elements[k];
        for (int side = 0; side < 2 * marker->mesh->dimension; side++) {
            int32_t nodes[4];
            int count = mesh_face_nodes(marker->mesh, SIDES * element + side, nodes);
            bool covered =
                nodes[0] == node && distinct_nodes(nodes, count) >= marker->mesh->dimension;
            for (int i = 1; i < count; i++)
                covered = covered && marker->marks[nodes[i]] == marker->stamp;
            if (covered && mesh_find_face(marker->mesh, around, nodes, element) < 0 &&
                !indices_add(faces, SIDES * element + side))
                return false;
        }
    }
    return true;
}

static bool complete_set(Marker *marker, MeshSet *set)
{
    const Mesh *mesh = marker->mesh;
    bool ok = true;
    bool nodes_alone = (set->elements.count == 0 || set->lists_nodes) && set->faces.count == 0;
    marker->stamp++;
    for (int i = 0; i < set->nodes.count; i++)
        marker->marks[set->nodes.items[i]] = marker->stamp;
    for (int i = 0; ok && !set->lists_nodes && i < set->elements.count; i++)
        ok = add_nodes(marker, &set->nodes, mesh_element(mesh, set->elements.items[i]),
                       mesh_corners(mesh));
    for (int i = 0; ok && !set->lists_nodes && i < set->faces.count; i++) {
        int32_t nodes[4];
        int count = mesh_face_nodes(mesh, set->faces.items[i], nodes);
        ok = add_nodes(marker, &set->nodes, nodes, count);
    }
    indices_tidy(&set->nodes);
    for (int i = 0; ok && nodes_alone && i < set->nodes.count; i++)
        ok = add_covered_faces(marker, set->nodes.items[i], &set->faces);
    indices_tidy(&set->elements);
    indices_tidy(&set->faces);
    return ok;
}

bool mesh_complete_sets(Mesh *mesh, Error *error)
{
    Marker marker = {.mesh = mesh, .marks = calloc((size_t)mesh->node_count, sizeof(int))};
    bool ok = adjacency_build(mesh, &marker.adjacency, error) && marker.marks;
    for (int index = 0; ok && index < mesh->set_count; index++)
        ok = complete_set(&marker, &mesh->sets[index]);
    adjacency_free(&marker.adjacency);
    free(marker.marks);
    return ok || fail_memory(error);
}
