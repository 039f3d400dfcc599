// A job's elastic stiffness matrix, applied on the host with the vectorised kernels.
#pragma once

#include "stages.h"

typedef struct {
    Job job;
    const Stages *stages;
    double *mises; // room for a von Mises stress in each element
} ElasticOperator;

// False if memory runs out; close it either way.
bool elastic_operator_open(ElasticOperator *stiffness, const Job *job);
void elastic_operator_close(ElasticOperator *stiffness);

// force = K displacement, on nodal vectors. `mises` may be NULL.
void elastic_operator_apply(const ElasticOperator *stiffness, const double *displacement,
                            double *force, double *mises);
