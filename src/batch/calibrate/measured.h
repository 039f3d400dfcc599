// A measured curve, made ready for fitting: where it broke, what its machine added, and a few
// hundred points that are weighted by the stroke that they stand for.
#pragma once

#include "../../case/case.h"
#include "../../history/history.h"

typedef struct {
    double displacement, force;
    double weight;  // its share of the stroke
    double scatter; // the variance of the noise in the rows that it stands for
} MeasuredPoint;

// A straight line: displacement = offset + compliance x force, between two forces.
typedef struct {
    double offset, compliance, low, high;
} ElasticLine;

typedef struct {
    const CaseData *data;
    int specimen; // which it shares with its repeats
    int row_count, count;
    LoadPoint *rows;       // all of them, as displacement and force
    MeasuredPoint *points; // those that may be fitted, in rising order
    double peak;
    ElasticLine elastic; // with no compliance if the curve shows none
    // The last row before the force falls away, and where it has halved; or both the last row.
    LoadPoint onset, halved;
    bool drops, broke;
    bool returns; // as it falls the stroke runs back, as if the specimen were unloaded

    // These change as the fit goes on. Displacements less the first two are the specimen's own.
    double slack, compliance;
    bool is_linear; // the simulated curve is straight where the elastic line is
    double
        delay; // from a snap to where a stiff machine would have shown half the force, as a share
    double fitted_until; // where a crack starts that the runs of the fit do not have
} Measured;

// The rows are the data's points, times `scale`. Its memory is the pool's. False if that runs out.
bool measured_open(Measured *measured, const CaseData *data, LoadPoint scale, Pool *pool);

// Finds what the machine adds, by comparing the elastic parts of the measured and a simulated
// curve. Without `finds_stiffness` only a stiffness that the case gives is allowed for.
void allow_for_machine(Measured *measured, const LoadPoint *simulated, int count,
                       bool finds_stiffness);

// Finds that delay from a simulated curve, whose force has halved at `fracture`.
void allow_for_snap(Measured *measured, const LoadPoint *simulated, int count, double fracture);

static inline double own_displacement(const Measured *measured, double displacement, double force)
{
    return displacement - measured->slack - measured->compliance * force;
}

// Whether the stroke runs far back under a load of the other sign.
bool is_cyclic(const Measured *measured);
// Of the specimen itself; NAN if it did not break.
double measured_fracture(const Measured *measured);
// The weight of a point as things stand, which is zero if it is not fitted.
double present_weight(const Measured *measured, const MeasuredPoint *point);
// How far a run must go to cover it, at most.
double measured_reach(const Measured *measured);
