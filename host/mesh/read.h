// Mesh files.
#pragma once

#include "../base/file.h"
#include "listing.h"

#define LARGEST_MESH_FILE ((size_t)16 << 30)

// Whether the name ends as a mesh file's does.
bool is_mesh_path(const char *path);

// Free the mesh whether or not this succeeds.
bool mesh_read(const char *path, Mesh *mesh, Error *error);

// Warns of what in the file may not have been read as its author meant.
void advise_on_mesh_file(const Mesh *mesh, Warnings *warnings);

// Gmsh's formats 2.2 and 4.1, as text or binary.
bool gmsh_parse(const Bytes *bytes, Listing *listing, Error *error);
// These read the listing's path themselves.
bool abaqus_parse(Listing *listing, Error *error);
bool cgns_parse(Listing *listing, Error *error);
