// What users see of a material point, in frames and at probes.
#pragma once

#include "../../kernels/job.h"

typedef enum {
    OUT_STRESS, // six components
    OUT_MISES = OUT_STRESS + 6,
    OUT_MEAN_STRESS,
    OUT_TRIAXIALITY,
    OUT_LODE,
    OUT_PLASTIC_STRAIN,
    OUT_DAMAGE,
    OUT_NONLOCAL_DAMAGE,
    OUT_STATUS,
    OUT_COUNT
} Quantity;

const char *quantity_name(int quantity);

// A plane model has no stress_yz or stress_zx.
bool quantity_applies(int quantity, int dimension);

void point_quantities(const Material *material, bool finite, const Point *point,
                      double values[OUT_COUNT]);

// The record's columns lie `stride` apart. A deleted element shows no stress.
void record_quantities(const Job *job, int element, const double *record, size_t stride,
                       double values[OUT_COUNT]);
