// The solver's own part of a checkpoint. Arrays are in the mesh's order, so they do not depend on
// how a job is laid out.
#pragma once

#include "simulation.h"

void transfer_solver(Simulation *simulation, Store *store);
// These are needed before the model is built, and by each load step.
void transfer_methods(Domain *domain, Store *store);
void transfer_timing(Timing *timing, Store *store, const char *prefix);

// Gives the domain the mesh that the checkpoint has, if it has one, so that a run goes on whatever
// has become of the mesher. Refuses, as the store's misfit "mesh", a mesh file that has changed.
bool adopt_stored_mesh(Domain *domain, Store *store, Error *error);

// A node has `width` numbers, which lie `stride` from the next one's.
void transfer_nodal(const Model *model, Store *store, const char *name, double *values,
                    size_t width, size_t stride);
