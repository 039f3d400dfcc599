// Times a case's time loop, by stage, and prints JSON.
//
//   bench_steps CASE BACKEND THREADS LEVEL STEPS [PATH=VALUE]...
//
// LEVEL is `best`, `scalar`, or `staged` for the best with a timer around each stage. With STEPS
// above 0 the whole body is set flowing in compression along y, and that many steps are timed.
#include <stdlib.h>
#include <string.h>

#include "../host/mesh/geometry.h"
#include "../kernels/cpu/stages.h"
#include "../kernels/job/record.h"
#include "../src/api/handles.h"

#define STRAIN_A_STEP 3e-4
enum { STEPS_TO_YIELD = 20 };

typedef enum { IN_ELEMENTS, IN_NODES, IN_DIFFUSION, GROUPS } Group;

static const char *wanted_level;
static const VectorLevel *best;
static double seconds[GROUPS];

static void run_timed(int stage, const Job *job, const Clock *clock, int patch,
                      double maxima[MAXIMA])
{
    StageRule rule = stage_rule(stage, ALWAYS);
    bool of_elements = rule.items == ITEMS_ELEMENTS || rule.items == ITEMS_MATERIAL_POINTS;
    double start = wall_seconds();
    stages_for(best, job)->run[stage](job, clock, patch, maxima);
    seconds[rule.phase != PHASE_STEP ? IN_DIFFUSION
            : of_elements            ? IN_ELEMENTS
                                     : IN_NODES] += wall_seconds() - start;
}

#define AS_TIMED(name, ...)                                                                        \
    static void timed_##name(const Job *job, const Clock *clock, int patch, double maxima[MAXIMA]) \
    {                                                                                              \
        run_timed(STAGE_##name, job, clock, patch, maxima);                                        \
    }
EACH_STAGE(AS_TIMED)

// The linker sends the library's calls of vector_level here.
const VectorLevel *real_level(const char *name) __asm__("__real_vector_level");
const VectorLevel *chosen_level(const char *name) __asm__("__wrap_vector_level");
extern const Stages stages_scalar_2d, stages_scalar_3d;

const VectorLevel *chosen_level(const char *name)
{
    static const VectorLevel SCALAR = {"scalar", &stages_scalar_2d, &stages_scalar_3d};
    static Stages timed[2];
    static const VectorLevel STAGED = {"staged", &timed[0], &timed[1]};
    if (name || strcmp(wanted_level, "best") == 0)
        return real_level(name);
    best = real_level(NULL);
    timed[0] = *best->plane;
    timed[1] = *best->solid;
#define AS_REPLACEMENT(name, ...)                                                                  \
    timed[0].run[STAGE_##name] = timed[1].run[STAGE_##name] = timed_##name;
    EACH_STAGE(AS_REPLACEMENT)
    return strcmp(wanted_level, "scalar") == 0 ? &SCALAR : &STAGED;
}

static void require(bool ok, const char *message)
{
    if (!ok) {
        (void)fprintf(stderr, "%s\n", message);
        exit(1);
    }
}

static void set_flowing(Simulation *simulation)
{
    const Model *model = simulation->model;
    const Job *job = &simulation->job;
    double rate = STRAIN_A_STEP / first_stable_step(model);
    Error error;
    for (size_t k = 0; k < nodal_total(job, job->node_count); k++)
        job->velocity[k] = job->inverse_mass[k] > 0
                               ? (k % node_stride(job) == 1 ? -rate : rate / 2) * job->reference[k]
                               : 0;
    // With no inverse mass the top keeps its speed, and sends no unloading wave.
    double top = mesh_bounds(&model->mesh).high[1];
    for (size_t k = 1; k < nodal_total(job, job->node_count); k += node_stride(job))
        job->inverse_mass[k] *= job->reference[k] < top * (1 - 1e-9);
    require(handle_send(&simulation->handle, ARRAYS(ARRAY_velocity, ARRAY_inverse_mass), &error),
            error.text);
}

static void advance_to(CupconeSimulation *run, int64_t step)
{
    Clock *clock = &run->run.simulation.clock;
    CupconeError error;
    while (!cupcone_ended(run) && clock->step < step) {
        clock->pause_step = clock->pause_step < step ? clock->pause_step : step;
        require(cupcone_advance(run, &error) == CUPCONE_OK, error.message);
    }
}

// Those on their yield surface, as a share of all.
static double plastic_share(Simulation *simulation)
{
    const Job *job = &simulation->job;
    Error error;
    require(simulation_fetch(simulation, &error), error.text);
    double count = 0;
    for (int element = 0; element < job->element_count; element++) {
        const Point point = element_point(job, element);
        count += 2 * job->materials->solid.shear_modulus * von_mises_of(point.strain) >
                 0.999 * point.yield_stress;
    }
    return count / simulation->model->mesh.element_count;
}

static int whole_number(const char *word)
{
    return (int)strtol(word, NULL, 10);
}

int main(int count, char **words)
{
    require(count >= 6, "usage: bench_steps CASE BACKEND THREADS LEVEL STEPS [PATH=VALUE]...");
    CupconeError error;
    CupconeCase *input = NULL;
    CupconeSimulation *run = NULL;
    const CupconeOptions options = {.backend = words[2], .threads = whole_number(words[3])};
    int steps = whole_number(words[5]);
    wanted_level = words[4];
    require(cupcone_case_read(words[1], &input, &error) == CUPCONE_OK, error.message);
    for (int k = 6; k < count; k++)
        require(cupcone_case_set(input, words[k], &error) == CUPCONE_OK, error.message);
    require(cupcone_open(input, &options, &run, &error) == CUPCONE_OK, error.message);

    Simulation *simulation = &run->run.simulation;
    if (steps > 0) {
        set_flowing(simulation);
        advance_to(run, STEPS_TO_YIELD);
    }
    const Effort before = simulation->effort;
    memset(seconds, 0, sizeof seconds);
    advance_to(run, steps > 0 ? STEPS_TO_YIELD + steps : INT64_MAX);
    double total = simulation->effort.seconds - before.seconds;
    printf("{\"elements\": %d, \"steps\": %lld, \"seconds\": %g, \"ns\": %g, \"plastic\": %g, "
           "\"solves\": %lld, \"sweeps\": %lld, \"stages\": [%g, %g, %g]}\n",
           whole_mesh(simulation->model)->element_count, (long long)simulation->clock.step, total,
           1e9 * total / (simulation->effort.element_steps - before.element_steps),
           plastic_share(simulation), (long long)simulation->clock.solves,
           (long long)simulation->clock.sweeps, seconds[IN_ELEMENTS] / total,
           seconds[IN_NODES] / total, seconds[IN_DIFFUSION] / total);
    cupcone_close(run);
    cupcone_case_free(input);
    return 0;
}
