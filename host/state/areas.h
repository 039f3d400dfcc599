// The shares of a surface that belong to its nodes.
#pragma once

#include "../../kernels/job/triple.h"
#include "../mesh/ordering.h"

// The integral over a face of one corner's shape function times the outward normal, where the job's
// nodes are at `places`.
Triple face_corner_area(const Job *job, const Mesh *mesh, const Ordering *ordering,
                        const double *places, int32_t face, int corner);
