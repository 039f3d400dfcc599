// Johnson and Cook's criterion: the sum of plastic strain over the failure strain
//
//   (d1 + d2 exp(d3 triaxiality)) (1 + d4 ln r) (1 + d5 t).
#pragma once

#include "loading.h"

typedef struct {
    double d1, d2, d3, d4, d5;
} FailureStrain;

// A failure strain below this, as the formula gives in high tension if d1 is negative, is this.
#define LEAST_FAILURE_STRAIN 1e-4

KERNEL bool has_failure_strain(const FailureStrain *criterion)
{
    return criterion->d1 > 0 || criterion->d2 > 0;
}

KERNEL real johnson_cook_rate(const FailureStrain *criterion, const Loading *loading)
{
    if (!has_failure_strain(criterion))
        return splat(0);
    real exponent =
        real_clamp(R(criterion->d3) * triaxiality_of(loading->stress), splat(-40), splat(40));
    real strain = (R(criterion->d1) + R(criterion->d2) * real_exp(exponent)) *
                  (1 + R(criterion->d4) * loading->log_rate) *
                  (1 + R(criterion->d5) * loading->homologous);
    return 1 / real_max(strain, splat(LEAST_FAILURE_STRAIN));
}
