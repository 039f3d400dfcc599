// A diffused field is a scalar phi on the nodes that solves a phi - div(c grad phi) = b.
#pragma once

#include "../materials/material.h"

typedef struct {
    real reaction, conductivity, source; // a, c and b
    // What a residual is measured against. It is a, except that AT1's a vanishes where nothing
    // drives the crack; there the narrow support of d keeps the problem definite.
    real capacity;
} Coefficients;

// What the tolerance of a solve is relative to at this value. It is 1 for a `floor` of 1. Porosity
// grows in proportion to itself, so it has a lower floor, and a small one is solved more finely.
KERNEL real tolerance_scale(double floor, real value)
{
    return real_clamp(10 * value, splat(floor), splat(1));
}
