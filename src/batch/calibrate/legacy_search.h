// The search of release 0.1, with which a calibration that it began goes on: a Latin hypercube, and
// then Nelder and Mead's simplex from its best points.
#pragma once

#include "trials.h"

bool legacy_search(Trials *trials, const Resources *resources, double *shares, bool *settled,
                   Error *error);
