#include "phantom.h"

#include <stdlib.h>
#include <string.h>

// Labels are the whole mesh's nodes, and then four for each piece. Those that are one node are
// joined in a tree, with the lowest at its root.
typedef struct {
    const Cracks *cracks;
    Mesh *mesh;
    int32_t *above;
    double (*spans)[4][2];
} Joiner;

static int label_of(const Cracks *cracks, int index, int node)
{
    const Piece *piece = &cracks->pieces[index];
    for (int k = 0; k < piece->polygon.count; k++)
        if (piece->polygon.vertices[k].node == node)
            return node;
    int corner = 0;
    while (mesh_element(&cracks->whole, piece->element)[corner] != node)
        corner++;
    return cracks->whole.node_count + 4 * index + corner;
}

static int root_of(const Joiner *joiner, int piece, int node)
{
    int label = label_of(joiner->cracks, piece, node);
    while (joiner->above[label] != label)
        label = joiner->above[label];
    return label;
}

static void measure_spans(const Joiner *joiner, int index)
{
    const Piece *piece = &joiner->cracks->pieces[index];
    const int32_t *nodes = mesh_element(&joiner->cracks->whole, piece->element);
    for (int edge = 0; edge < piece->polygon.count; edge++) {
        int side = piece->polygon.vertices[edge].side;
        if (side == CRACK_FACE)
            continue;
        const Polygon whole = {2,
                               {{node_place(joiner->cracks, nodes[side])},
                                {node_place(joiner->cracks, nodes[(side + 1) % 4])}}};
        joiner->spans[index][side][0] =
            polygon_fraction(&whole, 0, piece->polygon.vertices[edge].at);
        joiner->spans[index][side][1] =
            polygon_fraction(&whole, 0, next_vertex(&piece->polygon, edge)->at);
    }
}

static void join_across(const Joiner *joiner, int piece, int side)
{
    const Cracks *cracks = joiner->cracks;
    int32_t face = SIDES * cracks->pieces[piece].element + side;
    int32_t facing = mesh_facing(&cracks->whole, &cracks->adjacency, face);
    int32_t nodes[4];
    mesh_face_nodes(&cracks->whole, face, nodes);
    const double *own = joiner->spans[piece][side];
    for (int other = facing < 0 ? -1 : facing / SIDES; other >= 0;
         other = cracks->pieces[other].next) {
        const double *theirs = joiner->spans[other][facing % SIDES];
        for (int k = 0; k < 2 && fmin(own[1], 1 - theirs[0]) - fmax(own[0], 1 - theirs[1]) > 1e-5;
             k++) {
            int a = root_of(joiner, piece, nodes[k]);
            int b = root_of(joiner, other, nodes[k]);
            joiner->above[a > b ? a : b] = a > b ? b : a;
        }
    }
}

static bool is_part(const Cracks *cracks, int piece)
{
    return is_cut(cracks, cracks->pieces[piece].element);
}

static void number_nodes(const Joiner *joiner, int32_t *numbers)
{
    const Mesh *whole = &joiner->cracks->whole;
    Mesh *mesh = joiner->mesh;
    mesh->node_count = whole->node_count;
    memcpy(mesh->coordinates, whole->coordinates,
           sizeof *whole->coordinates * (size_t)whole->node_count);
    memcpy(mesh->node_ids, whole->node_ids, sizeof *whole->node_ids * (size_t)whole->node_count);
    for (int k = 0; k < 4 * mesh->element_count; k++) {
        int element = joiner->cracks->pieces[k / 4].element;
        int node = mesh_element(whole, element)[k % 4];
        int root = root_of(joiner, k / 4, node);
        if (root >= whole->node_count && numbers[root] == 0) {
            memcpy(mesh->coordinates[mesh->node_count], whole->coordinates[node],
                   sizeof(double[3]));
            mesh->node_ids[mesh->node_count] = whole->node_ids[node];
            numbers[root] = mesh->node_count++;
        }
        mesh->connectivity[k] = root < whole->node_count ? root : numbers[root];
        mesh->element_ids[k / 4] = whole->element_ids[element];
    }
}

