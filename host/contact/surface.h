// The faces of a set as deletion has left them.
#pragma once

#include "../mesh/mesh.h"

// The set's own faces, or else the outer faces of its elements. Where one has been deleted, the
// faces of the hole take its place. `gone` is for each element. Free `faces->items`.
bool living_surface(const Mesh *mesh, const Adjacency *adjacency, const bool *gone,
                    const MeshSet *set, Indices *faces);
