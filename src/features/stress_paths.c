#include "stress_paths.h"

#include <stdlib.h>

#include "../../host/state/quantities.h"
#include "../../kernels/job/record.h"
#include "../history/metrics.h"

// Samples are taken whenever the largest plastic strain has grown by so much, and by this share of
// itself. An element has one if its own strain has grown by a part of that.
#define STRAIN_STEP 0.004
#define STRAIN_GROWTH 0.03
#define OWN_SHARE 0.3
// Of a larger mesh, only so many are followed: those that are most damaged at the time.
enum { MOST_FOLLOWED = 4000 };

typedef struct {
    int32_t element;
    double damage;
} Candidate;

// The paths come first, so that feature_state gives them.
typedef struct {
    StressPaths paths;
    double *sampled; // the strain of each element at its last sample
    Candidate *candidates;
} PathState;

static int compare_candidates(const void *first, const void *second)
{
    const Candidate *a = first;
    const Candidate *b = second;
    return a->damage != b->damage ? (a->damage > b->damage ? -1 : 1) : a->element - b->element;
}

static double strain_of(const Job *job, int element)
{
    return element_value(job, element, EQUIVALENT_PLASTIC_STRAIN,
                         element_value(job, element, PLASTIC_STRAIN, 0));
}

// A material that fails by a principal value has no damage, and its strain then stands in.
static double damage_of(const Job *job, int element)
{
    int parts = element_material(job, element)->parts;
    int variable = parts & PART_PHASE_FIELD ? PHASE_FIELD
                   : parts & PART_NONLOCAL  ? NONLOCAL_DAMAGE
                   : parts & ANY_DAMAGE     ? DAMAGE
                                            : PLASTIC_STRAIN;
    return element_value(job, element, variable, 0);
}

static bool take_samples(PathState *own, const Simulation *simulation, double least_growth)
{
    const Job *job = &simulation->job;
    const int32_t *places = simulation->model->ordering.job_element;
    StressPaths *paths = &own->paths;
    int count = 0;
    for (int element = 0; element < whole_mesh(simulation->model)->element_count; element++)
        if (strain_of(job, places[element]) > own->sampled[element] + least_growth &&
            !is_deleted(job, places[element]))
            own->candidates[count++] = (Candidate){element, damage_of(job, places[element])};
    if (count > MOST_FOLLOWED)
        qsort(own->candidates, (size_t)count, sizeof(Candidate), compare_candidates);
    for (int k = 0; k < count && k < MOST_FOLLOWED; k++) {
        int element = own->candidates[k].element;
        double v[OUT_COUNT];
        element_quantities(job, places[element], v);
        if (!GROW(paths->samples, paths->count))
            return false;
        own->sampled[element] = v[OUT_EQUIVALENT_PLASTIC_STRAIN];
        paths->samples[paths->count++] = (PathSample){element,
                                                      simulation->clock.time,
                                                      own->sampled[element],
                                                      v[OUT_TRIAXIALITY],
                                                      v[OUT_LODE],
                                                      v[OUT_MISES]};
    }
    return true;
}

static bool open_paths(void *state, Simulation *simulation, Store *checkpoint, Error *error)
{
    (void)checkpoint;
    PathState *own = state;
    size_t count = (size_t)whole_mesh(simulation->model)->element_count;
    own->sampled = calloc(count, sizeof *own->sampled);
    own->candidates = calloc(count, sizeof *own->candidates);
    return (own->sampled && own->candidates) || fail_memory(error);
}

static bool on_sync(void *state, Simulation *simulation, Error *error)
{
    PathState *own = state;
    const History *history = &simulation->history;
    bool ended = simulation->ending != RUNNING;
    if (!(is_scheduled_sync(simulation) || ended) || simulation->losses.first_element >= 0 ||
        history->series.row_count == 0)
        return true;
    double strain = history_total(history, history->series.row_count - 1, TOTAL_MAX_PLASTIC_STRAIN);
    double step = fmax(STRAIN_STEP, STRAIN_GROWTH * own->paths.strain);
    if (strain < own->paths.strain + step && !ended)
        return true;
    own->paths.strain = strain;
    return handle_fetch(&simulation->handle, ARRAYS(ARRAY_records), error) &&
           (take_samples(own, simulation, (ended ? 0.1 : 1) * OWN_SHARE * step) ||
            fail_memory(error));
}

