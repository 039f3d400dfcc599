// Evaluates sets of parameters for a calibration.
#pragma once

#include "misfit.h"
#include "runner.h"
#include "trial_log.h"

// What a trial scores if a case is refused or a run fails.
#define PENALTY 1000.0

typedef struct {
    const Document *document;
    const char *case_directory, *directory;
    const Case *base;
    Document plain; // without the block `calibrate`, whose points would be copied for each trial
    Measured *curves;
    double *nearest_ratios; // for each curve, the Misfit's ratio that has come nearest to 1; or 0
    bool forces_are_far;
    bool legacy; // see Folder
    Warnings warnings;
    Units units;
    TrialLog log;                                            // whose result is the objective
    void (*report)(void *listener, int trials, double best); // may be NULL
    void *listener;
} Trials;

static inline int parameter_count(const Trials *trials)
{
    return trials->base->calibration.parameters.count;
}

// Reads the bounds, and sorts the data. Close it whether or not this succeeds.
bool trials_open(Trials *trials, Error *error);
void trials_close(Trials *trials);

// The case with these parameters, for one of the data, or for -1 as the user would run it.
bool trial_case(Trials *trials, const double *shares, int data, Task *task, Error *error);

void trials_note_ratio(Trials *trials, int curve, double ratio);
// Warns of each curve whose forces have been far from those of every trial so far, but only once.
void trials_warn_of_forces(Trials *trials, const Resources *resources);
// Adds a warning, and announces it at once.
void trials_warn(Trials *trials, const Resources *resources, const char *text);

// Scores `count` points of the cube, as one batch. Several threads may call it at once.
bool trials_score(Trials *trials, const Resources *resources, const double *points, int count,
                  double *scores, Error *error);
