// Raises a stage's maxima to those of its lanes.
#pragma once

#include "../job/job.h"

static inline void fold_maxima(const real lanes[MAXIMA], double maxima[MAXIMA])
{
    for (int k = 0; k < MAXIMA; k++) {
        for (int lane = 0; lane < LANES; lane++) {
            double value = (double)LANE(lanes[k], lane);
            maxima[k] = value > maxima[k] ? value : maxima[k];
        }
    }
}
