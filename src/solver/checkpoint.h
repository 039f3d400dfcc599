// All that a simulation needs to go on, as an archive in its directory.
#pragma once

#include "simulation.h"

// Blocks hold the structs of job.h and simulation.h as they lie in memory. A change to any of
// them, or to the order of a mesh, needs a new version and a migration; tests/data has a
// checkpoint of each version to prove it on.
enum { CHECKPOINT_FORMAT_VERSION = 1 };
#define CHECKPOINT_NAME "checkpoint.bin"
#define PREVIOUS_CHECKPOINT_NAME "checkpoint.previous.bin"

// At a ruling look, after the host has reacted.
bool checkpoint_write(Simulation *simulation, Error *error);

// Into a simulation that has been created and not started.
bool checkpoint_read(Simulation *simulation, const char *path, Error *error);

// Whether YAML that a run wrote is this case, even if an earlier release wrote it.
bool is_same_case(const Case *spec, const char *written);
