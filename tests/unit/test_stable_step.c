// The estimate of the stable step against the true largest eigenvalue, and the lumped masses.
#include "../../host/mesh/geometry.h"
#include "../../kernels/cpu/elastic_operator.h"
#include "../../kernels/job/clock.h"
#include "../fixture.h"

// By power iteration on M^-1 K.
static double critical_step(const Job *job)
{
    size_t size = nodal_total(job, job->node_count);
    double *mode = calloc(2 * size, sizeof *mode);
    double *force = mode + size;
    ElasticOperator stiffness;
    CHECK(elastic_operator_open(&stiffness, job));
    uint64_t seed = 3;
    for (size_t k = 0; k < size; k++)
        mode[k] = job->inverse_mass[k] > 0 ? random_signed(&seed) : 0;
    double eigenvalue = 0;
    for (int iteration = 0; iteration < 600; iteration++) {
        elastic_operator_apply(&stiffness, mode, force, NULL);
        double work = 0;
        double inertia = 0;
        for (size_t k = 0; k < size; k++) {
            work += mode[k] * force[k];
            inertia += job->inverse_mass[k] > 0 ? square(mode[k]) / job->inverse_mass[k] : 0;
        }
        eigenvalue = work / inertia;
        for (size_t k = 0; k < size; k++)
            mode[k] = force[k] * job->inverse_mass[k] / eigenvalue;
    }
    elastic_operator_close(&stiffness);
    free(mode);
    return 2 / sqrt(eigenvalue);
}

static void estimate_is_safe_and_not_wasteful(void)
{
    static const Grid GRIDS[] = {{{1, 1, 1}, {1, 1, 1}, 0},
                                 {{4, 4, 3}, {1, 1, 1}, 0},
                                 {{4, 4, 3}, {1, 1, 1}, 0.35},
                                 {{4, 3, 2}, {1, 20, 1}, 0.3},
                                 {{3, 4, 2}, {20, 1, 20}, 0.3}};
    static const char *const RATIOS[] = {
        "materials.m.poisson_ratio=-0.5", "materials.m.poisson_ratio=0",
        "materials.m.poisson_ratio=0.3", "materials.m.poisson_ratio=0.499"};
    for (int geometry = 0; geometry <= SOLID; geometry++) {
        for (int k = 0; k < COUNT_OF(GRIDS) * COUNT_OF(RATIOS); k++) {
            Fixture fixture;
            const Model *model = build_block(&fixture, geometry, GRIDS[k / COUNT_OF(RATIOS)],
                                             RATIOS[k % COUNT_OF(RATIOS)], NULL)
                                     ->model;
            double ratio = model->stable_step[model->limiting_element] /
                           critical_step(&fixture.run.simulation.job);
            CHECK(ratio < STEP_SAFETY);
            CHECK(ratio > 0.3);
            fixture_free(&fixture);
        }
    }
}

static void nodal_masses_sum_to_density_times_volume(void)
{
    const Grid grid = {{4, 3, 3}, {2, 3, 5}, 0.3};
    for (int geometry = 0; geometry <= SOLID; geometry++) {
        Fixture fixture;
        const Model *model = build_block(&fixture, geometry, grid, NULL, NULL)->model;
        double volume = geometry == AXISYMMETRIC ? PI * 4 * 3 : geometry == SOLID ? 30 : 6;
        double mass = 0;
        for (int node = 0; node < model->job.node_count; node++)
            mass += model->node_mass[node];
        CHECK_RELATIVE(mass, 1e-3 * volume, 1e-12);
        CHECK_RELATIVE(mesh_measure(&model->mesh), geometry == SOLID ? 30 : 6, 1e-12);
        fixture_free(&fixture);
    }
}

int main(void)
{
    RUN(estimate_is_safe_and_not_wasteful);
    RUN(nodal_masses_sum_to_density_times_volume);
    return check_summary();
}
