// A file may give one name to groups of different kinds: to a set and a surface in Abaqus, or to a
// curve and a surface in Gmsh. Each then becomes a set of its own, NAME.KIND. NAME itself takes its
// elements from the group that has some, and its nodes and faces from one on the boundary.
#pragma once

#include "listing.h"

// NULL if memory runs out.
MeshSet *make_set_of_group(const Listing *listing, const ListedGroup *group, Mesh *mesh);

// Makes each NAME, once the sets are complete. False if memory runs out.
bool resolve_shared_names(const Listing *listing, Mesh *mesh);

// The set to take for its faces: the surface of this name, if a set of nodes has the name too.
const MeshSet *surface_named_as(const Mesh *mesh, const MeshSet *set);
