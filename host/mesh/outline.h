// The outline of a bar: its notch and its shoulders.
#pragma once

#include "specimen.h"

// A circular root, and then a straight flank out to the surface.
typedef struct {
    double root, outer;   // half widths
    double radius, angle; // of the circle, and how far round it runs, in radians
    double reach;         // the height at which the notch meets the surface
} Notch;

// With a radius of zero if there is none. Without `flanks` a V is taken as a U.
Notch bar_notch(const Specimen *bar, bool flanks);
// The half width at a height, and the height at a half width.
double notch_width_at(const Notch *notch, double y);
double notch_height_at(const Notch *notch, double x);

// The half width at this distance beyond the parallel part.
double shoulder_width_at(const Specimen *bar, double distance);
