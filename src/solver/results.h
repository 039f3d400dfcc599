// The files that a simulation leaves in its directory, and when each is written.
#pragma once

#include <jansson.h>

#include "simulation.h"

// Refuses a directory that holds earlier results, unless `force` is set, and never lets a run
// write over its own case file. Changes nothing.
bool check_directory(const char *directory, const char *case_path, bool force, Error *error);

// Infinite when no frame is left to write.
double next_frame_time(const Simulation *simulation);

// Other files in the directory are the user's, and stay.
bool remove_results(const char *directory, Error *error);
// The summary of a run of this case that has ended there, or NULL. Refuses another case's.
bool find_ended_run(const char *directory, const Case *spec, json_t **summary, Error *error);
// Takes up the directory's checkpoint, if it has one, before the simulation starts.
bool resume_results(Simulation *simulation, Error *error);
// Writes a checkpoint, and the history up to it.
bool save_progress(Simulation *simulation, Error *error);

// Unless it has resumed, replaces any earlier results by case.yaml.
bool start_results(Simulation *simulation, Error *error);
bool continue_results(Simulation *simulation, Error *error);
bool finish_results(Simulation *simulation, Error *error);
