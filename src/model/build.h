// The steps that build a model, in order.
#pragma once

#include "model.h"

bool build_elements(Model *model, Error *error);
bool build_masses(Model *model, Error *error);
bool build_boundaries(Model *model, Error *error);
bool build_interfaces(Model *model, Error *error);
bool build_probes(Model *model, Error *error);

// The parts of those steps that pieces.c repeats for what a cut has changed.
void copy_nodes(const Model *model, int first);
void connect_patch(const Model *model, const Patch *patch);
void complete_materials(Job *job, int mesh_parts);
bool lump_pieces(Model *model, const Cracks *cracks, Error *error);
