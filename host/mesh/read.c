#include "read.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool has_suffix(const char *path, const char *suffix)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, suffix) == 0;
}

bool is_mesh_path(const char *path)
{
    return has_suffix(path, ".msh") || has_suffix(path, ".inp") || has_suffix(path, ".cgns");
}

static bool list_file(Listing *listing, Error *error)
{
    if (has_suffix(listing->path, ".inp"))
        return abaqus_parse(listing, error);
    if (has_suffix(listing->path, ".cgns"))
        return cgns_parse(listing, error);
    Bytes bytes;
    bool ok = file_read(listing->path, LARGEST_MESH_FILE, &bytes, error) &&
              gmsh_parse(&bytes, listing, error);
    free(bytes.data);
    return ok;
}

bool mesh_read(const char *path, Mesh *mesh, Error *error)
{
    *mesh = (Mesh){0};
    Listing listing = {.path = path};
    bool ok = list_file(&listing, error) && listing_to_mesh(&listing, mesh, error);
    listing_free(&listing);
    return ok;
}