static bool transfer(void *state, Simulation *simulation, Store *store, Error *error)
{
    PathState *own = state;
    StressPaths *paths = &own->paths;
    for (size_t rows = store->reading ? store_rows(store, "stress_paths/element") : 0;
         (size_t)paths->count < rows; paths->count++) {
        if (!GROW(paths->samples, paths->count))
            return fail_memory(error);
        paths->samples[paths->count] = (PathSample){0};
    }
    TRANSFER(store, "stress_paths/largest_strain", paths->strain);
#define TRANSFER_SAMPLES(member)                                                                   \
    TRANSFER_EACH(store, "stress_paths/" #member, paths->samples, paths->count, member)
    TRANSFER_SAMPLES(element);
    TRANSFER_SAMPLES(time);
    TRANSFER_SAMPLES(strain);
    TRANSFER_SAMPLES(triaxiality);
    TRANSFER_SAMPLES(lode);
    TRANSFER_SAMPLES(mises);
    for (int k = 0; store->reading && k < paths->count; k++) {
        int element = paths->samples[k].element;
        if (element < 0 || element >= whole_mesh(simulation->model)->element_count) {
            store_refuse(store, "stress_paths/element");
            return true;
        }
        own->sampled[element] = paths->samples[k].strain;
    }
    return true;
}

// The element that failed first, or else the most damaged one.
static int starting_element(const Simulation *simulation)
{
    const int32_t *places = simulation->model->ordering.job_element;
    int best = simulation->losses.first_element;
    if (best >= 0)
        return best;
    best = 0;
    for (int element = 1; element < whole_mesh(simulation->model)->element_count; element++)
        if (damage_of(&simulation->job, places[element]) >
            damage_of(&simulation->job, places[best]))
            best = element;
    return best;
}

enum { PATH_TIME, PATH_ELONGATION, PATH_STRAIN, PATH_TRIAXIALITY, PATH_LODE };

static bool add_path_row(Series *path, const History *history, PathSample sample)
{
    double *row = series_add_row(path);
    if (!row)
        return false;
    row[PATH_TIME] = sample.time;
    row[PATH_ELONGATION] =
        history->load_column < 0
            ? NAN
            : load_between(history, history_gauge_load, row_at_time(history, sample.time))
                  .displacement;
    row[PATH_STRAIN] = sample.strain;
    row[PATH_TRIAXIALITY] = sample.triaxiality;
    row[PATH_LODE] = sample.lode;
    return true;
}

// A deleted element keeps its strain, but not its stress, so its last state is taken to have held.
static bool trace_start(const PathState *own, const Simulation *simulation, Series *path)
{
    int element = starting_element(simulation);
    PathSample last = {-1};
    bool ok = true;
    for (const char *const *name =
             PATH("time", "elongation", "equivalent_plastic_strain", "triaxiality", "lode");
         ok && *name; name++)
        ok = series_add_column(path, NULL, *name);
    for (int k = 0; ok && k < own->paths.count; k++)
        if (own->paths.samples[k].element == element)
            ok = add_path_row(path, &simulation->history, last = own->paths.samples[k]);
    int place = simulation->model->ordering.job_element[element];
    if (!ok || last.element < 0 || simulation->losses.first_element < 0 || place < 0 ||
        !is_deleted(&simulation->job, place))
        return ok;
    last.time = simulation->losses.first_time;
    last.strain = fmax(strain_of(&simulation->job, place), last.strain);
    return add_path_row(path, &simulation->history, last);
}

// Over the plastic strain, by the trapezoidal rule. The first state holds from no strain.
static double mean_over_strain(const Series *path, int column)
{
    double sum = 0;
    for (int k = 0; k < path->row_count; k++) {
        const double *row = series_row(path, k);
        const double *before = k > 0 ? series_row(path, k - 1) : row;
        sum += (row[column] + before[column]) / 2 *
               (row[PATH_STRAIN] - (k > 0 ? before[PATH_STRAIN] : 0));
    }
    return path->row_count > 0 ? sum / series_row(path, path->row_count - 1)[PATH_STRAIN] : NAN;
}

static void summarise_start(const void *state, const Simulation *simulation, json_t *summary,
                            Warnings *warnings)
{
    (void)warnings;
    Series path = {0};
    bool traced = simulation->losses.first_element >= 0 && trace_start(state, simulation, &path) &&
                  path.row_count > 0;
    json_put_number(summary, "first_failure_strain",
                    traced ? series_row(&path, path.row_count - 1)[PATH_STRAIN] : NAN);
    json_put_number(summary, "first_failure_triaxiality",
                    traced ? mean_over_strain(&path, PATH_TRIAXIALITY) : NAN);
    json_put_number(summary, "first_failure_lode",
                    traced ? mean_over_strain(&path, PATH_LODE) : NAN);
    series_free(&path);
}

static void illustrate(const void *state, const Simulation *simulation, json_t *report)
{
    Series path = {0};
    if (trace_start(state, simulation, &path) && path.row_count > 1)
        json_object_set_new(report, "crack_start", json_columns(&path));
    series_free(&path);
}

static bool write_start(const void *state, const Simulation *simulation, const char *directory,
                        Error *error)
{
    Series path = {0};
    bool ok = (trace_start(state, simulation, &path) || fail_memory(error)) &&
              series_save(&path, directory, "crack_start.csv", error);
    series_free(&path);
    return ok;
}

static void close_paths(void *state)
{
    PathState *own = state;
    free(own->paths.samples);
    free(own->sampled);
    free(own->candidates);
}

const Feature STRESS_PATH_FEATURE = {.size = sizeof(PathState),
                                     .applies = traces_stress_paths,
                                     .open = open_paths,
                                     .on_sync = on_sync,
                                     .transfer = transfer,
                                     .summarise = summarise_start,
                                     .illustrate = illustrate,
                                     .write = write_start,
                                     .close = close_paths};
