// Splits quadratic triangles and tetrahedra, as CAD meshers make them, into linear ones. Their
// midside nodes become corners, so a curved surface keeps its shape. The parts of a cell keep its
// number.
#include <stdlib.h>
#include <string.h>

#include "../../kernels/job/triple.h"
#include "listing.h"

typedef struct {
    int64_t low, high, middle;
} Edge;

typedef struct {
    Listing *listing;
    Edge *edges; // of the quadratic cells of the body, sorted
    size_t edge_count;
    Listing split; // only its cells are used
    Error *error;
} Splitter;

static int compare_edges(const void *first, const void *second)
{
    const Edge *a = first;
    const Edge *b = second;
    return a->low != b->low ? (a->low < b->low ? -1 : 1)
                            : (a->high > b->high) - (a->high < b->high);
}

static Edge edge_between(int64_t a, int64_t b, int64_t middle)
{
    return (Edge){a < b ? a : b, a < b ? b : a, middle};
}

static bool list_edges(Splitter *splitter, int dimension)
{
    const Listing *listing = splitter->listing;
    for (const ListedCell *cell = listing->cells; cell < listing->cells + listing->cell_count;
         cell++) {
        const int64_t *nodes = listing->cell_nodes + cell->first_node;
        const char *ends = cell->shape->midsides;
        for (int k = cell->shape->corner_count;
             cell->shape->dimension == dimension && k < kept_nodes(cell->shape); k++, ends += 2) {
            if (!GROW(splitter->edges, splitter->edge_count))
                return fail_memory(splitter->error);
            splitter->edges[splitter->edge_count++] =
                edge_between(nodes[ends[0] - '0'], nodes[ends[1] - '0'], nodes[k]);
        }
    }
    if (splitter->edges)
        qsort(splitter->edges, splitter->edge_count, sizeof(Edge), compare_edges);
    return true;
}

// Lists a simplex's corners and then its midside nodes in the usual order, if it has them all.
static bool find_midsides(const Splitter *splitter, const ListedCell *cell, int64_t nodes[10])
{
    int corners = cell->shape->corner_count;
    if (corners != cell->shape->dimension + 1 || corners < 2)
        return false;
    memcpy(nodes, splitter->listing->cell_nodes + cell->first_node,
           sizeof *nodes * (size_t)corners);
    const char *ends = USUAL_MIDSIDES;
    for (int k = 0; k < corners * (corners - 1) / 2; k++, ends += 2) {
        const Edge wanted = edge_between(nodes[ends[0] - '0'], nodes[ends[1] - '0'], 0);
        const Edge *found =
            bsearch(&wanted, splitter->edges, splitter->edge_count, sizeof wanted, compare_edges);
        if (!found)
            return false;
        nodes[corners + k] = found->middle;
    }
    return true;
}

static Triple span_between(const Listing *listing, int64_t from, int64_t to)
{
    return triple_add(triple_of(listing->nodes[to].position), -1,
                      triple_of(listing->nodes[from].position));
}

// Has the sign of a triangle's area in the x-y plane, or of a tetrahedron's volume.
static double orientation(const Listing *listing, const int64_t *nodes, int corners)
{
    Triple normal = triple_cross(span_between(listing, nodes[0], nodes[1]),
                                 span_between(listing, nodes[0], nodes[2]));
    return corners == 3 ? normal.c[2]
                        : triple_dot(normal, span_between(listing, nodes[0], nodes[3]));
}

