// What a drawing adds to the results. These are hooks of the feature, whose state is a Drawing.
#pragma once

#include "drawing.h"

// The last pass's values, `passes` with every pass's, and warnings about them.
void summarise_drawing(const void *state, const Simulation *simulation, json_t *summary,
                       Warnings *warnings);

bool write_profile(const void *state, const char *directory, Error *error);
