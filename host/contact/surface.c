#include "surface.h"

#include <stdlib.h>

typedef struct {
    const bool *gone;
    bool *flooded; // for each element
    Indices hole;  // the deleted elements that have been reached
    Indices *faces;
} Flood;

static bool reach(Flood *flood, int32_t face)
{
    int element = face / SIDES;
    if (!flood->gone[element])
        return indices_add(flood->faces, face);
    bool known = flood->flooded[element];
    flood->flooded[element] = true;
    return known || indices_add(&flood->hole, element);
}

bool living_surface(const Mesh *mesh, const Adjacency *adjacency, const bool *gone,
                    const MeshSet *set, Indices *faces)
{
    Flood flood = {gone, calloc((size_t)mesh->element_count, sizeof(bool)), {0}, faces};
    int sides = 2 * mesh->dimension;
    bool ok = flood.flooded != NULL;
    for (int i = 0; ok && i < set->faces.count; i++)
        ok = reach(&flood, set->faces.items[i]);
    for (int k = 0; ok && set->faces.count == 0 && k < sides * set->elements.count; k++) {
        int32_t face = SIDES * set->elements.items[k / sides] + k % sides;
        ok = is_collapsed_face(mesh, face) || mesh_facing(mesh, adjacency, face) >= 0 ||
             reach(&flood, face);
    }
    for (int i = 0; ok && i < set->elements.count; i++)
        ok = !gone[set->elements.items[i]] || reach(&flood, SIDES * set->elements.items[i]);
    for (int k = 0; ok && k < sides * flood.hole.count; k++) {
        int32_t other =
            mesh_facing(mesh, adjacency, SIDES * flood.hole.items[k / sides] + k % sides);
        ok = other < 0 || reach(&flood, other);
    }
    free(flood.flooded);
    free(flood.hole.items);
    indices_tidy(faces);
    return ok;
}
