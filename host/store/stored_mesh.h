// A mesh and its sets in a store, under "mesh/".
#pragma once

#include "../mesh/mesh.h"
#include "store.h"

void store_put_mesh(Store *store, const Mesh *mesh);

// Refuses, through the store, a mesh whose indices are out of range. Free the mesh either way.
bool store_get_mesh(Store *store, Mesh *mesh);
