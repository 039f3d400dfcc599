// Cockcroft and Latham's criterion: the work of the largest principal stress, where it is tensile.
//
//   dD = <s1> d(equivalent plastic strain) / W
#pragma once

#include "loading.h"

typedef struct {
    double work; // W
} CockcroftLatham;

KERNEL real cockcroft_latham_rate(const CockcroftLatham *criterion, const Loading *loading)
{
    real principal[3];
    principal_values(loading->stress, principal);
    return positive_part(principal[0]) * loading->volume_factor * (1 / R(criterion->work));
}
