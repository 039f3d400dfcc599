// All that a run needs to go on, as named, typed arrays in a file of its directory.
//
// A reader leaves anything whose name is missing at its default, so a new variable needs no new
// version. One is needed only if a name changes its meaning.
#pragma once

#include "run.h"

enum { CHECKPOINT_FORMAT_VERSION = 2 };
#define CHECKPOINT_NAME "checkpoint.bin"
#define PREVIOUS_CHECKPOINT_NAME "checkpoint.previous.bin"

// At a scheduled host sync.
bool checkpoint_write(Run *run, Error *error);

// Creates the run's simulation from the checkpoint at `path`.
bool checkpoint_resume(Run *run, const Case *spec, const char *path, Error *error);

// Whether YAML that a run wrote is this case, even if an earlier release wrote it. The path
// of the mesh may differ if the old one is gone, or if the caller checks the mesh's contents.
bool is_same_case(const Case *spec, const char *written, bool mesh_is_checked);
