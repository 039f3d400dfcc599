// Sharp cracks in a checkpoint. The pieces and the mesh follow from the list of cuts.
#pragma once

#include "../../kernels/job/job.h"
#include "../store/store.h"
#include "cracks.h"

// The cuts and the tips. While reading, it makes the cuts that come after those which `cracks` has.
void transfer_cracks(Store *store, Cracks *cracks);

// The state of the job's cohesive segments, of which each cut has one.
void transfer_segments(Store *store, const Job *job);
