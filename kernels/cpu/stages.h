// The kernels as loops over one patch. They are compiled for each vector level and dimension.
#pragma once

#include "../job/job.h"

// The undeformed elements, as the host needs them to lump masses and to find the first step.
typedef struct {
    double *volume;
    double *stiffness; // density / stable step^2, at rest
    double *share;     // of the volume, for each corner, in tiles
} Survey;

typedef void PatchStage(const Job *job, const Clock *clock, int patch, double maxima[MAXIMA]);

typedef struct {
    PatchStage *run[STAGE_COUNT]; // NULL for those of the clock
    // Adds K u to the force slots, and unless `mises` is NULL writes each element's von Mises
    // stress.
    void (*apply_stiffness)(const Job *job, int patch, const double *displacement, double *mises);
    // Adds every load, at an amplitude of one, to a nodal vector.
    void (*add_loads)(const Job *job, double *load);
    void (*survey)(const Job *job, int patch, const Survey *survey);
} Stages;

typedef struct {
    const char *name;
    const Stages *plane, *solid;
} VectorLevel;

// The named level, or with NULL the best that this processor runs.
// NULL if there is no such level, or the processor lacks it.
const VectorLevel *vector_level(const char *name);

static inline const Stages *stages_for(const VectorLevel *level, const Job *job)
{
    return job->geometry == SOLID ? level->solid : level->plane;
}

static inline double *patch_sums(const Job *job, int patch)
{
    return job->energy_sums + tiled(patch * TILE, ENERGY_SUMS);
}
