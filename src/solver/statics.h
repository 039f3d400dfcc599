// The elastic, static response of a model to its full loading, roughly.
#pragma once

#include "../../kernels/cpu/elastic_operator.h"
#include "../model/model.h"

typedef struct {
    Pool pool;
    ElasticOperator stiffness; // whose `mises` is that of the solution
    double *displacement;
    double work, inertia; // u K u and u M u
    bool supported;       // or else the loads would carry the body away
} Statics;

// False if memory runs out. Free it either way.
bool statics_solve(const Model *model, const Job *job, Statics *statics);
void statics_free(Statics *statics);
