#pragma once

#include "../case/case.h"

// Whether the boundary covers most of an end of the body, and drives it toward the other end.
bool squeezes(const Mesh *mesh, const CaseBoundary *boundary);
