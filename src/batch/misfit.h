// How far a simulation is from a measured curve.
#pragma once

#include "../solver/simulation.h"

// Adds to a case's document the probes that a gauge length needs.
bool add_gauge_probes(const Case *base, const CaseData *data, Document *document, Error *error);

typedef struct {
    double displacement, force;
} MeasuredPoint;

// The fitted points of a measured curve in the order of their displacement, so that one pass
// compares them with a history. Of a long curve they are an even sample.
typedef struct {
    const CaseData *data;
    int count;
    MeasuredPoint *points; // to free()
    double peak, reach;    // the largest force of the curve, and its largest fitted displacement
} Measured;

bool measured_sort(const CaseData *data, Measured *measured, Error *error);

// A column of the history where the displacement, as the data measure it, first reaches `at`.
// Past the end of the run it is the last value. TOTALS stands for the force.
double simulated_at(const Simulation *simulation, const CaseData *data, double at, Total column);
double simulated_reach(const Simulation *simulation, const CaseData *data);

typedef struct {
    double objective;
    double rms;   // of the force, over the measured peak
    double ratio; // of the simulated forces to the measured ones, on the whole
} Misfit;

Misfit misfit_of(const Simulation *simulation, const CaseCalibration *calibration,
                 const Measured *measured);
