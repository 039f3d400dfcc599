// What users see of a material point, in frames and at probes.
#pragma once

#include "../../kernels/job/job.h"

typedef enum {
    OUT_STRESS, // six components
    OUT_MISES = OUT_STRESS + 6,
    OUT_MEAN_STRESS,
    OUT_TRIAXIALITY,
    OUT_LODE,
    OUT_PLASTIC_STRAIN,
    OUT_DAMAGE,
    OUT_NONLOCAL_DAMAGE,
    OUT_PHASE_FIELD,
    OUT_TEMPERATURE_RISE,
    OUT_THICKNESS,
    OUT_STATUS,
    OUT_COUNT
} Quantity;

// The status of a piece of a cut element. The others are an ElementStatus.
enum { SHOWN_AS_CUT = 3 };

const char *quantity_name(int quantity);

// Only a solid has stress_yz and stress_zx, and only a sheet in plane stress a thickness.
bool quantity_applies(int quantity, int geometry);

void point_quantities(const Material *material, bool finite, const Point *point,
                      double values[OUT_COUNT]);

// The record's columns lie `stride` apart. A deleted element shows no stress.
void record_quantities(const Job *job, int element, const double *record, size_t stride,
                       double values[OUT_COUNT]);
