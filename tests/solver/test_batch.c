// A job gives the same bits in any batch.
#include "../fixture.h"

static const char *target;

static const char *const VARIANTS[][5] = {
    {NULL},
    {"materials.m.nonlocal.length=3", "materials.m.failure.critical=0.2", "mesh.element_size=1"},
    {"materials.m.nonlocal=null", "analysis.duration=5e-5"},
    {"analysis.geometry=solid", "mesh.element_size=1.6", "analysis.duration=3e-5",
     "materials.m.failure.critical=0.2"},
};
enum { JOBS = COUNT_OF(VARIANTS) };

static void run_together(Fixture *fixtures, int first, int count, BackendHandle handle)
{
    Simulation *simulations[JOBS];
    for (int i = 0; i < count; i++) {
        fixture_build(&fixtures[i], BREAKING_BAR, VARIANTS[first + i]);
        handle.slot = count - 1 - i;
        fixture_start(&fixtures[i], handle);
        simulations[i] = &fixtures[i].simulation;
    }
    Error error;
    for (int i = 0; i < count; i++)
        while (simulations[i]->ending == RUNNING)
            require(simulations_advance(simulations, count, &error), &error);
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
        const Series *a = &alone.simulation.history.series;
        const Series *b = &together[i].simulation.history.series;
        CHECK(alone.simulation.ending == ENDED_ON_TIME &&
              alone.simulation.deletion.losses.failed > 0);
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
