// What a calibration writes when it has ended.
#pragma once

#include "fit.h"

// fit.csv, calibrated.yaml, report.html and summary.json. The caller owns the summary either way.
bool write_calibration(Fit *fit, json_t **summary, Error *error);
