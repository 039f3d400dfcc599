#include "skin.h"

#include <stdlib.h>
#include <string.h>

#include "../contact/surface.h"

void skin_free(Skin *skin)
{
    free(skin->faces.items);
    free(skin->edges.items);
    free(skin->vertices.items);
    *skin = (Skin){0};
}

static bool append(Entities *list, Entity entity)
{
    if (!GROW(list->items, list->count))
        return false;
    list->items[list->count++] = entity;
    return true;
}

static int compare_entities(const void *a, const void *b)
{
    const Entity *first = a;
    const Entity *second = b;
    for (int k = 0; k < 4; k++)
        if (first->nodes[k] != second->nodes[k])
            return first->nodes[k] < second->nodes[k] ? -1 : 1;
    return first->element - second->element;
}

// Sorts the list, and makes one of those that have the same nodes.
static void merge(Entities *list)
{
    if (list->count == 0)
        return;
    qsort(list->items, (size_t)list->count, sizeof(Entity), compare_entities);
    Entity *last = list->items;
    for (const Entity *next = last + 1; next < list->items + list->count; next++) {
        if (memcmp(last->nodes, next->nodes, sizeof last->nodes) != 0)
            *++last = *next;
        last->sides |= next->sides;
        last->bulge[0] =
            fabs(next->bulge[0]) > fabs(last->bulge[0]) ? next->bulge[0] : last->bulge[0];
        last->size = fmax(last->size, next->size);
    }
    list->count = (int)(last - list->items) + 1;
}

static bool add_side(Skin *skin, const Body *body, const MeshSet *set, int side)
{
    const Mesh *mesh = body->mesh;
    Indices faces = {0};
    bool ok = living_surface(mesh, &body->adjacency, body->gone, set, &faces);
    for (int i = 0; ok && i < faces.count; i++) {
        bool bared = mesh_facing(mesh, &body->adjacency, faces.items[i]) >= 0;
        Entity face = {.element = faces.items[i] / SIDES, .sides = side | (bared ? BARED : 0)};
        face.count = mesh_face_nodes(mesh, faces.items[i], face.nodes);
        for (int k = 0; k < face.count; k++)
            face.size = fmax(face.size,
                             triple_length(triple_add(
                                 triple_of(mesh->coordinates[face.nodes[k]]), -1,
                                 triple_of(mesh->coordinates[face.nodes[(k + 1) % face.count]]))));
        ok = append(&skin->faces, face);
    }
    free(faces.items);
    return ok;
}

bool skin_build(Skin *skin, const Body *body, const MeshSet *own, const MeshSet *other)
{
    static const int SIDE_PAIR[4] = {0, 3, 5, 2};
    bool ok =
        add_side(skin, body, own, ON_OWN) && (!other || add_side(skin, body, other, ON_OTHER));
    merge(&skin->faces);
    ok = ok && find_bulges(body->mesh, &skin->faces);
    for (int index = 0; ok && index < skin->faces.count; index++) {
        const Entity *face = &skin->faces.items[index];
        for (int k = 0; ok && k < face->count; k++) {
            int32_t a = face->nodes[k];
            int32_t b = face->nodes[(k + 1) % face->count];
            const Entity edge = {
                {a < b ? a : b, a < b ? b : a}, 2, face->element, face->sides, face->size,
                {face->bulge[SIDE_PAIR[k % 4]]}};
            ok =
                append(&skin->vertices, (Entity){{a}, 1, face->element, face->sides, face->size}) &&
                (face->count == 2 || a == b || append(&skin->edges, edge));
        }
    }
    merge(&skin->vertices);
    merge(&skin->edges);
    return ok;
}

Box entity_box(const Body *body, const Entity *entity)
{
    Triple points[4];
    entity_points(body, entity, points);
    return box_around(points, entity->count);
}

Foot foot_on(const Body *body, const Entity *face, Triple point)
{
    Triple points[4];
    entity_points(body, face, points);
    return face->count == 2 ? foot_on_edge(points[0], points[1], point)
                            : foot_on_face(points, point);
}

bool tree_of(const Body *body, const Entities *entities, BoxTree *tree, Pool *pool)
{
    if (!box_tree_open(tree, entities->count, pool))
        return false;
    for (int k = 0; k < entities->count; k++)
        tree->leaves[k] = (TreeLeaf){entity_box(body, &entities->items[k]), k};
    box_tree_build(tree);
    return true;
}

static bool is_on_element_of(const Body *body, const Entity *a, const Entity *b)
{
    for (int k = 0; k < a->count; k++)
        if (!has_corner(body->mesh, b->element, a->nodes[k]))
            return false;
    return true;
}

static bool is_tied(const Body *body, const Entity *entity)
{
    for (int k = 0; k < entity->count; k++)
        if (!body->tied[entity->nodes[k]])
            return false;
    return true;
}

bool may_touch(const Body *body, const Entity *a, const Entity *b)
{
    if (!((a->sides | b->sides) & BARED || (a->sides & ON_OWN && b->sides & ON_OTHER) ||
          (a->sides & ON_OTHER && b->sides & ON_OWN)))
        return false;
    for (int k = 0; k < a->count * b->count; k++)
        if (a->nodes[k % a->count] == b->nodes[k / a->count])
            return false;
    return !is_on_element_of(body, a, b) && !(is_tied(body, a) && is_tied(body, b));
}
