// Runs a case on finer meshes and more slowly, as one sweep, and estimates the error of its
// results.
#pragma once

#include "../sweep.h"

// `sweep` gives the case, the directory and the listener; its design is made here. `meshes` is 2 or
// 3, or 0 to choose. `summary` is to release after use.
bool verify(const Sweep *sweep, int meshes, const Resources *resources, json_t **summary,
            Error *error);
