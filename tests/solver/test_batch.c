// A job gives the same bits in any batch.
#include "../fixture.h"

static const char *target;

static const char *const VARIANTS[][5] = {
    {NULL},
    {"materials.m.nonlocal.length=3", "materials.m.failure.critical=0.2", "mesh.element_size=1"},
    {"materials.m.nonlocal=null", "analysis.duration=5e-5"},
    {"analysis.geometry=solid", "mesh.element_size=1.6", "analysis.duration=3e-5",
     "materials.m.failure.critical=0.2"},
    {"materials.m.lemaitre=null", "materials.m.fracture={criterion: cockcroft_latham, work: 100}"},
    {"materials.m.johnson_cook={melting_temperature: 900, specific_heat: 9e8, rate_factor: 0.02}",
     "materials.m.failure={criterion: principal_strain, critical: 0.3, action: weaken}"},
};
enum { JOBS = COUNT_OF(VARIANTS) };

static void run_together(Fixture *fixtures, int first, int count, BackendHandle handle)
{
    Run *runs[JOBS];
    for (int i = 0; i < count; i++) {
        fixture_build(&fixtures[i], BREAKING_BAR, VARIANTS[first + i]);
        handle.slot = count - 1 - i;
        fixture_start(&fixtures[i], handle);
        runs[i] = &fixtures[i].run;
    }
    Error error;
    for (int i = 0; i < count; i++)
        while (is_running(runs[i]))
            require(runs_advance(runs, count, &error), &error);
}

static void unlike_jobs_share_a_batch(void)
{
    BackendHandle shared = open_target(target, JOBS + 1);
    BackendHandle single = open_target(target, 1);
    Fixture together[JOBS];
    run_together(together, 0, JOBS, shared);
    for (int i = 0; i < JOBS; i++) {
        Fixture alone;
        run_together(&alone, i, 1, single);
        const Series *a = &alone.run.simulation.history.series;
        const Series *b = &together[i].run.simulation.history.series;
        CHECK(alone.run.simulation.ending == ENDED_ON_TIME &&
              alone.run.simulation.losses.first_element >= 0);
        CHECK(a->row_count == b->row_count &&
              memcmp(a->values, b->values, sizeof(double) * a->row_count * a->column_count) == 0);
        fixture_free(&alone);
        fixture_free(&together[i]);
    }
    shared.backend->close(shared.batch);
    single.backend->close(single.batch);
}

int main(int argc, char **argv)
{
    target = argv[argc - 1];
    RUN(unlike_jobs_share_a_batch);
    return check_summary();
}
