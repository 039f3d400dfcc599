// cupcone: explicit dynamics for ductile fracture.
//
// The library keeps no global state, never prints and never exits. A function that can fail
// returns a status, and on failure fills in the caller's error. Numbers in text are read and
// written in the "C" locale's form, so leave LC_NUMERIC at its default. Threads may each run
// simulations of their own at once.
#ifndef CUPCONE_H
#define CUPCONE_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

// The values are the command's exit statuses.
typedef enum {
    CUPCONE_OK = 0,
    CUPCONE_BAD_INPUT = 2,
    CUPCONE_FAILED = 3,  // the simulation
    CUPCONE_SYSTEM = 4,  // the file system, the device or memory
    CUPCONE_STOPPED = 75 // by `stop`, with a checkpoint to resume from
} CupconeStatus;

typedef struct {
    char message[1024];
} CupconeError;

const char *cupcone_version(void);

// A case as it was written. It is checked when a simulation opens.
typedef struct CupconeCase CupconeCase;

CupconeStatus cupcone_case_read(const char *path, CupconeCase **input, CupconeError *error);
// `name` stands for the file in messages. Files that the case names are relative to the current
// directory.
CupconeStatus cupcone_case_parse(const char *name, const char *yaml, CupconeCase **input,
                                 CupconeError *error);
// Applies "PATH=VALUE", as --set does.
CupconeStatus cupcone_case_set(CupconeCase *input, const char *assignment, CupconeError *error);
void cupcone_case_free(CupconeCase *input);

// All zero gives the defaults.
typedef struct {
    const char *directory;             // for results; NULL writes none
    const char *backend;               // "auto", "cpu" or "cuda"; NULL is "auto"
    int threads;                       // 0 for all
    bool force;                        // replace earlier results in the directory
    bool resume;                       // go on from its checkpoint, or start afresh if it has none
    double checkpoint_seconds;         // between checkpoints, in wall time; 0 for none
    const volatile sig_atomic_t *stop; // once this is not zero, checkpoint and stop
} CupconeOptions;

typedef struct CupconeSimulation CupconeSimulation;

// Checks the case and makes it ready to run. The case must outlive the simulation.
CupconeStatus cupcone_open(const CupconeCase *input, const CupconeOptions *options,
                           CupconeSimulation **simulation, CupconeError *error);
// Takes about a hundred steps. The call that ends the run also completes its results.
CupconeStatus cupcone_advance(CupconeSimulation *simulation, CupconeError *error);
bool cupcone_ended(const CupconeSimulation *simulation);
// The part of the duration that has passed.
double cupcone_progress(const CupconeSimulation *simulation);
// Which back end runs the simulation, and why.
const char *cupcone_hardware(const CupconeSimulation *simulation);
// The text of summary.json for the run so far, to free() after use; NULL if memory runs out.
char *cupcone_summary(const CupconeSimulation *simulation);

// `values` is to free() after use.
typedef struct {
    double *values;
    size_t count;
} CupconeArray;

// A column of history.csv so far, by its name there.
CupconeStatus cupcone_history(const CupconeSimulation *simulation, const char *column,
                              CupconeArray *array, CupconeError *error);
// A field as it now is. For each element: those of the frames, such as "mises", and "element_id".
// For each node: "position_x", "displacement_x", "velocity_x" and so on, and "node_id".
// "connectivity" gives each element's four or eight nodes, by their places from 0.
CupconeStatus cupcone_field(CupconeSimulation *simulation, const char *name, CupconeArray *array,
                            CupconeError *error);
void cupcone_close(CupconeSimulation *simulation);

// The jobs of a batch, as the options of `cupcone sweep` give them.
typedef struct {
    const char *const *variations; // each "PATH=V1,V2,..." or "PATH=LOW:HIGH:COUNT"
    int variation_count;
    const char *table;
    int samples;
    unsigned long long seed;
    int shard, shards; // takes the jobs whose index, from 0, leaves this remainder
    bool joins_ranks;  // shares the jobs with the other ranks, if an MPI launcher started it
    // These may be NULL. `failure` is NULL for a job that is done. Of several ranks only the first
    // announces, and has a `progress` other than zero.
    void (*announce)(const char *hardware);
    void (*job_ended)(void *context, int job, const char *failure, double progress);
    void *context;
} CupconeSweep;

typedef struct {
    int jobs, done, failed, rank;
} CupconeCounts;

// Runs the jobs that have not yet ended, and writes results.csv in the options' directory. A job
// that fails is counted, and is no failure of the call.
CupconeStatus cupcone_sweep(const CupconeCase *input, const CupconeSweep *sweep,
                            const CupconeOptions *options, CupconeCounts *counts,
                            CupconeError *error);

#ifdef __cplusplus
}
#endif

#endif
