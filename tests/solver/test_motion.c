// Elements under motions that are imposed on every node, a step at a time.
#include "../../host/state/quantities.h"
#include "../../kernels/job/clock.h"
#include "../fixture.h"

static BackendHandle handle;
static const Grid DISTORTED = {{3, 3, 3}, {1, 2, 1.5}, 0.35};

// Moves each node to F X in one step, whatever its mass.
static void deform(Fixture *fixture, const double f[3][3])
{
    Job *job = &fixture->run.simulation.job;
    Clock *clock = &fixture->run.simulation.clock;
    Reason why;
    CHECK(handle.backend->fetch(handle.batch, 0, ARRAY_position, &why));
    clock->dt = 1e-6;
    for (size_t at = 0; at < nodal_total(job, job->node_count); at += node_stride(job)) {
        for (int i = 0; i < job_dimension(job); i++) {
            double goal = 0;
            for (int j = 0; j < job_dimension(job); j++)
                goal += f[i][j] * job->reference[at + j];
            job->velocity[at + i] = (goal - job->position[at + i]) / clock->dt;
        }
    }
    CHECK(handle.backend->send(handle.batch, 0, ARRAY_velocity, &why));
    clock->pause_step = clock->step + 1;
    clock->phase = PHASE_STEP;
    clock->row_count = 0;
    CHECK(handle.backend->advance(handle.batch, &why) && clock->fault == FAULT_NONE);
}

static void check_stress(Fixture *fixture, const double wanted[6], double tolerance)
{
    const Model *model = fixture->run.simulation.model;
    const Job *job = &fixture->run.simulation.job;
    Error error;
    require(simulation_fetch(&fixture->run.simulation, &error), &error);
    for (int element = 0; element < model->mesh.element_count; element++) {
        int own = model->ordering.job_element[element];
        const double *hourglass = element_variable(job, own, HOURGLASS);
        double values[OUT_COUNT];
        element_quantities(job, own, values);
        for (int k = 0; k < 6; k++)
            CHECK_NEAR(values[OUT_STRESS + k], wanted[k], tolerance);
        for (int k = 0; k < variable_components(HOURGLASS, job->parts); k++)
            CHECK_NEAR(hourglass[column(k)], 0, 1e-9);
    }
}

// Hooke's law for E = 1000 and nu = 0.3.
static void hooke(const double strain[6], double scale, double stress[6])
{
    for (int k = 0; k < 6; k++)
        stress[k] = scale * (1000 / 1.3 * strain[k] +
                             (k < 3 ? 300 / (1.3 * 0.4) * (strain[0] + strain[1] + strain[2]) : 0));
}

static bool is_inner(const Job *job, size_t at)
{
    bool inner = true;
    for (int i = 0; i < job_dimension(job); i++)
        inner = inner && job->reference[at + i] > 0 && job->reference[at + i] < DISTORTED.size[i];
    return inner;
}

// A linear motion gives each element the same stress, and leaves no force on an inner node, which
// therefore keeps its velocity.
static void patch_test_on_distorted_elements(void)
{
    for (int geometry = 0; geometry <= SOLID; geometry++) {
        double xy = geometry == AXISYMMETRIC ? 0 : 1e-3;
        double z = geometry == SOLID ? 1e-3 : 0;
        const double f[3][3] = {{1.002, 3 * xy, z}, {xy, 0.999, 0}, {z, 6 * z, 1 + z}};
        double strain[6] = {0.002, -0.001, geometry == AXISYMMETRIC ? 0.002 : z, 2 * xy, 3 * z, z};
        Fixture fixture;
        const Job *job =
            &build_block(&fixture, geometry, DISTORTED, "analysis.kinematics=small", NULL)->job;
        fixture_start(&fixture, handle);
        deform(&fixture, f);
        double stress[6];
        hooke(strain, 1, stress);
        check_stress(&fixture, stress, 1e-9);
        // The step that follows starts from rest, so that viscosity adds nothing.
        deform(&fixture, f);
        Reason why;
        CHECK(handle.backend->fetch(handle.batch, 0, ARRAY_velocity, &why));
        double inner = 0;
        double outer = 0;
        for (size_t at = 0; at < nodal_total(job, job->node_count); at += node_stride(job))
            *(is_inner(job, at) ? &inner : &outer) +=
                fabs(job->velocity[at]) + fabs(job->velocity[at + 1]);
        CHECK(outer > 0 && inner < 1e-7 * outer);
        fixture_free(&fixture);
    }
}

// Rodrigues' formula, times the stretch diag(s, 1, 1).
static void turned_stretch(const double axis[3], double angle, double stretch, double f[3][3])
{
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            double skew = i == j ? 0 : (j == (i + 1) % 3 ? -1 : 1) * axis[3 - i - j];
            f[i][j] =
                ((i == j) * cos(angle) + (1 - cos(angle)) * axis[i] * axis[j] + sin(angle) * skew) *
                (j == 0 ? stretch : 1);
        }
    }
}

// Small steps take the series, and large ones the exact functions.
static void stress_turns_with_a_large_rigid_rotation(void)
{
    static const int STEPS[] = {12, 700};
    for (int k = 0; k < 4; k++) {
        int geometry = k < 2 ? PLANE_STRAIN : SOLID;
        const double *axis =
            k < 2 ? (const double[3]){0, 0, 1} : (const double[3]){1.0 / 3, 2.0 / 3, 2.0 / 3};
        Fixture fixture;
        double f[3][3];
        build_block(&fixture, geometry, DISTORTED, NULL, NULL);
        fixture_start(&fixture, handle);
        for (int step = -9; step <= STEPS[k % 2]; step++) {
            turned_stretch(axis, step > 0 ? 2.5 * step / STEPS[k % 2] : 0,
                           1.01 + 0.001 * fmin(step, 0), f);
            deform(&fixture, (const double(*)[3])f);
        }
        turned_stretch(axis, 2.5, 1, f);
        double strain[6];
        double stress[6];
        for (int i = 0; i < 3; i++) {
            strain[i] = log(1.01) * f[i][0] * f[i][0];
            strain[3 + i] = log(1.01) * f[i][0] * f[(i + 1) % 3][0];
        }
        hooke(strain, 1 / 1.01, stress);
        // The series lags each step's turn by under half of its cube; the stresses are near 13.
        check_stress(&fixture, stress, k % 2 ? 13 * 2.5 * square(2.5 / STEPS[1]) : 13 * 1e-5);
        fixture_free(&fixture);
    }
}

int main(int argc, char **argv)
{
    handle = open_target(argv[argc - 1], 1);
    RUN(patch_test_on_distorted_elements);
    RUN(stress_turns_with_a_large_rigid_rotation);
    handle.backend->close(handle.batch);
    return check_summary();
}
