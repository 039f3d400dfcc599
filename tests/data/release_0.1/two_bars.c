// Pulls two bars at once, each on a thread of its own, and then sweeps the yield stress.
#include <cupcone.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static const char BAR[] = "analysis: {geometry: axisymmetric, kinematics: small}\n"
                          "mesh: {specimen: round_bar, length: 20, diameter: 4, element_size: 1}\n"
                          "materials:\n"
                          "  steel:\n"
                          "    density: 7800 kg/m^3\n"
                          "    young_modulus: 200 GPa\n"
                          "    poisson_ratio: 0.3\n"
                          "    hardening: {law: linear, yield_stress: 300, slope: 1000}\n"
                          "boundaries: {top: {displacement: {y: 0.2}}}\n"
                          "output: {frames: 0}\n";

typedef struct {
    const char *setting;
    double force, stress;
} Pull;

static void require(CupconeStatus status, const CupconeError *error)
{
    if (status != CUPCONE_OK) {
        (void)fprintf(stderr, "%s\n", error->message);
        exit((int)status);
    }
}

static double take_last(CupconeArray array)
{
    double last = array.values[array.count - 1];
    free(array.values);
    return last;
}

static void *pull_bar(void *argument)
{
    Pull *pull = argument;
    CupconeError error;
    CupconeCase *input = NULL;
    CupconeSimulation *run = NULL;
    require(cupcone_case_parse("bar", BAR, &input, &error), &error);
    require(cupcone_case_set(input, pull->setting, &error), &error);
    require(cupcone_open(input, &(CupconeOptions){.threads = 1}, &run, &error), &error);
    while (!cupcone_ended(run))
        require(cupcone_advance(run, &error), &error);

    CupconeArray array;
    require(cupcone_history(run, "top.force_y", &array, &error), &error);
    pull->force = take_last(array);
    require(cupcone_field(run, "mises", &array, &error), &error);
    pull->stress = take_last(array);
    cupcone_close(run);
    cupcone_case_free(input);
    return NULL;
}

static int sweep_bars(void)
{
    const char *variation = "materials.steel.hardening.yield_stress=200:400:3";
    const CupconeOptions options = {.directory = "bars.out", .force = true};
    CupconeError error;
    CupconeCase *input = NULL;
    CupconeCounts counts;
    require(cupcone_case_parse("bar", BAR, &input, &error), &error);
    require(cupcone_sweep(input, &(CupconeSweep){&variation, 1}, &options, &counts, &error),
            &error);
    cupcone_case_free(input);
    return counts.done;
}

int main(void)
{
    Pull pulls[2] = {{"mesh.diameter=4"}, {"materials.steel.hardening.yield_stress=500"}};
    pthread_t threads[2];
    for (int k = 0; k < 2; k++)
        if (pthread_create(&threads[k], NULL, pull_bar, &pulls[k]) != 0)
            return 1;
    for (int k = 0; k < 2; k++) {
        pthread_join(threads[k], NULL);
        printf("%.1f N, %.2f MPa\n", pulls[k].force, pulls[k].stress);
    }
    printf("%d jobs in bars.out/results.csv\n", sweep_bars());
    return 0;
}
