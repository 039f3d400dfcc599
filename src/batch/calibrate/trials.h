// The specimens of a calibration, and the cases that it makes of them.
#pragma once

#include "../runner.h"
#include "../trial_log.h"
#include "curve.h"

// What a trial scores if a case is refused or a run fails.
#define PENALTY 1000.0

// Curves with the same `set` and the same measure of displacement are repeats, and share their
// runs.
typedef struct {
    const CaseData *data; // the first of them
    bool is_fitted;       // not all of them are held out
    bool is_half;         // their displacement is that of one grip of a half model
    bool seeks_fracture;  // one of them broke, and its runs can
    double reach;         // of its curves; as an elongation, or NAN if it cannot be told
    double size,
        flattening; // of its elements, which must not change when its failure is taken away
} TestPiece;

typedef struct {
    const Document *document;
    const char *case_directory, *directory;
    const Case *base;
    void (*report)(void *listener, int trials, double best); // may be NULL
    void *listener;
    bool legacy; // see Folder

    Pool pool;
    Document plain; // without the block `calibrate`, whose points would be copied for each trial
    Measured *curves;
    TestPiece *specimens;
    int specimen_count;
    double first_shares[MAX_PARAMETERS]; // the case's own values, or the middle of a range
    // Failure is left out while the curves are fitted, and is fitted afterwards: by the parameters
    // that belong to a criterion, or else by the critical value.
    bool is_staged, of_criterion[MAX_PARAMETERS];
    bool fits_modulus, forces_are_far;
    Warnings warnings;
    Units units;
    TrialLog log; // whose result is the objective
} Trials;

static inline int parameter_count(const Trials *trials)
{
    return trials->base->calibration.parameters.count;
}

static inline int curve_count(const Trials *trials)
{
    return trials->base->calibration.data.count;
}

// Reads the bounds, and finds the specimens. Close it whether or not this succeeds.
bool trials_open(Trials *trials, Error *error);
void trials_close(Trials *trials);
// Readies the curves of a specimen, once a task has built its model.
bool trials_measure(Trials *trials, int specimen, const Task *task, Error *error);

typedef enum {
    RUN_AS_WRITTEN, // with the parameters, and nothing else changed
    RUN_LEGACY,     // as release 0.1 ran a trial
    RUN_CURVE,      // as far as the data go, and without failure if that is staged
    RUN_PATHS,      // somewhat further, with its stress paths
    RUN_WHOLE       // until it breaks
} RunKind;

typedef struct {
    const double *shares;
    int specimen; // or -1 for the case's own
    RunKind kind;
    double critical; // of the damage; NAN leaves the case's
} Trial;

bool trial_case(Trials *trials, Trial trial, Task *task, Error *error);

// Adds a warning, and announces it at once.
void trials_warn(Trials *trials, const Resources *resources, const char *text);
// Writes a row of trials.csv, and tells the listener.
bool trials_note(Trials *trials, const double *shares, double objective, Error *error);
