// A check of a contact that does not rely on its pairs: it looks for points of the surfaces that
// lie inside an element, or inside a rigid shape.
#pragma once

#include "skin.h"

typedef struct {
    double share; // of a face's size; zero if nothing is inside
    double depth;
    Triple place;
} Penetration;

// Gives the deepest. A shape stands at `offset`. False if memory runs out.
bool find_penetration(const Body *body, const Skin *skin, int interface, Triple offset,
                      Penetration *deepest);
