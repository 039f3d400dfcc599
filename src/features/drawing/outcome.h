// What a drawing adds to the results. Most of these are hooks of the feature, whose state is a
// Drawing.
#pragma once

#include "drawing.h"

// The last pass's values, `passes` with every pass's, and warnings about them.
void summarise_drawing(const void *state, const Simulation *simulation, json_t *summary,
                       Warnings *warnings);

void illustrate_drawing(const void *state, const Simulation *simulation, json_t *report);
bool write_profile(const void *state, const Simulation *simulation, const char *directory,
                   Error *error);

// Warns of a mesh that is too coarse, before the run.
void advise_on_drawing(const Drawing *drawing, Warnings *warnings);
// And after it, if the last pass's damage ratio is near enough to 1 for that to matter.
void advise_on_damage(const Drawing *drawing, double ratio, Warnings *warnings);
// Whether the pass's elements are short enough for its values to be trusted at all.
bool is_resolved(const Drawing *drawing, int index);

// The mean pressure in a bin; NAN if it has had no sample.
static inline double bin_pressure(const Steady *steady, int bin)
{
    return steady->normal_forces[bin] / steady->areas[bin];
}
