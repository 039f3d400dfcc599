// The calls that open a simulation, advance it, and say how it is going.
#include <stdlib.h>

#include "../run/directory.h"
#include "../run/summary.h"
#include "handles.h"

// `resume` wins over `force`, so that a job that is requeued with both keeps its work.
static bool open_directory(const CupconeOptions *options, CupconeSimulation *own, bool *resumes,
                           Error *error)
{
    const char *directory = options->directory;
    json_t *summary = NULL;
    Error unused;
    if (!owner_make_directory(&own->owner, directory, error) ||
        !owner_claim(&own->owner, 0, 1, error))
        return false;
    *resumes =
        options->resume && (!options->force || check_same_run(directory, &own->spec, &unused));
    bool ok = *resumes ? find_ended_run(directory, &own->spec, &summary, error)
                       : check_directory(directory, &own->spec, options->force, error);
    json_decref(summary);
    return ok;
}

// Everything that can refuse the run comes before the first result is written.
static bool open_simulation(const CupconeCase *input, const CupconeOptions *options,
                            CupconeSimulation *own, Error *error)
{
    bool resumes = false;
    return case_from_document(&input->document, input->directory, &own->spec, error) &&
           (!options->directory || open_directory(options, own, &resumes, error)) &&
           run_create(&own->run, &own->spec, options->directory ? own->owner.directory : NULL,
                      resumes, error) &&
           run_start_on(&own->run, options->backend ? options->backend : "auto", options->threads,
                        &own->placement, error);
}

CupconeStatus cupcone_open(const CupconeCase *input, const CupconeOptions *options,
                           CupconeSimulation **simulation, CupconeError *error)
{
    IN_C_LOCALE;
    Error cause;
    *simulation = calloc(1, sizeof **simulation);
    bool ok =
        *simulation ? open_simulation(input, options, *simulation, &cause) : fail_memory(&cause);
    if (ok) {
        (*simulation)->run.checkpointing =
            (Checkpointing){options->checkpoint_seconds, options->stop};
    } else {
        cupcone_close(*simulation);
        *simulation = NULL;
    }
    return conclude(ok, &cause, error);
}

CupconeStatus cupcone_advance(CupconeSimulation *simulation, CupconeError *error)
{
    IN_C_LOCALE;
    Run *run = &simulation->run;
    Simulation *own = &run->simulation;
    if (is_running(run) && !run_advance_on(run, &simulation->placement, &own->failure))
        own->ending = ENDED_BY_FAILURE;
    if (!is_running(run))
        owner_release(&simulation->owner);
    return conclude(own->ending != ENDED_BY_FAILURE, &own->failure, error);
}

bool cupcone_ended(const CupconeSimulation *simulation)
{
    return !is_running(&simulation->run);
}

double cupcone_progress(const CupconeSimulation *simulation)
{
    return simulation->run.simulation.clock.load_time / simulation->run.simulation.job.duration;
}

const char *cupcone_hardware(const CupconeSimulation *simulation)
{
    return simulation->placement.hardware.description;
}

char *cupcone_summary(const CupconeSimulation *simulation)
{
    IN_C_LOCALE;
    Error unused; // a device that has failed leaves the bounds as they last were
    (void)simulation_fetch(&simulation->run.simulation, &unused);
    return json_to_text(summarise(&simulation->run.simulation));
}

char *cupcone_describe(const CupconeSimulation *simulation)
{
    IN_C_LOCALE;
    return json_to_text(describe_run(&simulation->run));
}

// Before the first step there are no results to warn of.
char **cupcone_warnings(const CupconeSimulation *simulation)
{
    IN_C_LOCALE;
    const Run *run = &simulation->run;
    json_t *json = run->simulation.clock.step > 0 ? summarise(&run->simulation) : describe_run(run);
    const json_t *warnings = json_object_get(json, "warnings");
    const char *texts[MAX_WARNINGS];
    for (size_t k = 0; k < json_array_size(warnings); k++)
        texts[k] = json_string_value(json_array_get(warnings, k));
    char **list = warnings ? copy_texts(texts, json_array_size(warnings)) : NULL;
    json_decref(json);
    return list;
}

void cupcone_close(CupconeSimulation *simulation)
{
    if (!simulation)
        return;
    run_free(&simulation->run);
    hardware_close(&simulation->placement.hardware);
    owner_release(&simulation->owner);
    case_free(&simulation->spec);
    free(simulation);
}

CupconeStatus cupcone_stored_summary(const CupconeCase *input, const char *directory, char **json,
                                     CupconeError *error)
{
    IN_C_LOCALE;
    Case spec;
    Error cause;
    json_t *summary = NULL;
    *json = NULL;
    bool ok = case_from_document(&input->document, input->directory, &spec, &cause) &&
              find_ended_run(directory, &spec, &summary, &cause) &&
              (!summary || (*json = json_to_text(json_incref(summary))) || fail_memory(&cause));
    json_decref(summary);
    case_free(&spec);
    return conclude(ok, &cause, error);
}
