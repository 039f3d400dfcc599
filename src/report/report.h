// The data of each kind of report.html.
#pragma once

#include <jansson.h>

#include "../../host/output/series.h"
#include "../batch/design.h"
#include "../solver/simulation.h"

// `sound` says that the job's last state, which must be on the host, is all numbers.
bool report_run(const Simulation *simulation, json_t *summary, bool sound, Error *error);
bool report_sweep(const char *directory, const Design *design, Error *error);
bool report_calibration(const char *directory, const Case *base, json_t *summary, const Series *fit,
                        Error *error);
