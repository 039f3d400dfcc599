// Rice and Tracey's criterion: the growth of a spherical void.
//
//   dD = exp(1.5 triaxiality) d(equivalent plastic strain) / C
#pragma once

#include "loading.h"

typedef struct {
    double constant; // C
} RiceTracey;

KERNEL real rice_tracey_rate(const RiceTracey *criterion, const Loading *loading)
{
    real exponent = real_clamp(R(1.5) * triaxiality_of(loading->stress), splat(-40), splat(40));
    return real_exp(exponent) * (1 / R(criterion->constant));
}
