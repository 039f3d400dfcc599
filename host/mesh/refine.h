// Uniform refinement of a mesh that was read from a file.
#pragma once

#include "mesh.h"

// Halves every edge. An element becomes 4 or 8 of its own shape, which keep its number. New nodes
// lie on the old faces, so a curved surface stays faceted. Free the mesh whether or not this
// succeeds.
bool mesh_refine(Mesh *mesh, Error *error);
