// Runs coarse versions of shipped cases on every back end and vector level that this machine
// has, and compares each history with that of the portable CPU code.
#include "../solver/metrics.h"

#include "cli.h"

// Back ends differ by rounding, which plastic flow amplifies.
#define TOLERANCE 1e-4

typedef struct {
    const char *name, *assignments[4];
} Trial;

static const Trial TRIALS[] = {
    {"taylor_bar", {"mesh.element_size=0.8"}},
    {"taylor_bar_solid", {"mesh.element_size=1.1"}},
    {"round_bar_fracture", {"mesh.element_size=1", "analysis.duration=0.2 ms"}},
};

typedef struct {
    const Backend *(*backend)(void);
    const char *vector;
} Contender;

// The first is the reference.
static const Contender CONTENDERS[] = {{cpu_backend, "baseline"},
                                       {cpu_backend, "avx2"},
                                       {cpu_backend, "avx512"},
                                       {cuda_backend, NULL}};

static bool run_on(const Case *spec, BackendHandle handle, Simulation *simulation, Error *error)
{
    bool ok = simulation_create(simulation, spec, NULL, error) &&
              simulation_start(simulation, handle, error);
    while (ok && simulation->ending == RUNNING)
        ok = simulations_advance(&simulation, 1, error);
    if (ok && simulation->ending == ENDED_BY_FAILURE)
        *error = simulation->failure;
    return ok && simulation->ending != ENDED_BY_FAILURE;
}

// The last row sums up the whole run, whatever steps led to it.
static double difference(const History *a, const History *b)
{
    static const Total COMPARED[] = {TOTAL_PLASTIC, TOTAL_MAX_PLASTIC_STRAIN, TOTAL_MAX_DAMAGE};
    double worst = 0;
    for (int i = 0; i < COUNT_OF(COMPARED); i++) {
        double first = history_total(a, a->series.row_count - 1, COMPARED[i]);
        double second = history_total(b, b->series.row_count - 1, COMPARED[i]);
        worst = first == second
                    ? worst
                    : fmax(worst, fabs(first - second) / fmax(fabs(first), fabs(second)));
    }
    return worst;
}

static bool compare(const Case *spec, const BackendHandle *handle, const char *label,
                    const Simulation *reference)
{
    Simulation own;
    Error error;
    bool ran = run_on(spec, *handle, &own, &error);
    double gap = ran ? difference(&reference->history, &own.history) : INFINITY;
    if (ran)
        printf("  %-36s differs by %.1e  %s\n", label, gap, gap <= TOLERANCE ? "ok" : "WRONG");
    else
        printf("  %-36s WRONG: %s\n", label, error.text);
    simulation_free(&own);
    return gap <= TOLERANCE;
}

typedef struct {
    BackendHandle handle;
    char label[300];
} Entrant;

static bool read_trial(const Trial *trial, Document *document, Case *spec, Error *error)
{
    bool ok = document_parse(document, trial->name, find_shipped_case(trial->name)->text, error);
    for (int i = 0; ok && i < COUNT_OF(trial->assignments) && trial->assignments[i]; i++)
        ok = document_set(document, trial->assignments[i], error);
    return ok && case_from_document(document, ".", spec, error);
}

static bool run_trial(const Trial *trial, const Entrant *entrants, int count)
{
    Document document;
    Case spec = {0};
    Simulation reference = {0};
    Error error;
    printf("%s\n", trial->name);
    bool ran = read_trial(trial, &document, &spec, &error) &&
               run_on(&spec, entrants[0].handle, &reference, &error);
    double imbalance = ran ? judge_history(&reference.history).energy_error : INFINITY;
    bool passed = imbalance < 0.01;
    if (ran)
        printf("  %-36s energy error %.1e  %s\n", entrants[0].label, imbalance,
               passed ? "ok" : "WRONG");
    else
        printf("  %-36s WRONG: %s\n", entrants[0].label, error.text);
    for (int i = 1; ran && i < count; i++)
        passed = compare(&spec, &entrants[i].handle, entrants[i].label, &reference) && passed;
    simulation_free(&reference);
    case_free(&spec);
    document_free(&document);
    return passed;
}

static int open_entrants(Entrant *entrants)
{
    int count = 0;
    for (const Contender *contender = CONTENDERS; contender < CONTENDERS + COUNT_OF(CONTENDERS);
         contender++) {
        Entrant *entrant = &entrants[count];
        Reason why;
        entrant->handle = (BackendHandle){contender->backend(), NULL, 0};
        bool opened = entrant->handle.backend->open(&(BatchOptions){1, 0, contender->vector},
                                                    &entrant->handle.batch, &why);
        (void)snprintf(entrant->label, sizeof entrant->label, "%s (%s)",
                       entrant->handle.backend->name, why.text);
        if (!opened)
            printf("not tested: %s\n", entrant->label);
        count += opened;
    }
    return count;
}

int command_selftest(const Arguments *arguments)
{
    (void)arguments;
    Entrant entrants[COUNT_OF(CONTENDERS)];
    int count = open_entrants(entrants);
    bool passed = count > 0;
    for (int i = 0; count > 0 && i < COUNT_OF(TRIALS); i++)
        passed = run_trial(&TRIALS[i], entrants, count) && passed;
    for (int i = 0; i < count; i++)
        entrants[i].handle.backend->close(entrants[i].handle.batch);
    puts(passed ? "All available back ends agree." : "The self-test FAILED.");
    return passed ? 0 : STATUS_FAILED;
}
