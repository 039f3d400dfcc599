// Abaqus' element types, by shape.
#pragma once

#include "listing.h"

// A type that is not known is an unsupported solid with no node count, so that it is refused by
// name and never passed over. The shape's name is left for the caller.
CellShape abaqus_shape(const char *type);

// The corners of the face S1, S2 ... from 0; returns their count, or 0 if there is no such face.
int abaqus_face(const CellShape *shape, int side, int corners[4]);
