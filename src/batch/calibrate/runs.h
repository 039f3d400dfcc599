// Runs the specimens of a calibration in batches, and keeps their curves. Those of the fit go into
// runs.jsonl too, from which a resumed calibration replays its path.
#pragma once

#include "trials.h"

typedef struct {
    double values[MAX_PARAMETERS];
    int specimen;
    Curve curve;
} KeptRun;

typedef struct {
    Trials *trials;
    Resources resources;
    KeptRun *kept;
    int count;
} Runs;

bool runs_recall(Runs *runs, Error *error);
void runs_free(Runs *runs);

// Runs each fitted specimen at each of `count` points, unless that has been done.
bool run_points(Runs *runs, const double *shares, int count, Error *error);
// NULL if it has not been run. It holds until the next run.
const Curve *kept_curve(const Runs *runs, const double *shares, int specimen);

// Runs each of the trials as one batch, and hands it to `take`, one at a time. A run that is
// refused or fails is an error.
typedef bool TakeRun(void *context, Trial trial, const Simulation *simulation, Error *error);
bool run_trials(Runs *runs, const Trial *list, int count, TakeRun *take, void *context,
                Error *error);
