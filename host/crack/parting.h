// Whether a specimen has broken in two.
#pragma once

#include "../../kernels/job.h"

// Whether no chain of elements and seams that bear load leads from the nodes of a condition to
// one that is held, or to a plane of symmetry across `direction`. Reads the job's records and
// seams on the host. False too if memory runs out.
bool has_parted(const Job *job, int condition, const double direction[3]);
