#include "cracks.h"

#include <stdlib.h>

#define SLIVER_SHARE 0.03

static Piece whole_piece(const Cracks *cracks, int element)
{
    const int32_t *nodes = mesh_element(&cracks->whole, element);
    Piece piece = {.element = element, .next = -1, .parent = element};
    for (int side = 0; side < 4; side++)
        if (nodes[side] != nodes[(side + 1) % 4])
            piece.polygon.vertices[piece.polygon.count++] =
                (Vertex){node_place(cracks, nodes[side]), nodes[side], side};
    return piece;
}

bool cracks_open(Cracks *cracks, const Mesh *whole, Error *error)
{
    *cracks = (Cracks){.whole = *whole,
                       .mirrors = calloc((size_t)whole->node_count, 1),
                       .nearness = calloc((size_t)whole->element_count, 1)};
    for (int element = 0; element < cracks->whole.element_count; element++) {
        if (!GROW(cracks->pieces, cracks->piece_count))
            return fail_memory(error);
        cracks->pieces[cracks->piece_count++] = whole_piece(cracks, element);
    }
    return ((cracks->mirrors && cracks->nearness) || fail_memory(error)) &&
           adjacency_build(&cracks->whole, &cracks->adjacency, error);
}

void cracks_free(Cracks *cracks)
{

    adjacency_free(&cracks->adjacency);
    free(cracks->mirrors);
    free(cracks->nearness);
    free(cracks->pieces);
    free(cracks->parts.items);
    free(cracks->cuts);
    free(cracks->tips);
}

bool cracks_can_cut(const Cracks *cracks, const Cut *cut)
{
    if (cut->piece < 0 || cut->piece >= cracks->piece_count)
        return false;
    const Polygon *polygon = &cracks->pieces[cut->piece].polygon;
    if (polygon->count == MAX_VERTICES || cut->from.edge == cut->to.edge || cut->from.edge < 0 ||
        cut->to.edge < 0 || cut->from.edge >= polygon->count || cut->to.edge >= polygon->count)
        return false;
    // A cut across the hollow of an element that is not convex would leave no area.
    Polygon left = polygon_left_of(polygon, cut->from, cut->to);
    Polygon right = polygon_left_of(polygon, cut->to, cut->from);
    return polygon_measures(&left).area > 0 && polygon_measures(&right).area > 0;
}

static void measure_piece(const Cracks *cracks, Piece *piece)
{
    const Piece whole = whole_piece(cracks, piece->element);
    piece->is_sliver = polygon_measures(&piece->polygon).area <
                       SLIVER_SHARE * polygon_measures(&whole.polygon).area;
    for (int side = 0; side < 4; side++) {
        int edge = piece_edge(piece, side);
        piece->facing[side] =
            mesh_facing(&cracks->whole, &cracks->adjacency, SIDES * piece->element + side);
        for (int end = 0; end < 2; end++)
            piece->spans[side][end] =
                edge < 0 ? 0
                         : polygon_fraction(
                               &whole.polygon, piece_edge(&whole, side),
                               piece->polygon.vertices[(edge + end) % piece->polygon.count].at);
    }
}

static void spread_nearness(const Cracks *cracks, int element, int nearness)
{
    const Adjacency *around = &cracks->adjacency;
    cracks->nearness[element] = (uint8_t)nearness;
    for (int corner = 0; corner < 4 && nearness > 1; corner++) {
        int node = mesh_element(&cracks->whole, element)[corner];
        for (int k = around->first[node]; k < around->first[node + 1]; k++)
            if (cracks->nearness[around->elements[k]] < nearness - 1)
                spread_nearness(cracks, around->elements[k], nearness - 1);
    }
}

static bool add_part(Cracks *cracks, int piece)
{
    Indices *parts = &cracks->parts;
    if (!indices_add(parts, piece))
        return false;
    int place = parts->count - 1;
    for (; place > 0 && parts->items[place - 1] > piece; place--)
        parts->items[place] = parts->items[place - 1];
    parts->items[place] = piece;
    return true;
}

