// Runs coarse versions of shipped cases on every back end, vector level and GPU path that this
// machine has. Each history is compared with that of the portable CPU code, and must come out the
// same to the bit when all the cases run again as one batch.
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "../history/metrics.h"
#include "trial.h"

// Back ends differ by rounding, which plastic flow amplifies.
#define TOLERANCE 1e-4
#define ENERGY_TOLERANCE 0.01

typedef struct {
    const char *title, *name;
    Total shown; // it is not zero if the case has done what it is there for
    const char *assignments[6];
} Trial;

#define SIZED(size, duration) "mesh.element_size=" #size, "analysis.duration=" #duration
#define MIXED "analysis.precision=mixed"

// clang-format off
static const Trial TRIALS[] = {
    {"von Mises, quadrilaterals", "taylor_bar", TOTAL_PLASTIC, {SIZED(0.8, 20us)}},
    {"von Mises, hexahedra", "taylor_bar_solid", TOTAL_PLASTIC, {SIZED(1.1, 20us)}},
    {"Johnson-Cook", "taylor_johnson_cook", TOTAL_PLASTIC, {SIZED(0.8, 20us)}},
    {"nonlocal Lemaitre, deletion", "round_bar_fracture", TOTAL_DELETED, {SIZED(1, 0.15ms)}},
    {"nonlocal Lemaitre, hexahedra", "round_bar_fracture", TOTAL_DAMAGE,
     {SIZED(2, 0.05ms), "analysis.geometry=solid", "boundaries.top.displacement.y=0.3"}},
    {"Lemaitre, plane stress", "plane_bar_gradient", TOTAL_DAMAGE,
     {SIZED(0.25, 20us), "analysis.geometry=plane_stress"}},
    {"GTN", "round_bar_gtn", TOTAL_MAX_DAMAGE, {SIZED(1, 0.1ms), "boundaries.top.displacement.y=0.3"}},
    {"Cam-Clay", "cam_clay_notched_bar", TOTAL_PLASTIC, {SIZED(0.5, 30us)}},
    {"phase field", "plane_bar_phase_field", TOTAL_FRACTURE, {SIZED(0.25, 10us)}},
    {"Rousselier, sharp crack", "rousselier_crack", TOTAL_COHESIVE, {SIZED(1, 0.1ms)}},
    {"elastic, sharp crack", "kalthoff_crack", TOTAL_COHESIVE, {SIZED(5, 90us)}},
    {"contact with a rigid die", "wire_drawing", TOTAL_FRICTION, {SIZED(1.3, 0.3ms)}},
    {"contact of two meshes", "wire_deformable_die", TOTAL_FRICTION, {SIZED(1.3, 0.2ms)}},
    {"mixed precision, hexahedra", "taylor_bar_solid", TOTAL_PLASTIC, {SIZED(1.1, 20us), MIXED}},
    {"mixed precision, diffusion", "round_bar_fracture", TOTAL_DAMAGE,
     {SIZED(1, 0.1ms), "boundaries.top.displacement.y=0.3", MIXED}},
};
// clang-format on
enum { TRIAL_COUNT = COUNT_OF(TRIALS) };

// The first is the reference.
static const struct {
    const char *name;
    const Backend *(*backend)(void);
    const char *vector;
    GpuPath path;
} TARGETS[] = {{"baseline", cpu_backend, "baseline"},
               {"avx2", cpu_backend, "avx2"},
               {"avx512", cpu_backend, "avx512"},
               {"resident", cuda_backend, NULL, PATH_RESIDENT},
               {"grid", cuda_backend, NULL, PATH_GRID}};
enum { TARGET_COUNT = COUNT_OF(TARGETS) };

typedef struct {
    Listener listener;
    Batch *batches[TARGET_COUNT]; // NULL for a target that this machine lacks
    Task *alone[TARGET_COUNT][TRIAL_COUNT];
    int failures;
} Selftest;

// A row of the table, and what is to be said below it.
typedef struct {
    char text[200];
    Warnings faults;
} Row;

