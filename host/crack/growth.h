// The host update of the elements that kernels have marked as initiated: where cracks start, when
// their tips move, and which way.
#pragma once

#include "../mesh/ordering.h"
#include "cracks.h"

// Reads the job's records and positions on the host. False if memory runs out.
bool grow_cracks(Cracks *cracks, const Job *job, const Ordering *ordering, double time);
