// The states of stress through which the elements have flowed, up to the first failure. They tell
// how the crack started, and let a calibration sum any criterion without another run.
#pragma once

#include "../solver/simulation.h"

typedef struct {
    int32_t element;                               // of the mesh
    double time, strain, triaxiality, lode, mises; // the strain is the equivalent plastic one
} PathSample;

// The samples are in the order of their times.
typedef struct {
    PathSample *samples;
    int count;
    double strain; // the largest in the mesh when the last were taken
} StressPaths;

extern const Feature STRESS_PATH_FEATURE;
