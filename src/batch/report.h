// The data of the report.html of a sweep, and of a calibration.
#pragma once

#include "../../host/output/json.h"
#include "../../host/output/series.h"
#include "../case/case.h"
#include "design.h"

// See cupcone_sweep_results. A new reference; NULL if memory runs out.
json_t *describe_sweep(const char *directory, const Design *design);
// Gives the jobs of that description, or a sample of them, their curves of force.
void add_curves(json_t *description, const char *directory);
bool report_sweep(const char *directory, const Design *design, Error *error);
bool report_calibration(const char *directory, const Case *base, json_t *summary, const Series *fit,
                        Error *error);
