// The files that a simulation leaves in its directory, and when each is written.
#pragma once

#include "simulation.h"

// Refuses a directory that holds earlier results, unless `force` is set, and never lets a run
// write over its own case file. Changes nothing.
bool check_directory(const char *directory, const char *case_path, bool force, Error *error);

// Infinite when no frame is left to write.
double next_frame_time(const Simulation *simulation);

// Replaces any earlier results by case.yaml.
bool start_results(Simulation *simulation, Error *error);
bool continue_results(Simulation *simulation, Error *error);
bool finish_results(Simulation *simulation, Error *error);
