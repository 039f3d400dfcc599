// Each new node is the mean of some corners of an element, which are called its parents. Neighbours
// find the same parents on the edge or face that they share, and so share the node.
#include "refine.h"

#include <stdlib.h>
#include <string.h>

#include "geometry.h"

typedef struct {
    int32_t nodes[8]; // in rising order
    int count;
    int32_t next; // the next new node with the same first parent, or 0
} Parents;

typedef struct {
    const Mesh *coarse;
    Mesh fine;
    Parents *parents; // of each node of the fine mesh; an old node is its own
} Refinement;

typedef enum { SHAPE_BOX, SHAPE_TRIANGLE, SHAPE_WEDGE, SHAPE_TETRAHEDRON, SHAPE_OTHER } Shape;

// In these tables a corner of a child is a bit for each of its parents, which count through the
// element's distinct corners. A tetrahedron leaves an octahedron in its middle, which is cut along
// one diagonal as in Bey (1995), so that repeated refinement keeps the shapes.
static const int TRIANGLES[4][3] = {{1, 3, 5}, {3, 2, 6}, {5, 6, 4}, {3, 6, 5}};
static const int TETRAHEDRA[8][4] = {{1, 3, 5, 9},  {3, 2, 6, 10}, {5, 6, 4, 12},  {9, 10, 12, 8},
                                     {3, 5, 9, 10}, {3, 5, 6, 10}, {5, 9, 10, 12}, {5, 6, 10, 12}};

static Shape shape_of_element(const Mesh *mesh, int element, int32_t distinct[8])
{
    const int32_t *corners = mesh_element(mesh, element);
    int count = 0;
    for (int k = 0; k < mesh_corners(mesh); k++)
        if (distinct_nodes(corners, k + 1) > count)
            distinct[count++] = corners[k];
    if (count == mesh_corners(mesh))
        return SHAPE_BOX;
    if (mesh->dimension == 2)
        return SHAPE_TRIANGLE;
    bool layers_match = distinct_nodes(corners, 4) == 3;
    for (int k = 0; k < 4; k++)
        layers_match = layers_match && (corners[k] == corners[(k + 1) % 4]) ==
                                           (corners[4 + k] == corners[4 + (k + 1) % 4]);
    return count == 4 ? SHAPE_TETRAHEDRON : count == 6 && layers_match ? SHAPE_WEDGE : SHAPE_OTHER;
}

// A bit for each axis on which the corner of a square or a cube is at the far side.
static int box_place(int corner)
{
    return corner ^ (corner >> 1 & 1);
}

// The point half way between two corners of a box has the corners of the box that they span.
static int between_corners(int one, int other, int corners)
{
    int parents = 0;
    int shared_axes = ~(box_place(one) ^ box_place(other));
    for (int k = 0; k < corners; k++)
        if (((box_place(k) ^ box_place(one)) & shared_axes) == 0)
            parents |= 1 << k;
    return parents;
}

static int child_corner(Shape shape, int child, int corner, int corners)
{
    int in_triangle = corner % 4 == 3 ? 2 : corner % 4;
    if (shape == SHAPE_BOX)
        return between_corners(child, corner, corners);
    if (shape == SHAPE_TETRAHEDRON)
        return TETRAHEDRA[child][corner < 4 ? in_triangle : 3];
    int below = TRIANGLES[child % 4][in_triangle];
    int layer = child / 4 + corner / 4;
    return (layer < 2 ? below : 0) | (layer > 0 ? below << 3 : 0);
}

// The node is made if it is new. It is -1 if memory runs out.
static int32_t node_between(Refinement *refinement, const int32_t *distinct, int bits)
{
    Parents wanted = {0};
    for (int k = 0; bits >> k; k++)
        if (bits >> k & 1)
            wanted.nodes[wanted.count++] = distinct[k];
    indices_tidy(&(Indices){wanted.nodes, wanted.count});
    int32_t node = wanted.nodes[0];
    for (;; node = refinement->parents[node].next) {
        const Parents *own = &refinement->parents[node];
        if (own->count == wanted.count && memcmp(own->nodes, wanted.nodes, sizeof own->nodes) == 0)
            return node;
        if (own->next == 0)
            break;
    }
    int32_t made = refinement->fine.node_count;
    if (!GROW(refinement->parents, made))
        return -1;
    refinement->parents[made] = wanted;
    refinement->parents[node].next = made;
    return refinement->fine.node_count++;
}

