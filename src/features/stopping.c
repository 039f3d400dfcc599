// Ends a run early, once it has gone far enough, its force has fallen or its specimen has
// separated.
#include "../../host/crack/separation.h"
#include "../../kernels/job/clock.h"
#include "features.h"

// The mesh is searched for a separation only while the force is below this share of its peak.
#define SEPARATED_FORCE 0.01

typedef struct {
    double peak_force;
    int32_t rows_read;
} Stopping;

static bool applies(const Case *spec)
{
    return spec->stops_when_separated || !isnan(spec->stop_at_force_fraction) ||
           spec->stop_at_elongation > 0;
}

// The force in a body that merely rings can fall too, so it must have failed somewhere, or have
// spent most of its energy.
static bool is_spent(const Simulation *simulation, int row)
{
    const History *history = &simulation->history;
    return history_total(history, row, TOTAL_INTERNAL) >
               2 * history_total(history, row, TOTAL_ELASTIC) ||
           history_total(history, row, TOTAL_MAX_DAMAGE) > 1 - BROKEN_CONTINUITY ||
           has_grown_a_crack(history, row) ||
           simulation->losses.failed + simulation->losses.weakened > 0;
}

// The last row's force over the peak so far; 1 if there is no new row.
static double force_fraction(Stopping *own, const Simulation *simulation)
{
    double fraction = 1;
    for (; own->rows_read < simulation->history.series.row_count; own->rows_read++) {
        double force = history_load(&simulation->history, own->rows_read).force;
        own->peak_force = fmax(own->peak_force, force);
        fraction = is_spent(simulation, own->rows_read) && own->peak_force > 0
                       ? force / own->peak_force
                       : 1;
    }
    return fraction;
}

static bool on_sync(void *state, Simulation *simulation, Error *error)
{
    const Case *spec = simulation->model->spec;
    const History *history = &simulation->history;
    if (!is_scheduled_sync(simulation) || simulation->ending != RUNNING)
        return true;
    double fraction = force_fraction(state, simulation);
    if (fraction < spec->stop_at_force_fraction)
        simulation_end(simulation, ENDED_UNLOADED, "the force fell to stop_at_force_fraction");
    else if (history->series.row_count > 0 &&
             history_gauge_load(history, history->series.row_count - 1).displacement >=
                 spec->stop_at_elongation)
        simulation_end(simulation, ENDED_ON_TIME, "stop_at_elongation was reached");
    if (!spec->stops_when_separated || fraction > SEPARATED_FORCE)
        return true;
    if (!handle_fetch(&simulation->handle,
                      ARRAYS(ARRAY_records, ARRAY_segments, ARRAY_inverse_mass), error))
        return false;
    const double *direction =
        any_axis(history->direction) ? history->direction : (double[3]){0, 1, 0};
    if (has_separated(&simulation->job, history->load_condition, direction))
        simulation_end(simulation, ENDED_BROKEN, "the specimen has separated");
    return true;
}

static bool transfer(void *state, Simulation *simulation, Store *store, Error *error)
{
    (void)simulation;
    (void)error;
    Stopping *own = state;
    TRANSFER(store, "stopping/peak_force", own->peak_force);
    TRANSFER(store, "stopping/rows_read", own->rows_read);
    if (own->rows_read < 0)
        store_refuse(store, "stopping/rows_read");
    return true;
}

const Feature STOPPING_FEATURE = {
    .size = sizeof(Stopping), .applies = applies, .on_sync = on_sync, .transfer = transfer};
