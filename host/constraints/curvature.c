// Estimates the curved surface that flat faces stand for. Without it, the nodes of a pin would
// stand inside the chords of a bore of the same radius, and the two would be forced apart.
//
// An arc whose normal turns by the angle a over the length L stands L a s (1 - s) / 2 from its
// chord, at the fraction s. Each end gives that L a / 2, from its own normal less the face's.
#include "../../kernels/contact/locate.h"
#include "skin.h"

// The cosine of the angle between two faces beyond which they meet at a corner, and not on a curve.
#define SMOOTH_COSINE 0.8

typedef struct {
    const Mesh *mesh;
    const Entities *faces;
    Triple *normals;
    int32_t *first; // for each node, 1 + one of its corners, as 4 face + corner; or 0
    int32_t *next;  // for each corner, likewise the node's next
} Surface;

static Triple point_of(const Surface *surface, int node)
{
    return triple_of(surface->mesh->coordinates[node]);
}

static Triple normal_of(const Surface *surface, const Entity *face)
{
    const int32_t *nodes = face->nodes;
    Triple one =
        triple_add(point_of(surface, nodes[face->count / 2]), -1, point_of(surface, nodes[0]));
    Triple other = face->count == 2
                       ? (Triple){{0, 0, 1}}
                       : triple_add(point_of(surface, nodes[3]), -1, point_of(surface, nodes[1]));
    return triple_unit(triple_cross(one, other));
}

// As seen from the end `node` of the edge to `other`. NAN if the surface does not go on beyond it.
static double bulge_from(const Surface *surface, int face, int node, int other)
{
    Triple sum = triple_zero();
    bool goes_on = false;
    for (int corner = surface->first[node]; corner > 0; corner = surface->next[corner - 1]) {
        int index = (corner - 1) / 4;
        const Entity *near = &surface->faces->items[index];
        if (triple_dot(surface->normals[index], surface->normals[face]) < SMOOTH_COSINE)
            continue;
        sum = triple_add(sum, 1, surface->normals[index]);
        bool has_other = false;
        for (int k = 0; k < near->count; k++)
            has_other = has_other || near->nodes[k] == other;
        goes_on = goes_on || !has_other;
    }
    return goes_on ? triple_dot(triple_add(triple_unit(sum), -1, surface->normals[face]),
                                triple_add(point_of(surface, node), -1, point_of(surface, other)))
                   : NAN;
}

// Two ends that disagree are limited, so that a flat face beside a curve or a kink stays flat.
static double bulge_of_edge(const Surface *surface, int face, int one, int other)
{
    double a = bulge_from(surface, face, one, other);
    double b = bulge_from(surface, face, other, one);
    a = isnan(a) ? b : a;
    b = isnan(b) ? a : b;
    double bulge = a * b > 0 ? copysign(fmin(fabs(a + b) / 2, 2 * fmin(fabs(a), fabs(b))), a) : 0;
    return fabs(bulge) > 1e-9 * surface->faces->items[face].size ? bulge : 0;
}

// A quadrilateral's diagonal has the curvature of both its directions.
static void bulge_face(const Surface *surface, int index)
{
    Entity *face = &surface->faces->items[index];
    for (int k = 0; k < (face->count == 2 ? 1 : 6); k++)
        face->bulge[k] =
            bulge_of_edge(surface, index, face->nodes[PAIR_FIRST(k)], face->nodes[PAIR_SECOND(k)]);
    if (distinct_nodes(face->nodes, face->count) == 4)
        face->bulge[1] = face->bulge[4] =
            (face->bulge[0] + face->bulge[2] + face->bulge[3] + face->bulge[5]) / 2;
}

// A face that deletion has bared keeps a normal of zero, and so is flat and no face's neighbour.
bool find_bulges(const Mesh *mesh, const Entities *faces)
{
    Pool pool = {0};
    const Surface surface = {mesh, faces, POOL_ARRAY(&pool, faces->count + 1, Triple),
                             POOL_ARRAY(&pool, mesh->node_count, int32_t),
                             POOL_ARRAY(&pool, 4 * faces->count + 1, int32_t)};
    bool ok = surface.normals && surface.first && surface.next;
    for (int index = 0; ok && index < faces->count; index++) {
        const Entity *face = &faces->items[index];
        surface.normals[index] = face->sides & BARED ? triple_zero() : normal_of(&surface, face);
        for (int k = 0; k < face->count; k++) {
            if (face->nodes[k] == face->nodes[(k + 1) % face->count])
                continue;
            surface.next[4 * index + k] = surface.first[face->nodes[k]];
            surface.first[face->nodes[k]] = 4 * index + k + 1;
        }
    }
    for (int index = 0; ok && index < faces->count; index++)
        bulge_face(&surface, index);
    pool_free(&pool);
    return ok;
}

double hollow_bulge(const Body *body, const Entity *entity, int pair)
{
    if (!(entity->bulge[pair] < 0))
        return 0;
    int one = entity->nodes[PAIR_FIRST(pair)];
    int other = entity->nodes[PAIR_SECOND(pair)];
    Triple now = triple_add(body_point(body, one), -1, body_point(body, other));
    Triple first = triple_add(triple_of(body->mesh->coordinates[one]), -1,
                              triple_of(body->mesh->coordinates[other]));
    return entity->bulge[pair] * triple_dot(now, now) / triple_dot(first, first);
}
