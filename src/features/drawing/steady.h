// The steady state of a pass, as the mean over samples taken while both ends are far away.
// In steady flow the axis, read from behind the die to beyond it, is the history of one point.
#pragma once

#include "dies.h"
#include "section.h"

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

// What is followed through time, to tell whether it drifts.
#define EACH_TREND(X)                                                                              \
    X(FORCE, force)                                                                                \
    X(STRAIN, strain)                                                                              \
    X(DAMAGE, damage)                                                                              \
    X(FLOW_STRESS, flow_stress)                                                                    \
    X(RESIDUAL_STRESS, residual_stress)                                                            \
    X(MEAN_RISE, mean_rise) X(SURFACE_RISE, surface_rise) X(CONE_FORCE, cone_force)
#define AS_TREND_ID(ID, name) TREND_##ID,
typedef enum { EACH_TREND(AS_TREND_ID) TRENDS } TrendId;

// The sums of a straight line that is fitted to values against time, by least squares.
typedef struct {
    double count, time, time_squared, value, value_squared, product;
} Trend;

static inline double trend_mean(const Trend *trend)
{
    return trend->value / trend->count;
}

// The die is divided into this many stretches along y, with a little before it and after it.
enum { PRESSURE_BINS = 40 };
enum { PULL_OF_GRIP, PULL_OF_DIE, PULLS };

// Most members are sums over the samples.
typedef struct {
    double samples, first_time, last_time;
    double first_strain, last_strain;                 // on the axis
    double first_impulse[PULLS], last_impulse[PULLS]; // along y, since the run began
    double axis[AXIS_VALUES];
    Trend trends[TRENDS];
    double normal_forces[PRESSURE_BINS], areas[PRESSURE_BINS];
    double (*profile)[PROFILE_VALUES]; // for each fibre of the ray
    double *exit_rises;                // likewise
} Steady;

bool steady_allocate(Steady *steady, const Wire *wire, Pool *pool);
void steady_clear(Steady *steady, const Wire *wire);

// The rows between which the pass deforms the wire.
typedef struct {
    int upstream, settled;
} Span;

// Takes a sample at a scheduled sync, and leaves the released section of the settled row in
// `section`. The job's positions must be on the host.
bool steady_sample(Steady *steady, const Pass *pass, const Wire *wire, Span span, Section *section,
                   Error *error);

void steady_transfer(Steady *all, int count, const Wire *wire, Store *store);

// The mean force along y. With a `history` it is taken from the rows of that, as the first release
// took it.
double steady_pull(const Steady *steady, const Pass *pass, int which, const History *history);

// The first release's test for a steady state, which its checkpoints keep: they have no trends.
bool settled_as_released(const Steady *steady, const Pass *pass, const History *history);

// How far the fitted line moves between the first sample and the last.
double steady_drift(const Steady *steady, TrendId which);
// The standard error of that, from the scatter about the line.
double drift_error(const Steady *steady, TrendId which);

// The y of the middle of a bin.
double bin_height(const Pass *pass, int bin);

// The element's quantities, with the damage that acts as OUT_DAMAGE.
void read_element(const Job *job, int element, double *values);
