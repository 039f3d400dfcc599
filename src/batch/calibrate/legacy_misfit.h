// How release 0.1 scored a trial: by the rows of each curve, and with a gauge on the axis.
#pragma once

#include "trials.h"

// Scores `count` points of the cube, as one batch. Several threads may call it at once.
bool legacy_scores(Trials *trials, const Resources *resources, const double *points, int count,
                   double *scores, Error *error);
