// Searches the values of a case for its best result, in a folder of its own.
#pragma once

#include "problem.h"

// The problem must not have been opened. `summary` is to release after use.
bool optimise(Problem *problem, const Resources *resources, bool force, bool resume,
              json_t **summary, Error *error);
