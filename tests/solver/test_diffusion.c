// The nonlocal field against the solutions of phi - l^2 laplacian(phi) = D, and the profiles of
// phase-field cracks.
#include "../../host/mesh/geometry.h"
#include "../fixture.h"

static BackendHandle handle;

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

static void set_source(const Problem *problem, const Model *model, const Job *job)
{
    for (int element = 0; element < model->mesh.element_count; element++) {
        double centre[3];
        element_centre(&model->mesh, element, centre);
        int own = model->ordering.job_element[element];
        set_element_value(job, own, DAMAGE, problem->source(centre[0]));
        if (problem->deleted_from > 0 && centre[0] > problem->deleted_from)
            set_element_value(job, own, LIFE_CYCLE, ELEMENT_DELETED);
    }
    for (size_t k = 0; problem->stretch > 0 && k < nodal_total(job, job->node_count); k++)
        job->position[k] *= problem->stretch;
}

static void solve_once(Fixture *fixture)
{
    fixture_start(fixture, handle);
    Clock *clock = &fixture->run.simulation.clock;
    clock->pause_step = 1;
    Reason why;
    CHECK(handle.backend->advance(handle.batch, &why) &&
          handle.backend->fetch(handle.batch, 0, ARRAY_diffused, &why));
    CHECK(clock->solves == 1 && clock->fault == FAULT_NONE);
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
    const Model *model = build_block(&fixture, problem->geometry, problem->grid, material,
                                     "analysis.diffusion.tolerance=1e-4")
                             ->model;
    const Job *job = &fixture.run.simulation.job;
    set_source(problem, model, job);
    solve_once(&fixture);
    double span = problem->deleted_from > 0 ? problem->deleted_from : problem->grid.size[0];
    for (int node = 0; node < model->mesh.node_count; node++) {
        double x = model->mesh.coordinates[node][0];
        if (x <= span)
            CHECK_NEAR(field_values(job, FIELD_NONLOCAL_DAMAGE)[model->ordering.job_node[node]],
                       problem->solution(x, problem->length, span), problem->tolerance);
    }
    double sweeps = (double)fixture.run.simulation.clock.sweeps;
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

// Breaks the first element of a strip. Returns the worst error in the profile beyond it.
static double crack_profile_error(bool at1, int per_length)
{
    char material[200];
    (void)snprintf(material, sizeof material,
                   "materials.m.phase_field={functional: %s, toughness: 1, length: 1}",
                   at1 ? "at1" : "at2");
    const Grid grid = {{10 * per_length, 1}, {10, 1.0 / per_length}, 0};
    Fixture fixture;
    const Model *model =
        build_block(&fixture, PLANE_STRAIN, grid, material, "analysis.diffusion.tolerance=1e-6")
            ->model;
    const Job *job = &fixture.run.simulation.job;
    set_element_value(job, model->ordering.job_element[0], PLASTIC_ENERGY, 1e9);
    solve_once(&fixture);
    double worst = 0;
    for (int node = 0; node < model->mesh.node_count; node++) {
        double x = fmax(model->mesh.coordinates[node][0] - grid.size[1], 0);
        double d = field_values(job, FIELD_PHASE_FIELD)[model->ordering.job_node[node]];
        worst =
            fmax(worst, fabs(d - (at1 ? square(fmax(1 - x / 2, 0))
                                      : cosh(10 - grid.size[1] - x) / cosh(10 - grid.size[1]))));
        CHECK(d >= 0 && d <= 1 && (!at1 || x < 2.5 || d == 0));
    }
    fixture_free(&fixture);
    return worst;
}

// AT1's parabola is exact at the nodes; AT2's exponential converges at second order.
static void crack_profiles_converge(void)
{
    for (int per_length = 2; per_length <= 32; per_length *= 4) {
        CHECK_NEAR(crack_profile_error(true, per_length), 0, 1e-5);
        CHECK_NEAR(crack_profile_error(false, per_length), 0, 0.02 / square(per_length));
    }
}

int main(int argc, char **argv)
{
    handle = open_target(argv[argc - 1], 1);
    RUN(step_profile_at_two_and_thirty_elements_per_length);
    RUN(radial_profile_on_a_distorted_mesh);
    RUN(deleted_elements_pass_no_flux);
    RUN(crack_profiles_converge);
    RUN(current_configuration_measures_the_deformed_mesh);
    handle.backend->close(handle.batch);
    return check_summary();
}
