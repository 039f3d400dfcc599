// The steps that build a model, in order. `cracks` and `last` are those of model_cut, or NULL.
#pragma once

#include "model.h"

bool build_elements(Model *model, const Cracks *cracks, Error *error);
bool build_masses(Model *model, const Model *last, const Cracks *cracks, Error *error);
bool build_boundaries(Model *model, Error *error);
bool build_interfaces(Model *model, Error *error);
bool build_probes(Model *model, Error *error);
