// What a drawing adds to the results.
#pragma once

#include "../solver/summary.h"

// The last pass's values, `passes` with every pass's, and warnings about them.
void summarise_drawing(const Simulation *simulation, json_t *summary, Warnings *warnings);

bool write_profile(const Simulation *simulation, Error *error);
