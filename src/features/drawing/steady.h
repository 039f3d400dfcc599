// The steady state of a pass, as the mean over snapshots taken while both ends are far away.
// In steady flow the axis, read from behind the die to beyond it, is the history of one point.
#pragma once

#include "../../../host/output/series.h"
#include "wire.h"

enum { AXIS_DAMAGE, AXIS_PLASTIC_STRAIN, AXIS_TRIAXIALITY, AXIS_MEAN_TRIAXIALITY, AXIS_VALUES };
enum {
    PROFILE_RADIUS,
    PROFILE_PLASTIC_STRAIN,
    PROFILE_DAMAGE,
    PROFILE_AXIAL,
    PROFILE_RADIAL,
    PROFILE_HOOP,
    PROFILE_VALUES
};

typedef struct {
    double samples, first_time, last_time;
    double axis[AXIS_VALUES];         // sums
    double first_strain, last_strain; // on the axis, to tell a drift by
    double *profile;                  // sums, for each fibre of the ray
} Steady;

// The rows between which the pass deforms the wire. The job's records must be on the host.
typedef struct {
    int upstream, settled;
} Span;

void steady_sample(Steady *steady, const Wire *wire, const Job *job, Span span, double time);

// Adds a pass's rows to profile.csv, and the header if they are the first.
bool steady_profile(const Steady *steady, const Wire *wire, int pass, Series *series);
