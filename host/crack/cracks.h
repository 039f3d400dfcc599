// The sharp cracks of a plane or axisymmetric mesh: its pieces, the cuts that made them, and the
// tips. The mesh that a job runs follows from the list of cuts alone; see phantom.h.
#pragma once

#include "../mesh/mesh.h"
#include "polygon.h"

// The first pieces are the mesh's elements. Of the two parts of a cut, the larger keeps its place.
typedef struct {
    Polygon polygon;
    int32_t element;
    int32_t next;       // piece of the same element, or -1
    int32_t parent;     // the piece that it was cut from
    int32_t facing[4];  // once its element is cut, the face across each side of that, or -1
    double spans[4][2]; // and the part of each side that it has; see mesh_face_span
    bool is_sliver;     // it has only a few per cent of its element
    bool is_image; // the thin piece that stays on a plane of symmetry when a crack runs along it
} Piece;

enum { NO_MIRROR = -1 };

typedef struct {
    int32_t piece, crack;
    Crossing from, to;
    int32_t mirror;          // the axis normal to the plane of symmetry that it runs along
    int32_t backward;        // it was made by the crack's second tip
    int32_t initial;         // the case gave it, so it has no cohesion
    int32_t across_ligament; // an overstrained element started it
    double time;
    Vec ends[2]; // cracks_cut fills these in
} Cut;

typedef struct {
    int32_t face; // through which it would enter the next element; -1 once it has ended
    int32_t crack, mirror, backward;
    int32_t pivot;   // the root of a notch, which it is still going round; or -1
    int32_t initial; // it has not grown from where the case put it
    Vec at, heading;
} Tip;

typedef struct {
    Mesh whole; // borrowed
    Adjacency adjacency;
    uint8_t *mirrors;  // for each node, a bit for each axis normal to a plane of symmetry there
    uint8_t *nearness; // for each element; see rings_from_cut
    Piece *pieces;
    Indices parts; // the pieces of the elements that are cut, in rising order
    Cut *cuts;
    Tip *tips;
    int piece_count, cut_count, tip_count, crack_count;
    double length;
} Cracks;

#define EACH_PART(piece, cracks)                                                                   \
    for (int row_ = 0, piece = 0;                                                                  \
         row_ < (cracks)->parts.count && ((piece) = (cracks)->parts.items[row_], true); row_++)

// The mesh must outlive the cracks. Free the cracks whether or not this succeeds.
bool cracks_open(Cracks *cracks, const Mesh *whole, Error *error);
void cracks_free(Cracks *cracks);

// Whether a cut is one that can be made.
bool cracks_can_cut(const Cracks *cracks, const Cut *cut);
// False if memory runs out.
bool cracks_cut(Cracks *cracks, Cut cut);

static inline bool is_cut(const Cracks *cracks, int element)
{
    return cracks->pieces[element].next >= 0;
}

// How many rings of elements lie between a whole mesh's element and the nearest that is cut,
// counting its own. It is FAR_FROM_CUTS at most.
enum { FAR_FROM_CUTS = 5 };
static inline int rings_from_cut(const Cracks *cracks, int element)
{
    return FAR_FROM_CUTS - cracks->nearness[element];
}

// Whether a cut from number `first` on has gone through this element.
bool is_cut_since(const Cracks *cracks, int element, int first);

// The piece that a cut has added.
static inline int piece_made_by(const Cracks *cracks, int cut)
{
    return cracks->whole.element_count + cut;
}

static inline Vec node_place(const Cracks *cracks, int node)
{
    return (Vec){cracks->whole.coordinates[node][0], cracks->whole.coordinates[node][1]};
}

static inline bool on_mirror(const Cracks *cracks, int node, int axis)
{
    return node >= 0 && axis != NO_MIRROR && cracks->mirrors[node] >> axis & 1;
}

// The piece of an element that a point is deepest in.
int piece_at(const Cracks *cracks, int element, Vec point);
// The edge of a piece that lies along a side of its element, or -1.
int piece_edge(const Piece *piece, int side);

// The natural coordinates of a point in an element.
Vec natural_place(const Cracks *cracks, int element, Vec point);
// The shape functions there, in the kernels' order of corners.
void shape_functions(const Cracks *cracks, int element, Vec point, double values[4]);
