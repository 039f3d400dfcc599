// Raises a stage's maxima to those of its lanes.
#pragma once

#include "../job.h"

static inline void fold_peaks(const real lanes[PEAKS], double peaks[PEAKS])
{
    for (int k = 0; k < PEAKS; k++) {
        for (int lane = 0; lane < LANES; lane++) {
            double value = (double)LANE(lanes[k], lane);
            peaks[k] = value > peaks[k] ? value : peaks[k];
        }
    }
}
