// The mesh that a job with cracks runs: an element for each piece, and phantom nodes.
//
// A piece has the mesh's own node at each corner that it holds, and a phantom at the others. Two
// pieces share the nodes of an edge where they meet along it. So a crack is shut at its tip,
// where both pieces meet a whole element, and open behind.
#pragma once

#include "cracks.h"

// The whole mesh's nodes and elements keep their numbers. `last` is the mesh before the latest
// cuts, whose coordinates and ids the new one may share. Free the mesh whether or not this
// succeeds.
bool phantom_mesh(const Cracks *cracks, const Mesh *last, Mesh *mesh, Error *error);
