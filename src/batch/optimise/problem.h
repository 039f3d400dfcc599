// An optimisation as the search sees it: a point of the unit cube gives a case, and the case's
// summary gives the results that are judged.
#pragma once

#include "../runner.h"
#include "../trial_log.h"

// A result, by its path in a summary. A bound that there is not is infinite.
typedef struct {
    const char *path;
    const char *key; // under which the case names it
    Dimension dimension;
    double least, most;
    double scale; // by how much the result varies over the first samples
} Limit;

typedef struct {
    const Document *document;
    const char *case_directory;
    const Case *base;
    TrialLog log; // whose results are those of the limits, and then the objective
    void (*report)(void *listener, int trials, double best); // may be NULL
    void *listener;

    Pool pool;
    Document plain; // without the block `optimise`
    Units units;
    Limit *limits;
    int limit_count;
    const char *objective;
    double sense;                 // 1 to minimise it, and -1 to maximise it
    int leftover_limit;           // the limit on the reduction that is left to the last die, or -1
    bool reduces[MAX_PARAMETERS]; // the parameter is a die's reduction
    bool has_announced;
} Problem;

// The members down to `listener` must be set. Close it whether or not this succeeds.
bool problem_open(Problem *problem, Error *error);
void problem_close(Problem *problem);

// With `for_trial`, the case writes no frames.
bool problem_case(Problem *problem, const double *shares, bool for_trial, Task *task, Error *error);

// Gives the case's own values. Returns false if any is missing or out of bounds; such a one is
// moved to the middle or to the bound.
bool written_shares(Problem *problem, double *shares);

// Moves all the reductions together, until the last die's is within its bounds if it can be.
void share_reductions(Problem *problem, double *shares);

// Reads the limits and the objective.
bool read_goals(Problem *problem, Error *error);
bool add_limit(Problem *problem, Limit limit, Error *error);
Dimension result_dimension(const char *path);
// For a case that was refused, failed or snapped, `summary` is NULL and the results are NAN. Fails
// if a summary has no such key.
bool read_results(const Problem *problem, const json_t *summary, double *results, Error *error);

// How far the results are beyond their limits, in their scales; infinite for a trial that lacks a
// result.
double violation(const Problem *problem, const double *results);

// Runs those of the points that have not been tried, as one batch.
bool try_points(Problem *problem, const Resources *resources, const double *points, int count,
                Error *error);
// The summary of a run at the point, to release after use.
bool summarise_point(Problem *problem, const Resources *resources, const double *shares,
                     json_t **summary, Error *error);
