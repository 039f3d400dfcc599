#include <string.h>

#include "../solver/results.h"
#include "../solver/summary.h"
#include "cli.h"
#include "progress.h"

static void print_start(const CupconeSimulation *run)
{
    const Model *model = &run->simulation.model;
    if (run->spec.title)
        (void)fprintf(stderr, "%s\n", run->spec.title);
    (void)fprintf(stderr, "back end: %s\n%d elements, a duration of %g s%s, about %.0f steps\n",
                  cupcone_hardware(run), whole_mesh(model)->element_count, model->job.duration,
                  isnan(run->spec.duration) ? " (auto)" : "",
                  ceil(model->job.duration / model->stable_step[model->limiting_element]));
    if (*model->mesh.ignored)
        (void)fprintf(stderr, "ignored in the mesh file: %s\n", model->mesh.ignored);
    if (run->simulation.resumed)
        (void)fprintf(stderr, "resuming at %.0f %%\n", 100 * cupcone_progress(run));
}

static double figure(const json_t *summary, const char *key)
{
    const json_t *value = json_object_get(summary, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static void print_fracture(const json_t *summary, const Case *spec)
{
    const char *length = unit_name(spec->units, LENGTH);
    double peak = figure(summary, "peak_force");
    if (!isnan(peak))
        (void)fprintf(stderr, "  peak force             %.5g %s at %.4g %s\n",
                      fabs(peak) < 1000 ? peak : peak / 1000, fabs(peak) < 1000 ? "N" : "kN",
                      figure(summary, "displacement_at_peak"), length);
    if (!isnan(figure(summary, "fracture_displacement")))
        (void)fprintf(stderr, "  fracture displacement  %.4g %s\n",
                      figure(summary, "fracture_displacement"), length);
    if (!isnan(figure(summary, "first_failure_time"))) {
        (void)fprintf(stderr, "  first failure          near (%.3g, %.3g",
                      figure(summary, "first_failure_x"), figure(summary, "first_failure_y"));
        if (spec->geometry == SOLID)
            (void)fprintf(stderr, ", %.3g", figure(summary, "first_failure_z"));
        (void)fputs("); ", stderr);
        if (figure(summary, "cracks") > 0)
            (void)fprintf(stderr, "%.4g %s of crack and ", figure(summary, "crack_length"), length);
        (void)fprintf(stderr, "%.0f elements deleted", figure(summary, "deleted_elements"));
        if (figure(summary, "weakened_elements") > 0)
            (void)fprintf(stderr, " and %.0f weakened", figure(summary, "weakened_elements"));
        (void)fputs(" in all\n", stderr);
    }
    (void)fprintf(stderr, "  largest plastic strain %.4g\n", figure(summary, "max_plastic_strain"));
    if (figure(summary, "max_damage") > 0)
        (void)fprintf(stderr, "  largest damage         %.4g\n", figure(summary, "max_damage"));
}

static void print_passes(const json_t *summary, const Case *spec)
{
    const json_t *passes = json_object_get(summary, "passes");
    (void)fprintf(
        stderr,
        "  pass  diameter  force, kN  on the axis: strain  triaxiality  damage   of critical\n");
    for (size_t k = 0; k < json_array_size(passes); k++) {
        const json_t *pass = json_array_get(passes, k);
        (void)fprintf(stderr, "  %-6zu%-10.4g", k + 1, figure(pass, "exit_diameter"));
        if (isnan(figure(pass, "drawing_force")))
            (void)fputs("no steady values", stderr);
        else
            (void)fprintf(stderr, "%-24.4g%-8.3f%-13.2f%-9.3g",
                          figure(pass, "drawing_force") / 1000, figure(pass, "axis_plastic_strain"),
                          figure(pass, "axis_triaxiality"), figure(pass, "axis_damage"));
        if (!isnan(figure(pass, "damage_ratio")))
            (void)fprintf(stderr, "%.2f%s", figure(pass, "damage_ratio"),
                          figure(pass, "damage_ratio") >= 1 ? ": the wire bursts inside" : "");
        (void)fputc('\n', stderr);
    }
    (void)fprintf(stderr, "\n  drawing speed          %.3g %s\n", figure(summary, "drawing_speed"),
                  unit_name(spec->units, VELOCITY));
}

static void print_outcome(const json_t *summary, const CupconeSimulation *run)
{
    (void)fputc('\n', stderr);
    if (run->spec.drawing.present)
        print_passes(summary, &run->spec);
    print_fracture(summary, &run->spec);
    (void)fprintf(stderr, "  energy error           %.2g %%\n",
                  100 * figure(summary, "energy_error"));
    if (run->simulation.model.job.interface_count > 0)
        (void)fprintf(stderr, "  penetration            %.2g %% of an element\n",
                      100 * figure(summary, "max_penetration"));
    if (!isnan(figure(summary, "kinetic_ratio")) && !run->spec.drawing.present)
        (void)fprintf(stderr, "  kinetic ratio          %.2g %% up to the peak\n",
                      100 * figure(summary, "kinetic_ratio"));
    (void)fprintf(stderr,
                  "  speed                  %.1f ns per element-step; %.0f steps in %.2f s\n",
                  figure(summary, "ns_per_element_step"), figure(summary, "steps"),
                  figure(summary, "solve_seconds"));
    (void)fprintf(stderr, "  results                %s, with report.html to open in a browser\n",
                  run->directory);
}

static void print_ending(const CupconeSimulation *run, bool quiet)
{
    json_t *summary = summarise(&run->simulation);
    if (!quiet)
        print_outcome(summary, run);
    print_warnings(summary, (size_t)run->simulation.model.warnings.count);
    json_decref(summary);
}

static int run_to_the_end(CupconeSimulation *run, bool quiet)
{
    const Warnings *warnings = &run->simulation.model.warnings;
    if (!quiet)
        print_start(run);
    for (int i = 0; i < warnings->count; i++)
        (void)fprintf(stderr, "warning: %s\n", warnings->text[i]);
    CupconeError error;
    CupconeStatus status = CUPCONE_OK;
    Progress progress = progress_start();
    while (!cupcone_ended(run)) {
        status = cupcone_advance(run, &error);
        if (!quiet)
            progress_show(&progress, cupcone_progress(run));
    }
    progress_end(&progress);
    if (status == CUPCONE_OK) {
        print_ending(run, quiet);
        return 0;
    }
    complain((int)status, error.message);
    if (status == CUPCONE_FAILED)
        (void)fprintf(stderr, "The results up to then are in %s\n", run->directory);
    return (int)status;
}

// Whether there is nothing to resume, and then with which `status` to exit.
static bool has_ended(const CupconeCase *input, const Arguments *arguments, int *status)
{
    Case spec;
    Error error;
    json_t *summary = NULL;
    bool ok = case_from_document(&input->document, input->directory, &spec, &error) &&
              find_ended_run(arguments->run.directory, &spec, &summary, &error);
    const char *ending = json_string_value(json_object_get(summary, "status"));
    const char *reason = json_string_value(json_object_get(summary, "reason"));
    if (!ok)
        *status = complain((int)error.status, error.text);
    else if (ending && reason && strcmp(ending, "done") != 0)
        *status = complain(STATUS_FAILED, reason);
    else if (ending && !(arguments->given & OPTION_QUIET))
        (void)fprintf(stderr, "This run has already ended; its results are in %s\n",
                      arguments->run.directory);
    json_decref(summary);
    case_free(&spec);
    return !ok || ending;
}

int command_run(const Arguments *arguments)
{
    const CupconeOptions *options = &arguments->run;
    CupconeCase *input = NULL;
    int status = load_case(arguments, &input);
    if (status == 0 &&
        !(options->resume && !options->force && has_ended(input, arguments, &status))) {
        CupconeError error;
        CupconeSimulation *run = NULL;
        status = (int)cupcone_open(input, options, &run, &error);
        status = run ? run_to_the_end(run, arguments->given & OPTION_QUIET)
                     : complain(status, error.message);
        cupcone_close(run);
    }
    cupcone_case_free(input);
    return status;
}
