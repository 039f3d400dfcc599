#pragma once

#include "../model/model.h"

// The frequency times the duration of a legacy run, from the least that any run needs. `mises` is
// each element's stress in the elastic solution.
double legacy_phase(const Model *model, const double *mises, double phase);
