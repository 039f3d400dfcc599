// Finds the elements that deletion has left standing alone between two free faces.
//
// Such an element is too small to raise the smoothed damage of its neighbourhood, and could be
// drawn out for ever. So it is marked, and kernels then judge it by its local damage.
#pragma once

#include "../mesh/mesh.h"

typedef struct {
    Adjacency adjacency;
    bool *gone; // for each element of the mesh
} Ligaments;

// Free it whether or not this succeeds.
bool ligaments_open(Ligaments *ligaments, const Mesh *mesh, Error *error);
void ligaments_free(Ligaments *ligaments);

// Notes that `element` is deleted, and adds the neighbours that become ligaments to `found`.
bool ligaments_after(Ligaments *ligaments, const Mesh *mesh, int element, Indices *found);
