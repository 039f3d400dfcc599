// Finds the best parameters: a Latin hypercube as one batch, then Nelder and Mead's simplex from
// its best points. The path does not depend on the number of threads.
#pragma once

#include "trials.h"

typedef struct {
    double shares[MAX_PARAMETERS];
    double score;
    bool settled; // or else the simplex ran out of trials
} Optimum;

bool search_parameters(Trials *trials, const Resources *resources, Optimum *best, Error *error);