// The corners of the parts, as digits. The octahedron inside a tetrahedron is cut along its
// shortest diagonal.
static const char *pattern_of(const Listing *listing, const int64_t nodes[10], int corners)
{
    static const char *const TETRAHEDRA[] = {"0467"
                                             "4158"
                                             "6529"
                                             "7893"
                                             "4956"
                                             "4967"
                                             "4978"
                                             "4985",
                                             "0467"
                                             "4158"
                                             "6529"
                                             "7893"
                                             "5764"
                                             "5796"
                                             "5789"
                                             "5748",
                                             "0467"
                                             "4158"
                                             "6529"
                                             "7893"
                                             "6845"
                                             "6859"
                                             "6897"
                                             "6874"};
    static const int OPPOSITE[] = {9, 7, 8};
    if (corners < 4)
        return corners == 2 ? "02"
                              "21"
                            : "035"
                              "314"
                              "542"
                              "345";
    int best = 0;
    double lengths[3];
    for (int k = 0; k < 3; k++) {
        lengths[k] = triple_length(span_between(listing, nodes[4 + k], nodes[OPPOSITE[k]]));
        best = lengths[k] < lengths[best] ? k : best;
    }
    return TETRAHEDRA[best];
}

static bool split_cell(Splitter *splitter, const ListedCell *cell, int dimension)
{
    static const CellShape LINEAR[] = {[2] = {"line", 1, 2, false, 2},
                                       [3] = {"triangle", 2, 3, true, 3},
                                       [4] = {"tetrahedron", 3, 4, true, 4}};
    const Listing *listing = splitter->listing;
    int corners = cell->shape->corner_count;
    bool of_body = cell->shape->dimension == dimension;
    int64_t nodes[10];
    if ((of_body && !cell->shape->midsides) || !find_midsides(splitter, cell, nodes))
        return listing_add_cell(&splitter->split, cell->id, cell->shape,
                                listing->cell_nodes + cell->first_node, cell->line,
                                splitter->error);
    for (const char *digit = pattern_of(listing, nodes, corners); *digit; digit += corners) {
        int64_t part[4] = {0};
        for (int k = 0; k < corners; k++)
            part[k] = nodes[digit[k] - '0'];
        if (of_body && corners > 2 &&
            orientation(listing, part, corners) * orientation(listing, nodes, corners) < 0)
            return fail_in(splitter->error, listing, cell->line,
                           "element %lld is so curved that a part of it is inside out; mesh more "
                           "finely there, or with linear elements",
                           user_number(listing, cell->id));
        if (!listing_add_cell(&splitter->split, cell->id, &LINEAR[corners], part, cell->line,
                              splitter->error))
            return false;
    }
    return true;
}

// `first` holds where the parts of each cell start, and where they end.
static bool list_parts(Indices *cells, const int32_t *first)
{
    Indices parts = {0};
    bool ok = true;
    for (int k = 0; k < cells->count; k++)
        for (int part = first[cells->items[k]]; ok && part < first[cells->items[k] + 1]; part++)
            ok = indices_add(&parts, part);
    free(cells->items);
    *cells = parts;
    return ok;
}

bool split_quadratic_cells(Listing *listing, int dimension, Error *error)
{
    Splitter splitter = {listing, .split = {listing->path}, .error = error};
    bool ok = list_edges(&splitter, dimension);
    if (!splitter.edges)
        return ok;
    int32_t *first = POOL_ARRAY(&splitter.split.pool, listing->cell_count + 1, int32_t);
    ok = ok && (first || fail_memory(error));
    for (int cell = 0; ok && cell < listing->cell_count; cell++) {
        ok = split_cell(&splitter, &listing->cells[cell], dimension);
        first[cell + 1] = splitter.split.cell_count;
    }
    for (int k = 0; ok && k < listing->group_count; k++)
        ok = (list_parts(&listing->groups[k].cells, first) &&
              list_parts(&listing->groups[k].skins, first)) ||
             fail_memory(error);
    ListedCell *cells = listing->cells;
    int64_t *nodes = listing->cell_nodes;
    listing->cells = splitter.split.cells;
    listing->cell_nodes = splitter.split.cell_nodes;
    splitter.split.cells = cells;
    splitter.split.cell_nodes = nodes;
    listing->cell_count = splitter.split.cell_count;
    listing->cell_node_count = splitter.split.cell_node_count;
    listing->source.was_quadratic = true;
    listing_free(&splitter.split);
    free(splitter.edges);
    return ok;
}
