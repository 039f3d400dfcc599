#include "penetration.h"

#include <stdlib.h>

#include "../../kernels/contact/locate.h"

typedef struct {
    const Body *body;
    const Skin *skin;
    const Interface *interface;
    Triple offset;
    BoxTree elements; // of the skin's faces
    Indices found;
    Penetration *deepest;
} Check;

static bool is_inside(const Body *body, int element, Triple point)
{
    for (int side = 0; side < 2 * body->mesh->dimension; side++) {
        Entity face = {0};
        face.count = mesh_face_nodes(body->mesh, SIDES * element + side, face.nodes);
        if (is_collapsed_face(body->mesh, SIDES * element + side))
            continue;
        Foot foot = foot_on(body, &face, point);
        if (!(triple_dot(foot.away, foot.normal) < 1e-9 * triple_length(foot.away)))
            return false;
    }
    return true;
}

// From a point inside an element to the nearest face by which it may have come in: one that is
// open, or that its own element adjoins, since a crushed element can fold into its neighbour.
static double depth_in(const Body *body, int element, const Entity *entity, Triple point)
{
    double depth = INFINITY;
    for (int32_t side = SIDES * element; side < SIDES * element + 2 * body->mesh->dimension;
         side++) {
        Entity face = {0};
        face.count = mesh_face_nodes(body->mesh, side, face.nodes);
        int32_t across = mesh_facing(body->mesh, &body->adjacency, side);
        bool open = across < 0 || body->gone[across / SIDES];
        for (int k = 0; k < face.count; k++)
            open = open || has_corner(body->mesh, entity->element, face.nodes[k]);
        if (open && !is_collapsed_face(body->mesh, side))
            depth = fmin(depth, triple_length(foot_on(body, &face, point).away));
    }
    return isfinite(depth) ? depth : 0;
}

// The pieces of a cut element overlap by design.
static bool is_whole(const Body *body, const Entity *entity)
{
    return body->ordering->job_element[entity->element] < body->job->first_piece;
}

// The most by which a hollow surface lies behind its flat face.
static double hollow_of(const Body *body, const Entity *entity)
{
    double deepest = 0;
    for (int k = 0; k < 6; k++)
        deepest = fmax(deepest, -hollow_bulge(body, entity, k) / 4);
    return deepest;
}

static void note(const Check *check, double depth, double size, Triple point)
{
    if (depth / size > check->deepest->share)
        *check->deepest = (Penetration){depth / size, depth, point};
}

static bool check_point(Check *check, const Entity *entity, Triple point)
{
    const Body *body = check->body;
    const Interface *interface = check->interface;
    if (interface->shape != SHAPE_SURFACE) {
        double allowed = entity->count > 1 ? chord_allowance(interface->radius, entity->size) +
                                                 hollow_of(body, entity)
                                           : 0;
        note(check, -rigid_clearance(body->job, interface, point, check->offset).gap - allowed,
             entity->size, point);
        return true;
    }
    if (!box_tree_find(&check->elements, box_around(&point, 1), 0, &check->found))
        return false;
    for (int k = 0; k < check->found.count; k++) {
        const Entity *face = &check->skin->faces.items[check->found.items[k]];
        if (may_touch(body, entity, face) && is_whole(body, face) &&
            is_inside(body, face->element, point))
            note(check,
                 depth_in(body, face->element, entity, point) - hollow_of(body, face) -
                     hollow_of(body, entity),
                 fmax(entity->size, face->size), point);
    }
    return true;
}

// Tries a vertex, or the middle of an edge or a face, and the points halfway from there to its
// corners.
static bool check_entities(Check *check, const Entities *entities)
{
    bool ok = true;
    for (int index = 0; ok && index < entities->count; index++) {
        const Entity *entity = &entities->items[index];
        if (!is_whole(check->body, entity))
            continue;
        Triple points[4];
        Triple middle = triple_zero();
        entity_points(check->body, entity, points);
        for (int k = 0; k < entity->count; k++)
            middle = triple_add(middle, 1.0 / entity->count, points[k]);
        ok = check_point(check, entity, middle);
        for (int k = 0; ok && entity->count > 1 && k < entity->count; k++)
            ok = check_point(check, entity, triple_scale(0.5, triple_add(middle, 1, points[k])));
    }
    return ok;
}

static bool box_elements(Check *check, Pool *pool)
{
    const Entities *faces = &check->skin->faces;
    const Mesh *mesh = check->body->mesh;
    if (!box_tree_open(&check->elements, faces->count, pool))
        return false;
    for (int index = 0; index < faces->count; index++) {
        Triple corners[8];
        for (int k = 0; k < mesh_corners(mesh); k++)
            corners[k] =
                body_point(check->body, mesh_element(mesh, faces->items[index].element)[k]);
        check->elements.leaves[index] = (TreeLeaf){box_around(corners, mesh_corners(mesh)), index};
    }
    box_tree_build(&check->elements);
    return true;
}

bool find_penetration(const Body *body, const Skin *skin, int interface, Triple offset,
                      Penetration *deepest)
{
    Pool pool = {0};
    *deepest = (Penetration){0};
    Check check = {body, skin, &body->job->interfaces[interface], offset, .deepest = deepest};
    bool ok = (check.interface->shape != SHAPE_SURFACE || box_elements(&check, &pool)) &&
              check_entities(&check, &skin->vertices) && check_entities(&check, &skin->edges) &&
              check_entities(&check, &skin->faces);
    free(check.found.items);
    pool_free(&pool);
    return ok;
}
