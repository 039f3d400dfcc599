// What both kinds of contact ask of the case.
#pragma once

#include "../solver/simulation.h"

// Finds the set of faces that the case names at `path`, or explains that there is none.
const MeshSet *surface_set(const Model *model, const char *name, const char *const *path,
                           Error *error);

// Warns of a contact's overlap at the start, which is `share` of a face's `size`, or refuses it.
bool accept_overlap(Simulation *simulation, int contact, double share, double size,
                    const double place[3], Error *error);
