// Where a mesh meets a plane that is normal to an axis, and where a point is within an element.
#pragma once

#include "mesh.h"

typedef struct {
    int axis;
    double level; // a node at this level counts as below it
} Slice;

// A point of an edge, at this share of the way from its lower node to its upper one.
typedef struct {
    int32_t lower, upper;
    double share;
    bool rising; // the way round its face goes up here
} EdgePoint;

// In their order round the face; returns their count.
int face_crossings(const Mesh *mesh, int32_t face, Slice slice, EdgePoint crossings[4]);

// The point of the slice that lies furthest from the origin along `across`. False if there is none.
bool outermost_point(const Mesh *mesh, Slice slice, int across, double point[3]);

// The shape functions of an element's corners at a point in it or near it.
void corner_weights(const Mesh *mesh, int element, const double point[3], double weights[8]);
