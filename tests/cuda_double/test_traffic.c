// What the CUDA back end asks of the device, as the test double counts it.
#include "../fixture.h"
#include "double.h"

// The counts over four host syncs of a bar with local damage. Its rows are a step in ten.
static DeviceCounts count_four_syncs(GpuPath path)
{
    BackendHandle handle = open_path("double", 1, path);
    Fixture fixture;
    fixture_build(
        &fixture, BREAKING_BAR,
        PATH("materials.m.nonlocal=null", "materials.m.failure=null", "output.crack_start=false"));
    fixture_start(&fixture, handle);
    DeviceCounts before = double_counts();
    for (int sync = 0; sync < 4; sync++)
        fixture_advance(&fixture);
    DeviceCounts after = double_counts();
    CHECK(fixture.run.simulation.clock.step == 4L * SYNC_STEPS);
    fixture_free(&fixture);
    handle.backend->close(handle.batch);
    return (DeviceCounts){after.launches - before.launches,
                          after.synchronisations - before.synchronisations,
                          after.bytes_copied - before.bytes_copied};
}

static void steps_need_no_visit_from_the_host(void)
{
    DeviceCounts resident = count_four_syncs(PATH_RESIDENT);
    CHECK(resident.launches == 4 && resident.synchronisations == 4);
    CHECK(resident.bytes_copied <= 4L * 2048);
    DeviceCounts grid = count_four_syncs(PATH_GRID);
    CHECK(grid.launches <= 3L * 4 * SYNC_STEPS && grid.synchronisations <= 4L * 4);
}

static long launches_between_syncs(int jobs, GpuPath path)
{
    BackendHandle handle = open_path("double", jobs, path);
    Fixture *fixtures = calloc((size_t)jobs, sizeof *fixtures);
    Run *runs[64];
    for (handle.slot = 0; handle.slot < jobs; handle.slot++) {
        char radius[40];
        (void)snprintf(radius, sizeof radius, "mesh.notch_radius=%g", 2 + 0.05 * handle.slot);
        fixture_build(&fixtures[handle.slot], BREAKING_BAR,
                      PATH("materials.m.nonlocal=null", radius));
        fixture_start(&fixtures[handle.slot], handle);
        runs[handle.slot] = &fixtures[handle.slot].run;
    }
    Error error;
    long before = double_counts().launches;
    require(runs_advance(runs, jobs, &error), &error);
    long launches = double_counts().launches - before;
    for (int k = 0; k < jobs; k++) {
        CHECK(runs[k]->simulation.clock.step == SYNC_STEPS);
        fixture_free(&fixtures[k]);
    }
    handle.backend->close(handle.batch);
    free(fixtures);
    return launches;
}

static void sixty_four_jobs_take_the_launches_of_one(void)
{
    CHECK(launches_between_syncs(64, PATH_BY_SIZE) == 1);
    // On a grid the jobs' rows, and so their extra launches, fall on different steps.
    CHECK(launches_between_syncs(8, PATH_GRID) <
          1.2 * (double)launches_between_syncs(1, PATH_GRID));
}

static void diffusion_and_deletion_add_few_synchronisations(void)
{
    BackendHandle handle = open_target("double", 1);
    Fixture fixture;
    fixture_build(&fixture, BREAKING_BAR, PATH("analysis.duration=4e-4"));
    fixture_start(&fixture, handle);
    long before = double_counts().synchronisations;
    while (fixture.run.simulation.ending == RUNNING)
        fixture_advance(&fixture);
    CHECK(fixture.run.simulation.losses.failed > 0 && fixture.run.simulation.clock.solves > 100);
    CHECK(double_counts().synchronisations - before < fixture.run.simulation.clock.step / 32);
    fixture_free(&fixture);
    handle.backend->close(handle.batch);
}

// Allocating or freeing would stall every job on the GPU.
static void a_crack_grows_within_its_headroom(void)
{
    BackendHandle handle = open_target("double", 1);
    Fixture fixture;
    fixture_build(
        &fixture, BREAKING_BAR,
        PATH("mesh.element_size=0.5", "analysis.duration=4e-5", "materials.m.nonlocal=null",
             "materials.m.failure={critical: 0.3, action: crack, cohesive: {toughness: 20}}"));
    fixture_start(&fixture, handle);
    long before = double_counts().allocations;
    while (fixture.run.simulation.ending == RUNNING)
        fixture_advance(&fixture);
    CHECK(fixture.run.simulation.remaps >= 5 && double_counts().allocations == before);
    fixture_free(&fixture);
    handle.backend->close(handle.batch);
}

// The double cannot see a kernel read host memory, so that memory is spoilt instead.
static void kernels_read_nothing_of_the_host(void)
{
    double work[2];
    for (int spoil = 0; spoil < 2; spoil++) {
        BackendHandle handle = open_target("double", 1);
        Fixture fixture;
        Job *job = &fixture_build(&fixture, BREAKING_BAR, NULL)->job;
        fixture_start(&fixture, handle);
        for (JobArray array = 0; spoil && array < ARRAY_COUNT; array++)
            if (array_role(array) != ROLE_SCRATCH && array_data(job, array))
                memset(array_data(job, array), 0xFF, array_bytes(job, array));
        Reason why;
        fixture.run.simulation.clock.pause_step = 400;
        CHECK(handle.backend->advance(handle.batch, &why));
        work[spoil] = job->rows[row_width(job) * (fixture.run.simulation.clock.row_count - 1) +
                                ROW_SUMS + PLASTIC_WORK];
        fixture_free(&fixture);
        handle.backend->close(handle.batch);
    }
    CHECK(work[0] > 0 && work[0] == work[1]);
}

static void each_failed_allocation_is_reported_and_leaks_nothing(void)
{
    bool loaded = false;
    for (long allowed = 0; !loaded && CHECK(allowed < 100); allowed++) {
        Fixture fixture;
        fixture_build(&fixture, BREAKING_BAR, NULL);
        BackendHandle handle = {cuda_backend(), NULL, 0};
        Reason why;
        Error error;
        double_limit_allocations(allowed);
        bool opened = handle.backend->open(&(BatchOptions){1, 0, NULL}, &handle.batch, &why);
        loaded = opened && run_start(&fixture.run, handle, &error);
        CHECK(loaded || strstr(opened ? error.text : why.text, "out of memory"));
        fixture_free(&fixture);
        if (opened)
            handle.backend->close(handle.batch);
        CHECK(double_counts().live_allocations == 0);
    }
    double_limit_allocations(-1);
}

int main(void)
{
    RUN(steps_need_no_visit_from_the_host);
    RUN(sixty_four_jobs_take_the_launches_of_one);
    RUN(diffusion_and_deletion_add_few_synchronisations);
    RUN(a_crack_grows_within_its_headroom);
    RUN(kernels_read_nothing_of_the_host);
    RUN(each_failed_allocation_is_reported_and_leaks_nothing);
    return check_summary();
}
