// Sharp cracks as the kernels see them. A cut element is two overlapping ones, its pieces, each
// with phantom nodes on the far side of the crack. A cohesive segment joins them.
#pragma once

#include "../real.h"

// The columns of `piece_shapes`, which say what part of its element a piece is; see piece.h.
enum { PIECE_WEIGHT, PIECE_XI, PIECE_ETA, PIECE_HOOP_XI, PIECE_HOOP_ETA, PIECE_WIDTH };

// The segments' frequency over that of the elements at the start. They shorten the step by a fifth.
#define SEGMENT_FREQUENCY 0.75
// A sliver loses its stiffness at this frequency, in the same measure, so the step never halves.
#define SLIVER_FREQUENCY 1.8

// An integration point of a segment. Pairs of numbers are x and y, but for `offset`.
typedef struct {
    int32_t pieces[2];     // to the left of the cut and to its right
    double shape[4];       // the shape functions of their corners
    double max_area;       // that it had when it was cut
    double plastic_strain; // of its segment's larger piece, when it last gave way
    double stiffness;      // the most that the time step allows
    double strength;       // the traction that it can still bear
    double softening;      // the loss of that for each unit of opening
    double secant;         // the stiffness with which it unloads
    double offset[2];      // across and along: added to the jump, so that it starts at its strength
    double jump[2], cohesion[2], contact[2]; // at the last step
    int32_t passed;                          // the faces have slid off each other
} CohesivePoint;

enum { SEGMENT_POINTS = 2 };

typedef struct {
    CohesivePoint points[SEGMENT_POINTS];
    double along[4];  // gives the cut's chord from a piece's corners
    double normal[2]; // toward the left, at the start
    double size;      // of the element
    int32_t larger;   // the side of the larger piece, whose face is measured
    int32_t slivered; // the other is a sliver, without which the segment can do
    int32_t mirrored; // it lies on a plane of symmetry, so it neither turns nor bears shear
} CohesiveSegment;

// A node's share in the force of an integration point.
typedef struct {
    int32_t node, segment, point;
    double weight;
} NodalWeight;
