// The nonlocal field against the solutions of phi - l^2 laplacian(phi) = D.
#include "../../host/mesh/geometry.h"
#include "../fixture.h"

static Seat seat;

typedef struct {
    int geometry;
    Grid grid;
    double length;
    double (*source)(double x);
    double (*solution)(double x, double length, double span);
    double tolerance;
    double deleted_from; // elements beyond this x are deleted
    double stretch;      // of the current mesh, on which the operator is then built
} Problem;

static double step_at_five(double x)
{
    return x < 5 ? 0.8 : 0;
}

// With no flux at either end.
static double smoothed_step(double x, double length, double span)
{
    if (x < 5)
        return 0.8 * (1 - sinh((span - 5) / length) * cosh(x / length) / sinh(span / length));
    return 0.8 * sinh(5 / length) * cosh((span - x) / length) / sinh(span / length);
}

// J0 has no slope at its second extremum, which lies on the rim.
#define WAVE_NUMBER 0.38317059702075123

static double bessel(double r)
{
    return 0.4 + 0.3 * j0(WAVE_NUMBER * r);
}

static double smoothed_bessel(double r, double length, double span)
{
    (void)span;
    return 0.4 + 0.3 * j0(WAVE_NUMBER * r) / (1 + square(WAVE_NUMBER * length));
}

static void set_source(const Problem *problem, Model *model)
{
    for (int element = 0; element < model->mesh.element_count; element++) {
        double centre[3];
        element_centre(&model->mesh, element, centre);
        double *record = element_record(&model->job, model->ordering.job_element[element]);
        record[column(DAMAGE)] = problem->source(centre[0]);
        if (problem->deleted_from > 0 && centre[0] > problem->deleted_from)
            record[column(STATUS)] = ELEMENT_DELETED;
    }
    for (size_t k = 0; problem->stretch > 0 && k < nodal_total(&model->job, model->job.node_count);
         k++)
        model->job.position[k] *= problem->stretch;
}

// Returns the count of sweeps.
static double solve(const Problem *problem)
{
    char material[400];
    (void)snprintf(
        material, sizeof material,
        "materials.m={density: 1, young_modulus: 1, poisson_ratio: 0, hardening: {law: linear, "
        "yield_stress: 1}, lemaitre: {strength: 1}, nonlocal: {length: %g, configuration: %s}}",
        problem->length * fmax(problem->stretch, 1),
        problem->stretch > 0 ? "current" : "reference");
    Fixture fixture;
    Model *model = build_block(&fixture, problem->geometry, problem->grid, material,
                               "analysis.diffusion.tolerance=1e-4");
    set_source(problem, model);
    fixture_start(&fixture, seat);
    Clock *clock = &fixture.simulation.clock;
    clock->drift = 1;
    clock->pause_step = 1;
    Reason why;
    CHECK(seat.backend->advance(seat.batch, &why) &&
          seat.backend->fetch(seat.batch, 0, FIELD_field, &why));
    CHECK(clock->solves == 1 && clock->fault == FAULT_NONE);
    double span = problem->deleted_from > 0 ? problem->deleted_from : problem->grid.size[0];
    for (int node = 0; node < model->mesh.node_count; node++) {
        double x = model->mesh.coordinates[node][0];
        if (x <= span)
            CHECK_NEAR(model->job.field[model->ordering.job_node[node]],
                       problem->solution(x, problem->length, span), problem->tolerance);
    }
    double sweeps = (double)clock->sweeps;
    fixture_free(&fixture);
    return sweeps;
}

// Second-order differences miss this profile by about (h/l)^2 / 50 of the step.
static void step_profile_at_two_and_thirty_elements_per_length(void)
{
    for (int geometry = PLANE_STRAIN; geometry <= SOLID; geometry++) {
        const Grid grid = {{100, 2, 2}, {10, 0.2, 0.2}, 0};
        double few = solve(&(Problem){geometry, grid, 0.2, step_at_five, smoothed_step, 5e-3});
        double many = solve(&(Problem){geometry, grid, 3, step_at_five, smoothed_step, 1e-4});
        // Plain Jacobi would need 225 times as many.
        CHECK(many < 1.2 * 15 * few);
    }
}

static void radial_profile_on_a_distorted_mesh(void)
{
    solve(&(Problem){AXISYMMETRIC, {{50, 4}, {10, 0.8}, 0.25}, 2, bessel, smoothed_bessel, 5e-4});
}

static void deleted_elements_pass_no_flux(void)
{
    solve(&(Problem){PLANE_STRAIN,
                     {{100, 1}, {10, 0.1}, 0},
                     2,
                     step_at_five,
                     smoothed_step,
                     2e-4,
                     .deleted_from = 6});
}

static void current_configuration_measures_the_deformed_mesh(void)
{
    solve(&(Problem){PLANE_STRAIN,
                     {{100, 1}, {10, 0.1}, 0},
                     2,
                     step_at_five,
                     smoothed_step,
                     2e-4,
                     .stretch = 2});
}

int main(int argc, char **argv)
{
    seat = open_target(argv[argc - 1], 1);
    RUN(step_profile_at_two_and_thirty_elements_per_length);
    RUN(radial_profile_on_a_distorted_mesh);
    RUN(deleted_elements_pass_no_flux);
    RUN(current_configuration_measures_the_deformed_mesh);
    seat.backend->close(seat.batch);
    return check_summary();
}
