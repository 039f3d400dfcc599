// How fine a mesh must be for a specimen and its materials.
#pragma once

#include "case.h"

// Counts of elements.
typedef struct {
    double advised, fewest;
} Resolution;

// A length that the mesh must resolve. It is zero if the material has none of the kind.
typedef struct {
    double length;
    Resolution elements;
} MaterialLength;

// Of nonlocal damage, or of a phase field.
MaterialLength smoothing_length(const CaseMaterial *material);
MaterialLength cohesive_length(const CaseMaterial *material);
// The diameter of a smooth bar that can break with a shear lip.
MaterialLength cup_and_cone_length(const Case *spec);
// Infinite for a length of zero.
double advised_size(MaterialLength scale);

// Fills in the size and the flattening that a specimen has not been given, once its dimensions and
// its materials have been checked. A wire's size is left to its drawing.
void choose_element_size(Case *spec);