static bool split_element(Refinement *refinement, int element, Error *error)
{
    const Mesh *coarse = refinement->coarse;
    int corners = mesh_corners(coarse);
    int32_t distinct[8];
    Shape shape = shape_of_element(coarse, element, distinct);
    if (shape == SHAPE_OTHER)
        return fail(error, STATUS_BAD_INPUT,
                    "element %lld is a collapsed hexahedron, but no wedge or tetrahedron, and "
                    "cannot be refined",
                    (long long)coarse->element_ids[element]);
    for (int child = 0; child < corners; child++) {
        int32_t *nodes = mesh_element(&refinement->fine, corners * element + child);
        refinement->fine.element_ids[corners * element + child] = coarse->element_ids[element];
        for (int k = 0; k < corners; k++) {
            nodes[k] = node_between(refinement, distinct, child_corner(shape, child, k, corners));
            if (nodes[k] < 0)
                return fail_memory(error);
        }
    }
    return true;
}

// New nodes are numbered on from the user's highest.
static bool place_nodes(Refinement *refinement, Error *error)
{
    const Mesh *coarse = refinement->coarse;
    Mesh *fine = &refinement->fine;
    free(fine->coordinates);
    free(fine->node_ids);
    fine->coordinates = calloc((size_t)fine->node_count, sizeof *fine->coordinates);
    fine->node_ids = EXTENDED(coarse->node_ids, coarse->node_count, fine->node_count);
    if (!fine->coordinates || !fine->node_ids)
        return fail_memory(error);
    int64_t highest = 0;
    for (int node = 0; node < fine->node_count; node++) {
        const Parents *parents = &refinement->parents[node];
        for (int k = 0; k < parents->count; k++)
            for (int i = 0; i < 3; i++)
                fine->coordinates[node][i] +=
                    coarse->coordinates[parents->nodes[k]][i] / parents->count;
        if (node >= coarse->node_count)
            fine->node_ids[node] = highest + 1;
        highest = fine->node_ids[node] > highest ? fine->node_ids[node] : highest;
    }
    for (int element = 0; element < fine->element_count; element++)
        if (element_measure(fine, element) < 0)
            mesh_flip(fine, element);
    return true;
}

static bool split_elements(Refinement *refinement, Error *error)
{
    const Mesh *coarse = refinement->coarse;
    if (coarse->element_count > MAX_ELEMENTS / mesh_corners(coarse))
        return fail(error, STATUS_BAD_INPUT, "the refined mesh would have more than %d elements",
                    MAX_ELEMENTS);
    bool ok = mesh_allocate(&refinement->fine, coarse->dimension, coarse->node_count,
                            coarse->element_count * mesh_corners(coarse), error);
    for (int node = 0; ok && node < coarse->node_count; node++) {
        ok = GROW(refinement->parents, node) || fail_memory(error);
        if (ok)
            refinement->parents[node] = (Parents){{node}, 1};
    }
    for (int element = 0; ok && element < coarse->element_count; element++)
        ok = split_element(refinement, element, error);
    return ok && place_nodes(refinement, error);
}

// What is known of a node while a set is handed on.
enum { IN_SET = 1, ON_FACES = 2, ON_THIS_FACE = 4 };

static void mark_nodes(uint8_t *marks, const int32_t *nodes, int count, int mark)
{
    for (int k = 0; k < count; k++)
        marks[nodes[k]] |= (uint8_t)mark;
}

static bool all_marked(const uint8_t *marks, const int32_t *nodes, int count, int mark)
{
    bool all = true;
    for (int k = 0; k < count; k++)
        all = all && marks[nodes[k]] & mark;
    return all;
}

static bool parents_marked(const Refinement *refinement, const uint8_t *marks, int node, int mark)
{
    const Parents *parents = &refinement->parents[node];
    return all_marked(marks, parents->nodes, parents->count, mark);
}

