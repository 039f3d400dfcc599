// The data of the report.html of a sweep.
#pragma once

#include "../../host/output/json.h"
#include "design.h"

// See cupcone_sweep_results. A new reference; NULL if memory runs out.
json_t *describe_sweep(const char *directory, const Design *design);
// Gives the jobs of that description, or a sample of them, their curves of force.
void add_curves(json_t *description, const char *directory);
bool report_sweep(const char *directory, const Design *design, Error *error);
