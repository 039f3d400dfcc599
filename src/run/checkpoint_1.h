// Migrates a checkpoint of format 1 to the named arrays of later formats.
#pragma once

#include "../../host/store/archive.h"
#include "../solver/simulation.h"

// Adds what a simulation needs before it is created: the case, the duration and the cracks.
void migrate_head_1(const Archive *archive, Store *store);

// Adds the rest, for the simulation that has been created from those. A checkpoint that does not
// fit it is refused through the store.
void migrate_state_1(const Archive *archive, const Simulation *simulation, Store *store);
