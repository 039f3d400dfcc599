// Places a single run on the back end that the user asked for, or that suits its size.
#pragma once

#include "../solver/hardware.h"
#include "run.h"

typedef struct {
    Hardware hardware;
    BackendChoice choice;
    int threads;
} Placement;

// Close the hardware whether or not this succeeds, and after the run has been freed.
bool run_start_on(Run *run, const char *backend, int threads, Placement *placement, Error *error);
// As runs_advance. With `auto`, a job that has outgrown its GPU goes on with the CPU.
bool run_advance_on(Run *run, Placement *placement, Error *error);

// Opens the CPU for a run that a GPU could not take, or has no more room for, and warns of the
// `cause` in the run's summary.
bool run_fall_back(Run *run, const Error *cause, int threads, Hardware *cpu, Error *error);
