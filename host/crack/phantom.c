#include "phantom.h"

#include <stdlib.h>
#include <string.h>

#include "../../kernels/real.h"

// A corner of a part is either the whole mesh's node, or has a label: four for each row of the
// parts. Labels that are one node are joined in a tree, with the lowest at its root.
enum { OWN_NODE = -1 };

typedef struct {
    const Cracks *cracks;
    Mesh *mesh;
    int32_t *above;   // for each label; OWN_NODE if its tree has reached the whole mesh's node
    int32_t *numbers; // of the phantom nodes, for the labels that are roots
    bool *marks;      // for each node
} Joiner;

static int label_of(const Joiner *joiner, int index, int node)
{
    int row = joiner->mesh->span_rows[index] - 1;
    if (row < 0)
        return OWN_NODE;
    const Piece *piece = &joiner->cracks->pieces[index];
    for (int k = 0; k < piece->polygon.count; k++)
        if (piece->polygon.vertices[k].node == node)
            return OWN_NODE;
    int corner = 0;
    while (mesh_element(&joiner->cracks->whole, piece->element)[corner] != node)
        corner++;
    return 4 * row + corner;
}

static int root_of(const Joiner *joiner, int piece, int node)
{
    int label = label_of(joiner, piece, node);
    while (label != OWN_NODE && joiner->above[label] != label)
        label = joiner->above[label];
    return label;
}

static void join_across(const Joiner *joiner, int piece, int side)
{
    const Cracks *cracks = joiner->cracks;
    int32_t facing = cracks->pieces[piece].facing[side];
    const int32_t *nodes = mesh_element(&cracks->whole, cracks->pieces[piece].element);
    const double *own = cracks->pieces[piece].spans[side];
    for (int other = facing < 0 || own[0] == own[1] ? -1 : facing / SIDES; other >= 0;
         other = cracks->pieces[other].next) {
        const double *theirs = mesh_face_span(joiner->mesh, SIDES * other + facing % SIDES);
        if (!(real_min(own[1], 1 - theirs[0]) - real_max(own[0], 1 - theirs[1]) > 1e-5))
            continue;
        for (int end = 0; end < 2; end++) {
            int a = root_of(joiner, piece, nodes[(side + end) % 4]);
            int b = root_of(joiner, other, nodes[(side + end) % 4]);
            if (a != b)
                joiner->above[a > b ? a : b] = a > b ? b : a;
        }
    }
}

static void number_nodes(const Joiner *joiner, int piece)
{
    const Mesh *whole = &joiner->cracks->whole;
    Mesh *mesh = joiner->mesh;
    int element = joiner->cracks->pieces[piece].element;
    mesh->element_ids[piece] = whole->element_ids[element];
    for (int corner = 0; corner < 4; corner++) {
        int node = mesh_element(whole, element)[corner];
        int root = root_of(joiner, piece, node);
        if (root != OWN_NODE && joiner->numbers[root] == 0) {
            memcpy(mesh->coordinates[mesh->node_count], whole->coordinates[node],
                   sizeof(double[3]));
            mesh->node_ids[mesh->node_count] = whole->node_ids[node];
            joiner->numbers[root] = mesh->node_count++;
        }
        mesh_element(mesh, piece)[corner] = root == OWN_NODE ? node : joiner->numbers[root];
    }
}

// Marks the phantom nodes that belong with the marked nodes of the whole mesh: those of a piece
// that reaches an edge between two of them, or whose element has only such nodes.
static void mark_phantoms(const Joiner *joiner)
{
    const Cracks *cracks = joiner->cracks;
    bool *marks = joiner->marks;
    EACH_PART (piece, cracks) {
        const int32_t *nodes = mesh_element(&cracks->whole, cracks->pieces[piece].element);
        const int32_t *own = mesh_element(joiner->mesh, piece);
        int count = marks[nodes[0]] + marks[nodes[1]] + marks[nodes[2]] + marks[nodes[3]];
        for (int side = 0; count > 1 && side < 4; side++)
            if (count == 4 || (marks[nodes[side]] && marks[nodes[(side + 1) % 4]] &&
                               !is_collapsed_face(joiner->mesh, SIDES * piece + side)))
                marks[own[side]] = marks[own[(side + 1) % 4]] = true;
    }
}

// A cut mesh lists the whole mesh's nodes first, in rising order, and then the phantoms.
static bool copy_nodes(const Joiner *joiner, const Mesh *last, const Indices *from, Indices *nodes)
{
    int whole = joiner->cracks->whole.node_count;
    int count = from->count;
    while (count > 0 && from->items[count - 1] >= whole)
        count--;
    bool ok = indices_copy(nodes, from->items, count);
    if (!last->spans)
        indices_tidy(nodes);
    bool has_all = nodes->count == whole;
    memset(joiner->marks, has_all, (size_t)whole);
    memset(joiner->marks + whole, false, (size_t)(joiner->mesh->node_count - whole));
    for (int k = has_all ? whole : 0; k < nodes->count; k++)
        joiner->marks[nodes->items[k]] = true;
    mark_phantoms(joiner);
    for (int node = whole; ok && node < joiner->mesh->node_count; node++)
        ok = !joiner->marks[node] || indices_add(nodes, node);
    return ok;
}