// Adds the faces of the children that lie on the face, and marks their nodes.
static bool split_face(const Refinement *refinement, int32_t face, uint8_t *marks, MeshSet *set)
{
    const Mesh *fine = &refinement->fine;
    int32_t old[4];
    int count = mesh_face_nodes(refinement->coarse, face, old);
    mark_nodes(marks, old, count, ON_THIS_FACE);
    bool ok = true;
    int32_t first = SIDES * mesh_corners(fine) * (face / SIDES);
    for (int32_t own = first; ok && own < first + SIDES * mesh_corners(fine); own++) {
        int32_t nodes[4];
        bool within = own % SIDES < 2 * fine->dimension && !is_collapsed_face(fine, own) &&
                      mesh_face_nodes(fine, own, nodes) == count;
        for (int k = 0; within && k < count; k++)
            within = parents_marked(refinement, marks, nodes[k], ON_THIS_FACE);
        if (within) {
            mark_nodes(marks, nodes, count, ON_FACES);
            ok = indices_add(&set->faces, own);
        }
    }
    for (int k = 0; k < count; k++)
        marks[old[k]] &= (uint8_t)~ON_THIS_FACE;
    return ok;
}

// A listed set takes each node whose parents it has. The exception is a node that only bridges two
// of the set's faces, as across a thin wall, unless the set has all of an element there.
static void mark_listed_nodes(const Refinement *refinement, uint8_t *marks)
{
    const Mesh *coarse = refinement->coarse;
    int corners = mesh_corners(coarse);
    for (int element = 0; element < coarse->element_count; element++)
        if (all_marked(marks, mesh_element(coarse, element), corners, IN_SET))
            mark_nodes(marks, mesh_element(&refinement->fine, corners * element), corners * corners,
                       IN_SET);
    for (int node = coarse->node_count; node < refinement->fine.node_count; node++)
        if (parents_marked(refinement, marks, node, IN_SET) &&
            (marks[node] & ON_FACES || !parents_marked(refinement, marks, node, ON_FACES)))
            marks[node] |= IN_SET;
}

// Other sets get their new nodes from their elements and faces afterwards.
static bool hand_on_set(Refinement *refinement, const MeshSet *old, uint8_t *marks)
{
    Mesh *fine = &refinement->fine;
    int children = mesh_corners(fine);
    MeshSet *set = mesh_make_set(fine, old->name);
    if (!set)
        return false;
    set->lists_nodes = old->lists_nodes;
    set->unused_nodes = old->unused_nodes;
    memset(marks, 0, (size_t)fine->node_count);
    mark_nodes(marks, old->nodes.items, old->nodes.count, IN_SET);
    bool ok = true;
    for (int k = 0; ok && k < children * old->elements.count; k++)
        ok = indices_add(&set->elements,
                         children * old->elements.items[k / children] + k % children);
    for (int k = 0; ok && k < old->faces.count; k++)
        ok = split_face(refinement, old->faces.items[k], marks, set);
    if (old->lists_nodes || old->elements.count == 0)
        mark_listed_nodes(refinement, marks);
    for (int node = 0; ok && node < fine->node_count; node++)
        ok = !(marks[node] & IN_SET) || indices_add(&set->nodes, node);
    return ok;
}

static bool hand_on_sets(Refinement *refinement, Error *error)
{
    uint8_t *marks = malloc((size_t)refinement->fine.node_count);
    bool ok = marks != NULL;
    for (int k = 0; ok && k < refinement->coarse->set_count; k++)
        ok = hand_on_set(refinement, &refinement->coarse->sets[k], marks);
    free(marks);
    return (ok || fail_memory(error)) && mesh_complete_sets(&refinement->fine, error);
}

bool mesh_refine(Mesh *mesh, Error *error)
{
    Refinement refinement = {mesh};
    bool ok = split_elements(&refinement, error) && hand_on_sets(&refinement, error);
    if (ok) {
        refinement.fine.source = mesh->source;
        refinement.fine.unused_nodes = mesh->unused_nodes;
        refinement.fine.flipped_elements = mesh->flipped_elements;
        SWAP(Mesh, *mesh, refinement.fine);
    }
    mesh_free(&refinement.fine);
    free(refinement.parents);
    return ok;
}
