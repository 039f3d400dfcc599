// Whether a specimen has broken in two.
#pragma once

#include "../../kernels/job/job.h"

// Whether no chain of elements and segments that bear load leads from the nodes of a condition to
// one that is held, or to a plane of symmetry across `direction`. Reads the job's records and
// segments on the host. False too if memory runs out.
bool has_separated(const Job *job, int condition, const double direction[3]);
