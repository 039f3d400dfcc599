// Turns the rows that a job records into the history that users see.
// Forces and energies are for the whole cross-section of a specimen.
#pragma once

#include "../../host/output/series.h"
#include "../../host/store/store.h"
#include "../../kernels/job/triple.h"
#include "../model/extensometers.h"

// The history's columns after `time` and the sets', counted from `totals_column`.
typedef enum {
    TOTAL_KINETIC,
    TOTAL_INTERNAL,
    TOTAL_ELASTIC,
    TOTAL_PLASTIC,
    TOTAL_DAMAGE,
    TOTAL_FRACTURE,
    TOTAL_COHESIVE,
    TOTAL_HOURGLASS,
    TOTAL_VISCOUS,
    TOTAL_CONTACT,
    TOTAL_FRICTION,
    TOTAL_DELETED,
    TOTAL_EXTERNAL,
    TOTAL_MAX_DAMAGE,
    TOTAL_MAX_PLASTIC_STRAIN,
    TOTAL_CRACK_LENGTH,
    TOTAL_DAMPING,
    TOTAL_STEP,
    TOTAL_EXPANSION,
    TOTALS
} Total;

typedef struct {
    GaugeEnd ends[2];
    double reading; // at the end of the last row
} Extensometer;

typedef struct {
    Series series;
    int dimension, totals_column, load_condition;
    int load_column; // the load set's displacement_x, or -1; its forces follow its displacements
    double direction[3]; // along which the load set is driven; zero if it has none
    bool turns;          // the load set is only turned, and `direction` is its axis
    bool legacy;         // see Job
    int step;            // of the loading, from 0
    double running[ENERGY_SUMS], external_work;
    int real_time_column; // or zero if there is none
    Extensometer *extensometers;
    int extensometer_count, extensometer_column; // of the first
    int gauge_column;                            // or zero if there is none
    double gauge_sign;                           // -1 if the load set's motion shortens it
    // The load set's displacement is half of the whole specimen's; or its `bottom` has this column.
    bool is_halved;
    int bottom_column;
    double crack_length; // as it is now, for the coming rows
} History;

bool history_open(History *history, const Model *model, Error *error);

// Takes the first `count` of the job's rows. `frozen_energy` is the kinetic energy that deletion
// has removed so far.
bool history_collect(History *history, const Model *model, const Job *job, int count,
                     double frozen_energy, Error *error);

// Into a checkpoint or out of it. A column that the checkpoint lacks, because an earlier release
// wrote it, has no values to go on from, and is omitted for the rest of the run.
void history_transfer(History *history, Store *store);

static inline double history_total(const History *history, int row, Total total)
{
    return series_row(&history->series, row)[history->totals_column + (int)total];
}

static inline bool has_grown_a_crack(const History *history, int row)
{
    return history_total(history, row, TOTAL_CRACK_LENGTH) >
           history_total(history, 0, TOTAL_CRACK_LENGTH);
}

typedef struct {
    double displacement, force;
} LoadPoint;

// The load set's displacement and force in a row, positive along its motion. Of one that `turns`,
// they are its rotation in degrees and its moment.
LoadPoint history_load(const History *history, int row);

// The same for the whole specimen: the displacement is that of one grip against the other.
LoadPoint history_whole_load(const History *history, int row);
// The same with the elongation of the gauge, if there is one. That is positive along the motion
// too.
LoadPoint history_gauge_load(const History *history, int row);

// In the last row, of a condition that has a moment, in radians.
Triple history_rotation(const History *history, const Job *job, int condition);