static bool copy_elements(const Joiner *joiner, const Indices *from, Indices *elements)
{
    const Cracks *cracks = joiner->cracks;
    bool ok = indices_copy(elements, from->items, from->count);
    const int32_t *rows = joiner->mesh->span_rows;
    for (const int32_t *item = from->items, *end = item ? item + from->count : NULL; item < end;
         item++)
        if (rows[*item] > 0)
            for (int piece = *item; ok && (piece = cracks->pieces[piece].next) >= 0;)
                ok = indices_add(elements, piece);
    return ok;
}

static bool copy_set(const Joiner *joiner, const Mesh *last, int index)
{
    const MeshSet *from = &joiner->cracks->whole.sets[index];
    MeshSet *set = mesh_make_set(joiner->mesh, from->name);
    if (!set)
        return false;
    set->lists_nodes = from->lists_nodes;
    set->unused_nodes = from->unused_nodes;
    bool ok = copy_nodes(joiner, last, &last->sets[index].nodes, &set->nodes) &&
              copy_elements(joiner, &from->elements, &set->elements);
    for (int i = 0; i < from->faces.count; i++) {
        int side = from->faces.items[i] % SIDES;
        for (int piece = from->faces.items[i] / SIDES; ok && piece >= 0;
             piece = joiner->cracks->pieces[piece].next)
            ok = is_collapsed_face(joiner->mesh, SIDES * piece + side) ||
                 indices_add(&set->faces, SIDES * piece + side);
    }
    return ok;
}

static void find_lifted(const Joiner *joiner, int axis)
{
    const Cracks *cracks = joiner->cracks;
    const Mesh *mesh = joiner->mesh;
    memset(joiner->marks, 0, (size_t)mesh->node_count);
    EACH_PART (piece, cracks) {
        const int32_t *nodes = mesh_element(&cracks->whole, cracks->pieces[piece].element);
        for (int corner = 0; corner < 4; corner++)
            joiner->marks[nodes[corner]] = mesh->coordinates[nodes[corner]][axis] == 0;
    }
    mark_phantoms(joiner);
    for (int node = cracks->whole.node_count; node < mesh->node_count; node++)
        mesh->lifted[node] |= (uint8_t)(!joiner->marks[node] << axis);
}

static bool fill_mesh(const Joiner *joiner, const Mesh *last)
{
    const Cracks *cracks = joiner->cracks;
    for (int row = 0; row < cracks->parts.count; row++) {
        int piece = cracks->parts.items[row];
        joiner->mesh->span_rows[piece] = row + 1;
        memcpy(joiner->mesh->spans[row], cracks->pieces[piece].spans, sizeof *joiner->mesh->spans);
    }
    for (int label = 0; label < 4 * cracks->parts.count; label++)
        joiner->above[label] = label;
    EACH_PART (piece, cracks)
        for (int side = 0; side < 4; side++)
            join_across(joiner, piece, side);
    EACH_PART (piece, cracks)
        number_nodes(joiner, piece);
    find_lifted(joiner, 0);
    find_lifted(joiner, 1);
    bool ok = true;
    for (int index = 0; ok && index < cracks->whole.set_count; index++)
        ok = copy_set(joiner, last, index);
    return ok;
}

// How many cuts the lists of nodes and elements have room for. It changes seldom.
static int room_in_cuts(const Mesh *whole, int elements)
{
    int step = 1 + whole->element_count / 128;
    return ((elements - whole->element_count) / step + 1) * step;
}

static bool copy_whole(const Cracks *cracks, const Mesh *last, Mesh *mesh)
{
    const Mesh *whole = &cracks->whole;
    int room = room_in_cuts(whole, cracks->piece_count);
    int max_nodes = whole->node_count + 8 * room;
    *mesh = *last;
    if (!last->spans || room != room_in_cuts(whole, last->element_count)) {
        mesh->coordinates = EXTENDED(whole->coordinates, whole->node_count, max_nodes);
        mesh->node_ids = EXTENDED(whole->node_ids, whole->node_count, max_nodes);
        mesh->element_ids =
            EXTENDED(whole->element_ids, whole->element_count, whole->element_count + room);
    }
    mesh->node_count = whole->node_count;
    mesh->element_count = cracks->piece_count;
    mesh->set_count = 0;
    mesh->sets = NULL;
    mesh->connectivity =
        EXTENDED(whole->connectivity, 4 * whole->element_count, 4 * mesh->element_count);
    mesh->spans = calloc((size_t)cracks->parts.count, sizeof *mesh->spans);
    mesh->span_rows = calloc((size_t)mesh->element_count, sizeof *mesh->span_rows);
    mesh->lifted = calloc((size_t)max_nodes, 1);
    return mesh->coordinates && mesh->node_ids && mesh->connectivity && mesh->element_ids &&
           mesh->spans && mesh->span_rows && mesh->lifted;
}

bool phantom_mesh(const Cracks *cracks, const Mesh *last, Mesh *mesh, Error *error)
{
    int labels = 4 * cracks->parts.count;
    int max_nodes = cracks->whole.node_count + labels;
    Pool pool = {0};
    const Joiner joiner = {cracks, mesh, POOL_ARRAY(&pool, labels, int32_t),
                           POOL_ARRAY(&pool, labels, int32_t), POOL_ARRAY(&pool, max_nodes, bool)};
    bool ok = copy_whole(cracks, last, mesh) && joiner.above && joiner.numbers && joiner.marks &&
              fill_mesh(&joiner, last);
    pool_free(&pool);
    return ok || fail_memory(error);
}
