// Finds the best point within the limits. A Latin hypercube runs as one batch. From its best point,
// NLopt's sequential quadratic programming descends, and each of its gradients is a batch too.
// The path does not depend on the number of threads.
#pragma once

#include "problem.h"

typedef struct {
    double shares[MAX_PARAMETERS];
    double value, violation; // the value is the objective times its sense
    bool settled;            // or else the search ran out of trials
} Best;

// `start` is tried with the samples.
bool find_best(Problem *problem, const Resources *resources, const double *start, Best *best,
               Error *error);
