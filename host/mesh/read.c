#include "read.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const size_t LARGEST_MESH_FILE = (size_t)16 << 30;

static bool has_suffix(const char *path, const char *suffix)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, suffix) == 0;
}

bool is_mesh_path(const char *path)
{
    return has_suffix(path, ".msh") || has_suffix(path, ".inp") || has_suffix(path, ".cgns");
}

bool mesh_read(const char *path, Mesh *mesh, Error *error)
{
    *mesh = (Mesh){0};
    Bytes bytes;
    if (!file_read(path, LARGEST_MESH_FILE, &bytes, error))
        return false;
    Listing listing = {.path = path};
    bool ok = gmsh_parse(&bytes, &listing, error);
    free(bytes.data);
    ok = ok && listing_to_mesh(&listing, mesh, error);
    listing_free(&listing);
    return ok;
}
