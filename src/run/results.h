// The files that a run leaves in its directory, and when each is written.
#pragma once

#include "run.h"

// Infinite when no frame is left to write.
double next_frame_time(const Run *run);

// Writes a checkpoint, and the history up to it.
bool save_progress(Run *run, Error *error);

bool continue_results(Run *run, Error *error);
bool finish_results(Run *run, Error *error);
