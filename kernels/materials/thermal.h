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

// A conduction solve changes the temperature at a stroke, which would set the mesh's highest modes
// ringing. So in each step the strain catches up by only this share.
#define EXPANSION_SHARE 0.125

KERNEL real next_expanded_rise(const Point *point)
{
    return point->expanded_rise +
           R(EXPANSION_SHARE) * (point->temperature_rise - point->expanded_rise);
}

// The strain, along each axis, by which the point expands in this step.
KERNEL real pending_expansion(const Thermal *thermal, const Point *point)
{
    return R(thermal->expansion) * (next_expanded_rise(point) - point->expanded_rise);
}

// Takes the expansion out of the trial elastic strain.
KERNEL void expand(const Thermal *thermal, Point *point)
{
    point->strain = sym_shift(point->strain, -pending_expansion(thermal, point));
    point->expanded_rise = next_expanded_rise(point);
}
