// The data of a run's report.html.
#pragma once

#include "run.h"

// `sound` says that the job's last state, which must be on the host, is all numbers.
bool report_run(const Run *run, json_t *summary, bool sound, Error *error);
