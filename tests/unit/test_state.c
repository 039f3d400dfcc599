// The state table and the stage list, as declared.
#include "../fixture.h"

static int width_of(const char *material, const char *geometry)
{
    Fixture fixture;
    const Job *job = &fixture_build(&fixture, BREAKING_BAR,
                                    PATH("materials.m.lemaitre=null", "materials.m.nonlocal=null",
                                         "materials.m.failure=null", material, geometry))
                          ->job;
    int width = job->materials->layout.width;
    CHECK(job->record_total == (size_t)width * (size_t)job->element_count);
    fixture_free(&fixture);
    return width;
}

// Four scalars, the strain and the hourglass forces are common to all.
static void a_material_stores_only_what_it_uses(void)
{
    CHECK(width_of("materials.m.hardening=null", NULL) == 4 + 4 + 2);
    CHECK(width_of("materials.m.hardening=null", "analysis.geometry=solid") == 4 + 6 + 12);
    CHECK(width_of("title=plastic", NULL) == 10 + 3);
    CHECK(width_of("materials.m.lemaitre.strength=1", NULL) == 13 + 3);
    CHECK(width_of("materials.m.fracture={criterion: cockcroft_latham, work: 1}", NULL) == 13 + 2);
}

static void no_two_variables_share_a_column(void)
{
    for (int parts = 0; parts < 2 * PART_CUT; parts += 37) {
        RecordLayout layout = record_layout(parts);
        int owners[MAX_RECORD_WIDTH] = {0};
        for (int variable = 0; variable < VARIABLE_COUNT; variable++)
            for (int k = 0;
                 layout.offset[variable] != NOT_STORED && k < variable_components(variable, parts);
                 k++)
                owners[layout.offset[variable] / TILE + k]++;
        for (int k = 0; k < MAX_RECORD_WIDTH; k++)
            CHECK(owners[k] == (k < layout.width));
    }
}

// The back ends rely on these.
static void each_phase_ends_with_the_clock_and_all_that_is_needed_is_made(void)
{
    int changed = 0;
    int needed = 0;
    for (int stage = 0; stage < STAGE_COUNT; stage++) {
        StageRule rule = stage_rule(stage, IF_LOADS | IF_COUPLED);
        int next = stage_rule(stage + 1, ALWAYS).phase;
        CHECK(next == rule.phase ||
              (next == rule.phase + 1 && rule.items == ITEMS_CLOCK && rule.when == ALWAYS));
        CHECK(!(rule.needs & WORKERS_MAXIMA) || rule.items == ITEMS_CLOCK);
        changed |= rule.changes;
        needed |= rule.needs;
    }
    CHECK(needed == changed);
}

// The CPU back end works in the host's own arrays, so a write to the model would show here.
static void a_run_leaves_its_model_as_it_was(void)
{
    BackendHandle handle = open_target("baseline", 1);
    Fixture fixture;
    const Simulation *simulation =
        fixture_build(&fixture, BREAKING_BAR,
                      PATH("contact.wall={shape: plane, point: [9.1, 0], normal: [-1, 0]}"));
    Error error;
    Model *twin = model_build(&simulation->domain, &error);
    require(twin, &error);
    fixture_start(&fixture, handle);
    while (is_running(&fixture.run))
        fixture_advance(&fixture);
    CHECK(simulation->losses.failed > 0);
    for (JobArray array = 0; array < ARRAY_COUNT; array++)
        if (array != ARRAY_materials && array_data(&twin->job, array))
            CHECK(memcmp(array_data(&twin->job, array), array_data(&simulation->model->job, array),
                         array_bytes(&twin->job, array)) == 0);
    model_free(twin);
    fixture_free(&fixture);
    handle.backend->close(handle.batch);
}

int main(void)
{
    RUN(a_material_stores_only_what_it_uses);
    RUN(no_two_variables_share_a_column);
    RUN(each_phase_ends_with_the_clock_and_all_that_is_needed_is_made);
    RUN(a_run_leaves_its_model_as_it_was);
    return check_summary();
}
