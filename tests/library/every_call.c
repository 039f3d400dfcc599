// Uses the library as a program would, in the locale of its environment. It leaves folders that
// test_library.py reads.
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "../../src/cupcone.h"
#include "../check.h"

static const char BAR[] =
    "analysis: {geometry: axisymmetric, duration: 0.05 ms, kinematics: small}\n"
    "mesh: {specimen: cylinder, diameter: 2.5, height: 1, element_size: 0.5}\n"
    "materials:\n"
    "  steel: {density: 7.8 kg/m^3, young_modulus: 200.5 GPa, poisson_ratio: 0.3,\n"
    "    hardening: {law: linear, yield_stress: 300.5},\n"
    "    fracture: {criterion: cockcroft_latham, work: 50.5}}\n"
    "boundaries: {top: {displacement: {y: 0.025}}, bottom: {fixed: [y]}}\n"
    "output: {frames: 1, rows: 20}\n";
static const double FORCE = 300.5 * 3.14159265358979 * 1.25 * 1.25;

static CupconeError error;
static char own_form[16];
static int callbacks;

static void require(CupconeStatus status)
{
    if (status != CUPCONE_OK) {
        puts(error.message);
        exit(1);
    }
}

static bool is_own_locale(void)
{
    char now[16];
    (void)snprintf(now, sizeof now, "%.1f", 0.5);
    return strcmp(now, own_form) == 0;
}

static bool has_and_free(char *text, const char *part)
{
    bool has = text && strstr(text, part);
    free(text);
    return has;
}

static void read_everything(CupconeSimulation *run)
{
    CupconeArray array;
    bool indicated = false;
    char **names = cupcone_field_names(run);
    for (char **name = names; *name; name++) {
        require(cupcone_field(run, *name, &array, &error));
        if (strcmp(*name, "fracture_indicator") == 0)
            indicated =
                CHECK_RELATIVE(array.values[0], 300.5 * (0.025 - 300.5 / 200.5e3) / 50.5, 1e-3);
        free(array.values);
    }
    free(names);
    CHECK(indicated && cupcone_field(run, "stress_yz", &array, &error) == CUPCONE_BAD_INPUT);
    names = cupcone_history_names(run);
    CHECK(strcmp(names[0], "time") == 0 && strcmp(names[4], "top.force_y") == 0);
    for (char **name = names; *name; name++) {
        require(cupcone_history(run, *name, &array, &error));
        CHECK(array.count == 21 &&
              (name != names + 4 || fabs(array.values[19] / FORCE - 1) < 1e-3));
        free(array.values);
    }
    free(names);
}

static void simulate(const CupconeCase *input)
{
    CupconeSimulation *run = NULL;
    char *text = NULL;
    require(cupcone_check(input, &text, &error));
    CHECK(has_and_free(text, "\"measure\": 1.2"));
    require(cupcone_stored_summary(input, "bar.out", &text, &error));
    CHECK(!text);
    require(cupcone_open(input,
                         &(CupconeOptions){.directory = "bar.out", .checkpoint_seconds = 0.05},
                         &run, &error));
    char **warnings = cupcone_warnings(run);
    CHECK(strstr(warnings[0], "is 1.6e+05 m/s") && !warnings[1]);
    free(warnings);
    CHECK(has_and_free(cupcone_describe(run), "\"resumed\": false"));
    while (!cupcone_ended(run))
        require(cupcone_advance(run, &error));
    read_everything(run);
    cupcone_close(run);
    require(cupcone_stored_summary(input, "bar.out", &text, &error));
    CHECK(has_and_free(text, "\"peak_force\": 147"));
}

static void drive_point(const CupconeCase *input)
{
    CupconeTable table;
    require(cupcone_point(input, false, &table, &error));
    CHECK(table.rows == 1001 && strcmp(table.names[1], "stress") == 0 &&
          !table.names[table.columns]);
    CHECK_RELATIVE(table.values[1000 * table.columns + 1], 300.5, 1e-6);
    cupcone_table_free(&table);
}

static void job_ended(void *context, int job, const char *failure, double progress)
{
    CHECK(!context && job < 3 && !failure && progress > 0 && is_own_locale());
    callbacks++;
}

static void trial_ended(void *context, int trials, double least_error)
{
    CHECK(!context && trials > 0 && least_error >= 0 && is_own_locale());
    callbacks++;
}

static void run_batches(CupconeCase *input)
{
    const char *variation = "materials.steel.hardening.yield_stress=200.5:400.5:3";
    CupconeCounts counts;
    char *text = NULL;
    require(cupcone_case_set(input, "materials.steel.density=7.8e-9", &error));
    require(cupcone_sweep(input, &(CupconeSweep){&variation, 1, .job_ended = job_ended},
                          &(CupconeOptions){.directory = "sweep.out", .threads = 2}, &counts,
                          &error));
    CHECK(counts.done == 3 && callbacks == 3);
    require(cupcone_case_set(
        input,
        "calibrate={data: [{points: [[0.01, 1718.06], [0.02, 1718.06]]}], parameters: "
        "{materials.steel.hardening.yield_stress: [200.5, 400.5]}}",
        &error));
    require(cupcone_calibrate(input, &(CupconeCalibration){.trial_ended = trial_ended},
                              &(CupconeOptions){.directory = "fit.out", .threads = 2}, &text,
                              &error));
    CHECK(has_and_free(text, "\"status\": \"done\"") && callbacks > 6);
    require(cupcone_sweep_results(&(CupconeSweep){&variation, 1}, "sweep.out", &text, &error));
    CHECK(has_and_free(text, "\"peak_force\""));
    require(cupcone_case_set(input,
                             "optimise={minimise: peak_force, parameters: "
                             "{materials.steel.hardening.yield_stress: [200.5, 400.5]}}",
                             &error));
    require(
        cupcone_optimise(input, NULL, &(CupconeOptions){.directory = "best.out"}, &text, &error));
    CHECK(has_and_free(text, "yield_stress\": 200.5"));
    require(cupcone_verify(input, &(CupconeVerification){.meshes = 2},
                           &(CupconeOptions){.directory = "verified.out"}, &text, &error));
    CHECK(has_and_free(text, "\"extrapolated\""));
}

int main(void)
{
    CupconeCase *input = NULL;
    CHECK(setlocale(LC_ALL, "") != NULL);
    (void)snprintf(own_form, sizeof own_form, "%.1f", 0.5);
    puts(own_form);
    require(cupcone_backend("cpu", &error));
    CHECK(cupcone_backend("abacus", &error) == CUPCONE_BAD_INPUT);
    CHECK(strcmp(cupcone_templates()->name, "calibration") == 0 &&
          cupcone_is_mesh_path("GRID.INP"));
    require(cupcone_case_parse("bar", BAR, &input, &error));
    simulate(input);
    drive_point(input);
    run_batches(input);
    cupcone_case_free(input);
    CHECK(is_own_locale());
    return check_summary();
}
