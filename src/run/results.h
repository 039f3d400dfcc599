// The files that a run leaves in its directory, and when each is written.
#pragma once

#include <jansson.h>

#include "run.h"

// Refuses a directory that holds earlier results, unless `force` is set, and never lets a run
// write over its own case file. Changes nothing.
bool check_directory(const char *directory, const char *case_path, bool force, Error *error);

// Infinite when no frame is left to write.
double next_frame_time(const Run *run);

// Other files in the directory are the user's, and stay.
bool remove_results(const char *directory, Error *error);
// The summary of a run of this case that has ended there, or NULL. Refuses another case's.
bool find_ended_run(const char *directory, const Case *spec, json_t **summary, Error *error);
// Writes a checkpoint, and the history up to it.
bool save_progress(Run *run, Error *error);

// Unless it has resumed, replaces any earlier results by case.yaml.
bool start_results(Run *run, Error *error);
bool continue_results(Run *run, Error *error);
bool finish_results(Run *run, Error *error);
