// Heat at a material point. A share of the plastic work raises the temperature, and the rise
// expands the material. Conduction is in fields/temperature.h.
#pragma once

#include "point.h"

typedef struct {
    double initial_temperature;
    double capacity; // the real density times the specific heat, whatever the mass scaling
    double heating;  // the rise in temperature for each unit of plastic work
    double conductivity, expansion;
} Thermal;

// The strain, along each axis, by which the point has yet to expand.
KERNEL real pending_expansion(const Thermal *thermal, const Point *point)
{
    return R(thermal->expansion) * (point->temperature_rise - point->expanded_rise);
}

// Takes the expansion out of the trial elastic strain.
KERNEL void expand(const Thermal *thermal, Point *point)
{
    point->strain = sym_shift(point->strain, -pending_expansion(thermal, point));
    point->expanded_rise = point->temperature_rise;
}
