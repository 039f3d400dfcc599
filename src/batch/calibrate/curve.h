// What a calibration keeps of a run, and how far that is from a measured curve.
#pragma once

#include "../../solver/simulation.h"
#include "measured.h"

// A few hundred rows of a history, whose displacement rises and is measured as the data's is.
typedef struct {
    int count; // zero if the run failed
    LoadPoint *points;
    double *damage;  // the largest at each
    double fracture; // where the force has halved; NAN if it has not broken
    bool unloaded;   // it ended with no force
} Curve;

// False if memory runs out. Free it whether or not this succeeds.
bool curve_of_run(const Simulation *simulation, const CaseData *data, Curve *curve);
void curve_free(Curve *curve);
json_t *curve_to_json(const Curve *curve);
bool curve_from_json(const json_t *json, Curve *curve);

// The displacement at a time, as the data measure it.
double displacement_at_time(const Simulation *simulation, const CaseData *data, double time);

// Past the end of the run these keep their last values, but a broken specimen bears no force.
double curve_force(const Curve *curve, double displacement);
double curve_damage(const Curve *curve, double displacement);
// Where the damage reaches this value.
double curve_reach_damage(const Curve *curve, double damage);

static inline double curve_reach(const Curve *curve)
{
    return curve->points[curve->count - 1].displacement;
}

// The errors of the force at the measured points, over the peak; and then the relative error of the
// fracture, which is zero unless that is a `target`.
static inline int residual_count(const Measured *measured)
{
    return measured->count + 1;
}
void find_residuals(const Measured *measured, const Curve *curve, bool target, double *residuals);

// The objective of one curve. Unless `weights` is NULL, it gives each residual the weight with
// which half of the sum of their squares has the same slope; `smooth` then rounds the corner at no
// error.
double curve_objective(const Measured *measured, int objective, const double *residuals,
                       bool smooth, double *weights);
