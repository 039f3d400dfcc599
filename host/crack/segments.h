// Gives a job what the kernels need of its cracks.
#pragma once

#include "../mesh/ordering.h"
#include "cracks.h"

// Fills in the shapes of the pieces that the cuts from `first_cut` on have changed.
void place_pieces(const Cracks *cracks, int first_cut, const Ordering *ordering, const Job *job);

// Makes the segments and their nodal weights, for a job that has its masses and its state. The
// `kept` first segments go on from `earlier`, and the rest take over the traction of their
// elements. False if memory runs out.
bool build_segments(const Cracks *cracks, const Ordering *ordering, const CohesiveSegment *earlier,
                    int kept, Job *job);

// A passing wave can cut an element and then leave it to close again. A crack counts only if the
// case gave it, or it has opened, so far as to lose half of its strength somewhere. Until one has,
// the first counts.
bool counts_as_crack(const Cracks *cracks, const Job *job, int crack);
