// What a lab would report of a run: elongations, strengths, the reduction of area and the energy.
#pragma once

#include "../history/metrics.h"
#include "../solver/simulation.h"

// The job's positions and records must be on the host.
void put_lab_results(json_t *summary, const Simulation *simulation, const Metrics *metrics);

// The smallest undeformed cross-section of the whole specimen within its gauge.
double gauge_area(const Model *model);
