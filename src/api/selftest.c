// Runs coarse versions of shipped cases on every back end and vector level that this machine
// has, and compares each history with that of the portable CPU code.
#include <stdarg.h>

#include "../history/metrics.h"
#include "handles.h"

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

// The first is the reference.
static const struct {
    const Backend *(*backend)(void);
    const char *vector;
} CHOICES[] = {{cpu_backend, "baseline"},
               {cpu_backend, "avx2"},
               {cpu_backend, "avx512"},
               {cuda_backend, NULL}};

typedef struct {
    BackendHandle handle;
    char label[300];
} Target;

typedef struct {
    void (*report)(void *context, const char *line);
    void *context;
    locale_t locale; // the caller's
    Target targets[COUNT_OF(CHOICES)];
    int count;
} Selftest;

PRINTF_LIKE(2) static void say(const Selftest *test, const char *format, ...)
{
    char line[1500];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    locale_t own = uselocale(test->locale);
    if (test->report)
        test->report(test->context, line);
    uselocale(own);
}

static bool run_on(const Selftest *test, const Target *target, const Case *spec, Run *run)
{
    Error error;
    bool ok = run_create(run, spec, NULL, false, &error) && run_start(run, target->handle, &error);
    while (ok && is_running(run))
        ok = runs_advance(&run, 1, &error);
    if (ok && run->simulation.ending != ENDED_BY_FAILURE)
        return true;
    say(test, "  %-36s WRONG: %s", target->label, ok ? run->simulation.failure.text : error.text);
    return false;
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

static bool compare(const Selftest *test, const Target *target, const Case *spec,
                    const History *reference)
{
    Run own;
    bool ran = run_on(test, target, spec, &own);
    double gap = ran ? difference(reference, &own.simulation.history) : INFINITY;
    if (ran)
        say(test, "  %-36s differs by %.1e  %s", target->label, gap,
            gap <= TOLERANCE ? "ok" : "WRONG");
    run_free(&own);
    return gap <= TOLERANCE;
}

static bool compare_targets(const Selftest *test, const Case *spec)
{
    Run reference;
    const History *history = &reference.simulation.history;
    bool ran = run_on(test, &test->targets[0], spec, &reference);
    double imbalance = ran ? history_metrics(history, false, false).energy_error : INFINITY;
    bool passed = imbalance < 0.01;
    if (ran)
        say(test, "  %-36s energy error %.1e  %s", test->targets[0].label, imbalance,
            passed ? "ok" : "WRONG");
    for (int i = 1; ran && i < test->count; i++)
        passed = compare(test, &test->targets[i], spec, history) && passed;
    run_free(&reference);
    return passed;
}

static bool run_trial(const Selftest *test, const Trial *trial)
{
    Document document;
    Case spec = {0};
    Error error;
    say(test, "%s", trial->name);
    bool ok = document_parse(&document, trial->name, find_template(trial->name)->yaml, &error);
    for (int i = 0; ok && i < COUNT_OF(trial->assignments) && trial->assignments[i]; i++)
        ok = document_set(&document, trial->assignments[i], &error);
    ok = ok && case_from_document(&document, ".", &spec, &error);
    if (!ok)
        say(test, "  WRONG: %s", error.text);
    ok = ok && compare_targets(test, &spec);
    case_free(&spec);
    document_free(&document);
    return ok;
}

static void open_targets(Selftest *test)
{
    for (int k = 0; k < COUNT_OF(CHOICES); k++) {
        Target *target = &test->targets[test->count];
        Reason why;
        target->handle = (BackendHandle){CHOICES[k].backend(), NULL, 0};
        bool opened = target->handle.backend->open(&(BatchOptions){1, 0, CHOICES[k].vector},
                                                   &target->handle.batch, &why);
        (void)snprintf(target->label, sizeof target->label, "%s (%s)", target->handle.backend->name,
                       why.text);
        if (!opened)
            say(test, "not tested: %s", target->label);
        test->count += opened;
    }
}

CupconeStatus cupcone_selftest(void (*report)(void *context, const char *line), void *context,
                               CupconeError *error)
{
    IN_C_LOCALE;
    Selftest test = {.report = report, .context = context, .locale = callers_locale};
    open_targets(&test);
    bool passed = test.count > 0;
    for (int i = 0; test.count > 0 && i < COUNT_OF(TRIALS); i++)
        passed = run_trial(&test, &TRIALS[i]) && passed;
    for (int i = 0; i < test.count; i++)
        test.targets[i].handle.backend->close(test.targets[i].handle.batch);
    return conclude(passed, &(Error){STATUS_FAILED, "The self-test FAILED."}, error);
}
