// Estimates where a result tends as the mesh is refined and the loading is slowed.
#pragma once

#include <stdbool.h>

enum { MAX_MESHES = 3 };

typedef struct {
    double correction;  // to add to the first value
    double uncertainty; // of the corrected value
    bool converges;
} Estimate;

// Each of the two or three meshes is `ratio` times finer than the one before.
Estimate estimate_for_mesh(const double *values, int count, double ratio);

// The second run is `slowdown` times slower than the first.
Estimate estimate_for_rate(double value, double slow_value, double slowdown);