// Marks the phantom nodes that belong with the marked nodes of the whole mesh: those of a piece
// that reaches an edge between two of them, or whose element has only such nodes.
static void mark_phantoms(const Cracks *cracks, const Mesh *mesh, bool *marks)
{
    for (int piece = 0; piece < cracks->piece_count; piece++) {
        const int32_t *nodes = mesh_element(&cracks->whole, cracks->pieces[piece].element);
        bool all = marks[nodes[0]] && marks[nodes[1]] && marks[nodes[2]] && marks[nodes[3]];
        for (int side = 0; is_part(cracks, piece) && side < 4; side++)
            if (all || (marks[nodes[side]] && marks[nodes[(side + 1) % 4]] &&
                        !is_collapsed_face(mesh, SIDES * piece + side)))
                marks[mesh_element(mesh, piece)[side]] =
                    marks[mesh_element(mesh, piece)[(side + 1) % 4]] = true;
    }
}

static bool copy_set(const Cracks *cracks, const MeshSet *from, Mesh *mesh, bool *marks)
{
    MeshSet *set = mesh_make_set(mesh, from->name);
    if (!set)
        return false;
    bool ok = true;
    set->lists_nodes = from->lists_nodes;
    set->unused_nodes = from->unused_nodes;
    memset(marks, 0, (size_t)mesh->node_count);
    for (int i = 0; i < from->nodes.count; i++)
        marks[from->nodes.items[i]] = true;
    mark_phantoms(cracks, mesh, marks);
    for (int node = 0; ok && node < mesh->node_count; node++)
        ok = !marks[node] || indices_add(&set->nodes, node);
    for (int i = 0; i < from->elements.count; i++)
        for (int piece = from->elements.items[i]; ok && piece >= 0;
             piece = cracks->pieces[piece].next)
            ok = indices_add(&set->elements, piece);
    for (int i = 0; i < from->faces.count; i++) {
        int side = from->faces.items[i] % SIDES;
        for (int piece = from->faces.items[i] / SIDES; ok && piece >= 0;
             piece = cracks->pieces[piece].next)
            ok = is_collapsed_face(mesh, SIDES * piece + side) ||
                 indices_add(&set->faces, SIDES * piece + side);
    }
    return ok;
}

static void find_lifted(const Cracks *cracks, Mesh *mesh, bool *marks)
{
    for (int axis = 0; axis < 2; axis++) {
        for (int node = 0; node < mesh->node_count; node++)
            marks[node] = node < cracks->whole.node_count && mesh->coordinates[node][axis] == 0;
        mark_phantoms(cracks, mesh, marks);
        for (int node = 0; node < mesh->node_count; node++)
            mesh->lifted[node] |= (uint8_t)(!marks[node] << axis);
    }
}

static bool fill_mesh(const Joiner *joiner, int labels, int32_t *numbers, bool *marks)
{
    const Cracks *cracks = joiner->cracks;
    for (int label = 0; label < labels; label++)
        joiner->above[label] = label;
    for (int piece = 0; piece < cracks->piece_count; piece++)
        measure_spans(joiner, piece);
    for (int k = 0; k < 4 * cracks->piece_count; k++)
        if (is_part(cracks, k / 4))
            join_across(joiner, k / 4, k % 4);
    number_nodes(joiner, numbers);
    find_lifted(cracks, joiner->mesh, marks);
    bool ok = true;
    for (int index = 0; ok && index < cracks->whole.set_count; index++)
        ok = copy_set(cracks, &cracks->whole.sets[index], joiner->mesh, marks);
    return ok;
}

bool phantom_mesh(const Cracks *cracks, Mesh *mesh, Error *error)
{
    const Mesh *whole = &cracks->whole;
    int labels = whole->node_count + 4 * cracks->piece_count;
    int max_nodes = whole->node_count + 8 * cracks->cut_count;
    if (!mesh_allocate(mesh, 2, max_nodes, cracks->piece_count, error))
        return false;
    mesh->unused_nodes = whole->unused_nodes;
    mesh->flipped_elements = whole->flipped_elements;
    memcpy(mesh->ignored, whole->ignored, sizeof mesh->ignored);
    mesh->spans = calloc((size_t)cracks->piece_count, sizeof *mesh->spans);
    mesh->lifted = calloc((size_t)max_nodes, 1);
    Pool pool = {0};
    const Joiner joiner = {cracks, mesh, POOL_ARRAY(&pool, labels, int32_t), mesh->spans};
    int32_t *numbers = POOL_ARRAY(&pool, labels, int32_t);
    bool *marks = POOL_ARRAY(&pool, max_nodes, bool);
    bool ok = mesh->spans && mesh->lifted && joiner.above && numbers && marks &&
              fill_mesh(&joiner, labels, numbers, marks);
    pool_free(&pool);
    return ok || fail_memory(error);
}
