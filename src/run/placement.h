// Starts a single run on the back end that the user asked for, or that suits its size.
#pragma once

#include "../solver/hardware.h"
#include "run.h"

// Close the hardware whether or not this succeeds, and after the run has been freed.
bool run_start_on(Run *run, const char *backend, int threads, Hardware *hardware, Error *error);
