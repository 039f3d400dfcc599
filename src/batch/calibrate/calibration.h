// Fits a case to measured curves, and writes what was found.
#pragma once

#include <jansson.h>

#include "trials.h"

// `trials` has its document, directories and base case set. On success `summary` is a new
// reference to what summary.json holds.
bool calibrate(Trials *trials, const Resources *resources, bool force, bool resume,
               json_t **summary, Error *error);
