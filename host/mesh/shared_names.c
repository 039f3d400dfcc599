#include "shared_names.h"

#include <stdio.h>
#include <string.h>

#include "../base/text.h"

typedef struct {
    char text[600];
} SetName;

static SetName name_with_kind(const char *name, GroupKind kind)
{
    SetName full;
    (void)snprintf(full.text, sizeof full.text, "%s.%s", name, group_kind_name(kind));
    return full;
}

// The first other group of the same name, or NULL.
static const ListedGroup *namesake_of(const Listing *listing, const ListedGroup *group)
{
    for (const ListedGroup *other = listing->groups; other < listing->groups + listing->group_count;
         other++)
        if (other->kind != group->kind && strcmp(other->name, group->name) == 0)
            return other;
    return NULL;
}

MeshSet *make_set_of_group(const Listing *listing, const ListedGroup *group, Mesh *mesh)
{
    return mesh_make_set(mesh, namesake_of(listing, group)
                                   ? name_with_kind(group->name, group->kind).text
                                   : group->name);
}

static MeshSet *part_of(const Mesh *mesh, const char *name, GroupKind kind)
{
    return mesh_find_set(mesh, name_with_kind(name, kind).text);
}

// A boundary condition most likely means listed nodes, then faces, then any other part of the
// boundary, and last a body.
static int boundary_rank(const MeshSet *set, GroupKind kind)
{
    return set->nodes.count == 0                   ? 0
           : set->lists_nodes && kind == GROUP_SET ? 4
           : set->faces.count > 0                  ? 3
           : set->elements.count == 0              ? 2
                                                   : 1;
}

static bool same_nodes(const MeshSet *a, const MeshSet *b)
{
    return a->nodes.count == b->nodes.count &&
           (a->nodes.count == 0 ||
            memcmp(a->nodes.items, b->nodes.items, sizeof(int32_t) * (size_t)a->nodes.count) == 0);
}

// Parts that have the same nodes need no names of their own.
static void keep_or_remove_parts(Mesh *mesh, const char *name, bool agree)
{
    for (GroupKind kind = 0; kind <= GROUP_SET; kind++) {
        MeshSet *part = part_of(mesh, name, kind);
        if (part && agree)
            mesh_remove_set(mesh, part);
        else if (part)
            list_append(mesh->source.shared_names, IGNORED_SIZE, part->name);
    }
}

static bool resolve_name(Mesh *mesh, const char *name)
{
    static const MeshSet EMPTY = {0};
    MeshSet *whole = mesh_find_set(mesh, name) ? NULL : mesh_make_set(mesh, name);
    if (!whole)
        return mesh_find_set(mesh, name) != NULL;
    const MeshSet *boundary = &EMPTY;
    const MeshSet *body = &EMPTY;
    bool agree = true;
    int best = -1;
    for (GroupKind kind = 0; kind <= GROUP_SET; kind++) {
        const MeshSet *part = part_of(mesh, name, kind);
        if (!part)
            continue;
        agree = agree && (best < 0 || same_nodes(part, boundary));
        body = part->elements.count > 0 ? part : body;
        if (boundary_rank(part, kind) > best) {
            best = boundary_rank(part, kind);
            boundary = part;
        }
    }
    const MeshSet *surface = part_of(mesh, name, GROUP_SURFACE);
    const Indices *faces =
        agree && surface && surface->faces.count > 0 ? &surface->faces : &boundary->faces;
    whole->lists_nodes = true;
    whole->unused_nodes = boundary->unused_nodes;
    bool ok = indices_copy(&whole->nodes, boundary->nodes.items, boundary->nodes.count) &&
              indices_copy(&whole->faces, faces->items, faces->count) &&
              indices_copy(&whole->elements, body->elements.items, body->elements.count);
    keep_or_remove_parts(mesh, name, agree);
    return ok;
}

bool resolve_shared_names(const Listing *listing, Mesh *mesh)
{
    for (int index = 0; index < listing->group_count; index++) {
        const ListedGroup *group = &listing->groups[index];
        const ListedGroup *other = namesake_of(listing, group);
        if (other && other > group && !resolve_name(mesh, group->name))
            return false;
    }
    return true;
}

const MeshSet *surface_named_as(const Mesh *mesh, const MeshSet *set)
{
    const MeshSet *surface = part_of(mesh, set->name, GROUP_SURFACE);
    return surface && surface->faces.count > 0 && part_of(mesh, set->name, GROUP_SET) ? surface
                                                                                      : set;
}
