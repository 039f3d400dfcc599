// Convex polygons on the undeformed mesh: what is left of an element as cracks cut it.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double x, y;
} Vec;

// a + factor b
static inline Vec vec_add(Vec a, double factor, Vec b)
{
    return (Vec){a.x + factor * b.x, a.y + factor * b.y};
}

static inline Vec vec_between(Vec from, Vec to)
{
    return vec_add(to, -1, from);
}

static inline double vec_dot(Vec a, Vec b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double vec_cross(Vec a, Vec b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double vec_length(Vec a)
{
    return sqrt(vec_dot(a, a));
}

static inline Vec vec_unit(Vec a)
{
    return vec_add((Vec){0, 0}, 1 / vec_length(a), a);
}

// A quarter turn anticlockwise.
static inline Vec vec_left(Vec a)
{
    return (Vec){-a.y, a.x};
}

enum { MAX_VERTICES = 8, CRACK_FACE = -1 };

typedef struct {
    Vec at;
    int32_t node; // of the mesh, or -1 for the end of a cut
    int32_t side; // of the element, along which the edge to the next vertex lies; or CRACK_FACE
} Vertex;

// Anticlockwise.
typedef struct {
    int count;
    Vertex vertices[MAX_VERTICES];
} Polygon;

// A place on the outline: a fraction of the way from the vertex `edge` to the next.
typedef struct {
    int32_t edge;
    double fraction;
} Crossing;

// A cut keeps this fraction of an edge away from a vertex. So a crack through nodes or along
// edges is an ordinary one, which leaves thin pieces.
#define CLEARANCE 0.005

static inline const Vertex *next_vertex(const Polygon *polygon, int edge)
{
    return &polygon->vertices[(edge + 1) % polygon->count];
}

Vec polygon_edge(const Polygon *polygon, int edge);
Vec polygon_point(const Polygon *polygon, Crossing crossing);
// How far along the line of an edge a point lies.
double polygon_fraction(const Polygon *polygon, int edge, Vec point);
// How far inside a point is; negative outside.
double polygon_depth(const Polygon *polygon, Vec point);

typedef struct {
    double area, size; // the size is the root of the area
    Vec centroid;
    Vec ring_centroid; // weighted by the radius x
} Measures;

Measures polygon_measures(const Polygon *polygon);

// Where a line leaves the polygon, other than by the edge `excluded`, with the clearance.
// The edge is -1 if the line misses it.
Crossing polygon_exit(const Polygon *polygon, Vec point, Vec direction, int excluded);

// The part to the left of the cut. The polygon must have room for one more vertex.
Polygon polygon_left_of(const Polygon *polygon, Crossing from, Crossing to);
