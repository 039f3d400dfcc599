// The faces, edges and vertices of a contact, as deletion has left them.
#pragma once

#include "../../kernels/contact/shapes.h"
#include "../mesh/ordering.h"
#include "box_tree.h"

// The mesh as it stands. Nodes and elements go by the mesh's numbers.
typedef struct {
    const Mesh *mesh;
    const Ordering *ordering;
    const Job *job;
    const double *position; // a nodal vector of the job
    Adjacency adjacency;
    bool *gone; // for each element
    bool *tied; // for each node
} Body;

// Which of a contact's surfaces something is on. What deletion has bared may touch either.
enum { ON_OWN = 1, ON_OTHER = 2, BARED = 4 };

// A face, an edge or a vertex.
typedef struct {
    int32_t nodes[4], count;
    int32_t element; // one that it is on
    int32_t sides;
    double size;     // the longest edge of its faces, undeformed
    double bulge[6]; // for each pair of its corners; see bulge_of
} Entity;

typedef struct {
    Entity *items;
    int count;
} Entities;

// The faces have their nodes anticlockwise from outside. Only a solid has edges besides.
typedef struct {
    Entities faces, edges, vertices;
} Skin;

// Fills a skin that is empty. `other` is NULL for a rigid shape. The skin is the same whichever set
// is which, but for the sides.
bool skin_build(Skin *skin, const Body *body, const MeshSet *own, const MeshSet *other);
void skin_free(Skin *skin);

// Gives the faces their bulges. False if memory runs out.
bool find_bulges(const Mesh *mesh, const Entities *faces);

static inline bool has_corner(const Mesh *mesh, int element, int node)
{
    for (int k = 0; k < mesh_corners(mesh); k++)
        if (mesh_element(mesh, element)[k] == node)
            return true;
    return false;
}

static inline Triple body_point(const Body *body, int node)
{
    return nodal_triple(body->job, body->position, body->ordering->job_node[node]);
}

static inline void entity_points(const Body *body, const Entity *entity, Triple points[4])
{
    for (int k = 0; k < 4; k++)
        points[k] = body_point(body, entity->nodes[k < entity->count ? k : 0]);
}

// The bulge of a pair of its corners if that is hollow, or else zero. It grows with the square of
// the distance between them, as a chord's does.
double hollow_bulge(const Body *body, const Entity *entity, int pair);

Box entity_box(const Body *body, const Entity *entity);
Foot foot_on(const Body *body, const Entity *face, Triple point);
bool tree_of(const Body *body, const Entities *entities, BoxTree *tree, Pool *pool);

// Whether the contact lets the two touch. They cannot if they are of one element, or are tied.
bool may_touch(const Body *body, const Entity *a, const Entity *b);
