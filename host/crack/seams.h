// Gives a job what the kernels need of its cracks.
#pragma once

#include "../mesh/ordering.h"
#include "cracks.h"

// Fills in the job's parts, which its masses depend on. False if memory runs out.
bool place_pieces(const Cracks *cracks, const Ordering *ordering, Job *job);

// Makes the seams and their ties, for a job that has its masses and its state. The `kept` first
// seams go on from `earlier`, and the rest take over the traction of their elements.
// False if memory runs out.
bool sew_seams(const Cracks *cracks, const Ordering *ordering, const Seam *earlier, int kept,
               Job *job);
