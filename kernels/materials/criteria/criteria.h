// The fracture criteria. Each is a sum over the equivalent plastic strain that reaches 1 at
// fracture, and that does not soften the material.
#pragma once

#include "cockcroft_latham.h"
#include "hosford_coulomb.h"
#include "johnson_cook.h"
#include "rice_tracey.h"
#include "table.h"

// As X(ID, Parameters, name). The header defines Parameters, and name_rate, which is the growth
// for each unit of equivalent plastic strain. A case chooses the criterion by `name`.
#define CRITERIA(X)                                                                                \
    X(CRITERION_COCKCROFT_LATHAM, CockcroftLatham, cockcroft_latham)                               \
    X(CRITERION_JOHNSON_COOK, FailureStrain, johnson_cook)                                         \
    X(CRITERION_RICE_TRACEY, RiceTracey, rice_tracey)                                              \
    X(CRITERION_HOSFORD_COULOMB, HosfordCoulomb, hosford_coulomb)                                  \
    X(CRITERION_TABLE, FailureTable, table)

#define AS_CRITERION_ID(ID, Parameters, name) ID,
typedef enum { CRITERIA(AS_CRITERION_ID) CRITERION_COUNT } Criterion;

#define AS_CRITERION_PARAMETERS(ID, Parameters, name) Parameters name;
typedef struct {
    CRITERIA(AS_CRITERION_PARAMETERS)
} Criteria;

KERNEL real criterion_rate(const Criteria *criteria, int criterion, const Loading *loading)
{
#define AS_CRITERION_CASE(ID, Parameters, name)                                                    \
    if (criterion == (ID))                                                                         \
        return name##_rate(&criteria->name, loading);
    CRITERIA(AS_CRITERION_CASE)
    return splat(0);
}
