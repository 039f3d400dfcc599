// How far a simulation is from a measured curve.
#pragma once

#include "../solver/simulation.h"

// Adds to a case's document the probes that a gauge length needs.
bool add_gauge_probes(const Case *base, const CaseData *data, Document *document, Error *error);

typedef struct {
    double displacement, force;

    double weight; // of its error in the relative objective
    int row;       // of the data
} MeasuredPoint;

// A measured curve in the order of its displacement, so that one pass compares it with a history.
typedef struct {
    const CaseData *data;
    MeasuredPoint *points; // to free()
    int first_fitted, end_fitted;
    double peak, total; // the largest force, and the sum of those that are fitted
} Measured;

bool measured_sort(const CaseData *data, Measured *measured, Error *error);

// A column of the history where the displacement, as the data measure it, first reaches `at`.
// Past the end of the run it is the last value.
double simulated_at(const Simulation *simulation, const CaseData *data, double at, Total column);
// The force likewise, for each row of the data, into every `stride`th of `forces`.
void simulated_forces(const Simulation *simulation, const Measured *measured, double *forces,
                      size_t stride);
double simulated_reach(const Simulation *simulation, const CaseData *data);

typedef struct {
    double objective;
    double rms;   // of the force, over the measured peak
    double ratio; // of the simulated forces to the measured ones, on the whole
} Misfit;

Misfit misfit_of(const Simulation *simulation, const CaseCalibration *calibration,
                 const Measured *measured);