bool cracks_cut(Cracks *cracks, Cut cut)
{
    if (!GROW(cracks->pieces, cracks->piece_count) || !GROW(cracks->cuts, cracks->cut_count) ||
        (!is_cut(cracks, cracks->pieces[cut.piece].element) && !add_part(cracks, cut.piece)) ||
        !add_part(cracks, cracks->piece_count))
        return false;
    Piece *piece = &cracks->pieces[cut.piece];
    Polygon left = polygon_left_of(&piece->polygon, cut.from, cut.to);
    Polygon right = polygon_left_of(&piece->polygon, cut.to, cut.from);
    bool left_is_larger = polygon_measures(&left).area >= polygon_measures(&right).area;
    cracks->pieces[cracks->piece_count] =
        (Piece){left_is_larger ? right : left, piece->element, piece->next, cut.piece,
                .is_image = piece->is_image || cut.mirror != NO_MIRROR};
    piece->polygon = left_is_larger ? left : right;
    piece->next = cracks->piece_count++;
    spread_nearness(cracks, piece->element, FAR_FROM_CUTS);
    measure_piece(cracks, piece);
    measure_piece(cracks, &cracks->pieces[piece->next]);

    cut.ends[0] = left.vertices[0].at;
    cut.ends[1] = left.vertices[1].at;
    cracks->cuts[cracks->cut_count++] = cut;
    cracks->crack_count = cut.crack < cracks->crack_count ? cracks->crack_count : cut.crack + 1;
    cracks->length += vec_length(vec_between(cut.ends[0], cut.ends[1]));
    return true;
}

bool is_cut_since(const Cracks *cracks, int element, int first)
{
    int piece = element;
    while (piece >= 0 && piece < piece_made_by(cracks, first))
        piece = cracks->pieces[piece].next;
    return piece >= 0;
}

int piece_at(const Cracks *cracks, int element, Vec point)
{
    int best = element;
    for (int k = cracks->pieces[element].next; k >= 0; k = cracks->pieces[k].next)
        if (polygon_depth(&cracks->pieces[k].polygon, point) >
            polygon_depth(&cracks->pieces[best].polygon, point))
            best = k;
    return best;
}

int piece_edge(const Piece *piece, int side)
{
    for (int edge = 0; edge < piece->polygon.count; edge++)
        if (piece->polygon.vertices[edge].side == side)
            return edge;
    return -1;
}

// By Newton's method. The map is singular only at a triangle's doubled corner, which cuts keep
// clear of.
Vec natural_place(const Cracks *cracks, int element, Vec point)
{
    enum { ITERATIONS = 12 };
    Vec x[4];
    for (int k = 0; k < 4; k++)
        x[k] = vec_between(point, node_place(cracks, mesh_element(&cracks->whole, element)[k]));
    Vec sum = vec_add(vec_add(x[0], 1, x[1]), 1, vec_add(x[2], 1, x[3]));
    Vec by_xi = vec_add(vec_between(x[0], x[1]), 1, vec_between(x[3], x[2]));
    Vec by_eta = vec_add(vec_between(x[0], x[3]), 1, vec_between(x[1], x[2]));
    Vec twist = vec_between(vec_between(x[0], x[1]), vec_between(x[3], x[2]));
    Vec place = {0, 0};
    for (int k = 0; k < ITERATIONS; k++) {
        Vec a = vec_add(by_xi, place.y, twist);
        Vec b = vec_add(by_eta, place.x, twist);
        Vec miss = vec_add(vec_add(sum, place.x, a), place.y, by_eta);
        if (vec_cross(a, b) > 0)
            place =
                vec_add(place, -1 / vec_cross(a, b), (Vec){vec_cross(miss, b), vec_cross(a, miss)});
    }
    return place;
}

void shape_functions(const Cracks *cracks, int element, Vec point, double values[4])
{
    Vec place = natural_place(cracks, element, point);
    for (int corner = 0; corner < 4; corner++)
        values[corner] =
            (1 + (corner & 1 ? place.x : -place.x)) * (1 + (corner & 2 ? place.y : -place.y)) / 4;
}