PRINTF_LIKE(2) static void add_cell(Row *row, const char *format, ...)
{
    size_t used = strlen(row->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(row->text + used, sizeof row->text - used, format, arguments);
    va_end(arguments);
}

static void print_row(Selftest *test, const Row *row)
{
    say(&test->listener, "%s  %s", row->text, row->faults.count > 0 ? "WRONG" : "ok");
    for (int k = 0; k < row->faults.count; k++)
        say(&test->listener, "    %s", row->faults.text[k]);
    test->failures += row->faults.count > 0;
}

static Run *start_trial(const Selftest *test, int target, int trial, Task **task, Error *error)
{
    const BackendHandle handle = {TARGETS[target].backend(), test->batches[target], trial};
    *task = calloc(1, sizeof **task);
    bool ok = (*task || fail_memory(error)) &&
              prepare_shipped(*task, TRIALS[trial].name, TRIALS[trial].assignments, error) &&
              run_create(&(*task)->run, &(*task)->spec, NULL, false, error) &&
              run_start(&(*task)->run, handle, error);
    return ok ? &(*task)->run : NULL;
}

// Runs the trials from `first` to before `end` together, and then takes them off the back end.
static bool run_trials(const Selftest *test, int target, int first, int end, Task **tasks,
                       Error *error)
{
    Run *runs[TRIAL_COUNT];
    bool ok = true;
    for (int trial = first; ok && trial < end; trial++)
        ok = (runs[trial] = start_trial(test, target, trial, &tasks[trial], error)) != NULL;
    for (int trial = first; ok && trial < end; trial++) {
        while (ok && is_running(runs[trial]))
            ok = runs_advance(runs + first, end - first, error);
        if (ok && runs[trial]->simulation.ending == ENDED_BY_FAILURE)
            ok = fail(error, STATUS_FAILED, "%s", runs[trial]->simulation.failure.text);
    }
    for (int trial = first; trial < end; trial++)
        if (tasks[trial])
            simulation_unload(&tasks[trial]->run.simulation);
    return ok;
}

static double last_total(const History *history, Total total)
{
    return history_total(history, history->series.row_count - 1, total);
}

// The last row sums up the whole run, whatever steps led to it. Energies are measured against the
// internal energy, and the rest against themselves. What is not a number differs without limit.
static double difference(const History *a, const History *b)
{
    double worst = 0;
    for (Total total = 0; total < TOTALS; total++) {
        double gap = fabs(last_total(a, total) - last_total(b, total));
        double scale = fabs(last_total(a, total <= TOTAL_EXTERNAL ? TOTAL_INTERNAL : total));
        worst = gap == 0 ? worst : isnan(gap) ? INFINITY : fmax(worst, gap / scale);
    }
    return worst;
}

static void check_reference(const Trial *trial, const History *history, Row *row)
{
    double imbalance = history_metrics(history, false, false).energy_error;
    add_cell(row, "%10.0e", imbalance);
    if (!(imbalance < ENERGY_TOLERANCE))
        warn(&row->faults, "baseline: the energies do not balance");
    if (!(last_total(history, trial->shown) > 0))
        warn(&row->faults, "baseline: the case has not done what it tests");
}

static void compare_targets(Selftest *test, int trial)
{
    Row row = {0};
    const History *reference = NULL;
    add_cell(&row, "%-30s", TRIALS[trial].title);
    for (int target = 0; target < TARGET_COUNT && (target == 0 || reference); target++) {
        Error error;
        if (!test->batches[target])
            continue;
        if (!run_trials(test, target, trial, trial + 1, test->alone[target], &error)) {
            add_cell(&row, "%10s", "failed");
            warn(&row.faults, "%s: %.350s", TARGETS[target].name, error.text);
            continue;
        }
        const Simulation *own = &test->alone[target][trial]->run.simulation;
        if (target == 0) {
            reference = &own->history;
            check_reference(&TRIALS[trial], reference, &row);
            continue;
        }
        double gap = difference(reference, &own->history);
        add_cell(&row, "%10.0e", gap);
        if (gap > TOLERANCE)
            warn(&row.faults, "%s: it differs from baseline", TARGETS[target].name);
    }
    print_row(test, &row);
}

static bool has_same_bits(const Task *one, const Task *other)
{
    if (!one || !other)
        return false;
    const Series *a = &one->run.simulation.history.series;
    const Series *b = &other->run.simulation.history.series;
    return a->row_count == b->row_count && a->row_count > 0 &&
           memcmp(a->values, b->values,
                  sizeof(double) * (size_t)(a->row_count * a->column_count)) == 0;
}

static void compare_batch(const Selftest *test, int target, Row *row)
{
    Task *tasks[TRIAL_COUNT] = {0};
    Error error;
    int before = row->faults.count;
    bool ran = run_trials(test, target, 0, TRIAL_COUNT, tasks, &error);
    if (!ran)
        warn(&row->faults, "%s: %.350s", TARGETS[target].name, error.text);
    for (int trial = 0; trial < TRIAL_COUNT; trial++) {
        if (ran && !has_same_bits(tasks[trial], test->alone[target][trial]))
            warn(&row->faults, "%s: in a batch, '%s' changes", TARGETS[target].name,
                 TRIALS[trial].title);
        task_free(tasks[trial]);
    }
    add_cell(row, "%10s", row->faults.count == before ? "same" : "other");
}

// Returns the heading of the table.
static Row open_targets(Selftest *test)
{
    Row heading = {0};
    add_cell(&heading, "%-30s", "");
    for (int k = 0; k < TARGET_COUNT; k++) {
        const Backend *backend = TARGETS[k].backend();
        const BatchOptions options = {TRIAL_COUNT, 0, TARGETS[k].vector, 0, TARGETS[k].path};
        Reason why;
        bool opened = backend->open(&options, &test->batches[k], &why);
        say(&test->listener, "%-10s%s%s (%s)", TARGETS[k].name,
            opened ? "" : "not tested: ", backend->name, why.text);
        if (opened)
            add_cell(&heading, "%10s", TARGETS[k].name);
    }
    return heading;
}

static void run_selftest(Selftest *test)
{
    const Row heading = open_targets(test);
    say(&test->listener, "%s", "");
    say(&test->listener,
        "The first figure is the energy error, and the rest are differences from baseline.");
    say(&test->listener, "%s", heading.text);
    for (int trial = 0; trial < TRIAL_COUNT; trial++)
        compare_targets(test, trial);
    Row row = {0};
    add_cell(&row, "%-30s", "the bits, in one batch");
    for (int target = 0; target < TARGET_COUNT; target++)
        if (test->batches[target])
            compare_batch(test, target, &row);
    print_row(test, &row);
}

CupconeStatus cupcone_selftest(void (*report)(void *context, const char *line), void *context,
                               CupconeError *error)
{
    IN_C_LOCALE;
    Selftest test = {{report, context, callers_locale}};
    run_selftest(&test);
    for (int target = 0; target < TARGET_COUNT; target++) {
        for (int trial = 0; trial < TRIAL_COUNT; trial++)
            task_free(test.alone[target][trial]);
        if (test.batches[target])
            TARGETS[target].backend()->close(test.batches[target]);
    }
    return conclude(test.batches[0] && test.failures == 0,
                    &(Error){STATUS_FAILED, "The self-test FAILED."}, error);
}
