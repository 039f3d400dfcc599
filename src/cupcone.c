#include <stdlib.h>
#include <string.h>

#include "../host/base/text.h"
#include "handles.h"
#include "solver/results.h"
#include "solver/summary.h"

enum { LARGEST_CASE = 16 << 20 };

CupconeStatus conclude(bool ok, const Error *cause, CupconeError *error)
{
    if (ok)
        return CUPCONE_OK;
    (void)snprintf(error->message, sizeof error->message, "%s", cause->text);
    return (CupconeStatus)cause->status;
}

const char *cupcone_version(void)
{
    return CUPCONE_VERSION;
}

CupconeStatus cupcone_case_parse(const char *name, const char *yaml, CupconeCase **input,
                                 CupconeError *error)
{
    Error cause;
    *input = calloc(1, sizeof **input);
    bool ok =
        *input ? document_parse(&(*input)->document, name, yaml, &cause) : fail_memory(&cause);
    if (ok) {
        (*input)->directory[0] = '.';
    } else {
        cupcone_case_free(*input);
        *input = NULL;
    }
    return conclude(ok, &cause, error);
}

CupconeStatus cupcone_case_read(const char *path, CupconeCase **input, CupconeError *error)
{
    Error cause;
    Bytes text;
    *input = NULL;
    if (!text_read(path, LARGEST_CASE, &text, &cause))
        return conclude(false, &cause, error);
    CupconeStatus status = cupcone_case_parse(path, text.data, input, error);
    free(text.data);
    const char *slash = strrchr(path, '/');
    if (*input && slash)
        (void)snprintf((*input)->directory, PATH_SIZE, "%.*s", (int)(slash - path), path);
    if (*input)
        (*input)->from_file = true;
    return status;
}

CupconeStatus cupcone_case_set(CupconeCase *input, const char *assignment, CupconeError *error)
{
    Error cause;
    return conclude(document_set(&input->document, assignment, &cause), &cause, error);
}

void cupcone_case_free(CupconeCase *input)
{
    if (input)
        document_free(&input->document);
    free(input);
}

// Everything that can refuse the run comes before the first thing is written.
static bool open_simulation(const CupconeCase *input, const CupconeOptions *options,
                            CupconeSimulation *own, Error *error)
{
    const char *directory = options->directory ? own->directory : NULL;
    if (directory && (!*options->directory ||
                      snprintf(own->directory, PATH_SIZE, "%s", options->directory) >= PATH_SIZE))
        return fail(error, STATUS_BAD_INPUT,
                    "the name of the results' directory is empty or too long");
    Hardware *hardware = &own->hardware;
    return case_from_document(&input->document, input->directory, &own->spec, error) &&
           (!directory ||
            check_directory(directory, input->from_file ? input->document.source : NULL,
                            options->force || options->resume, error)) &&
           simulation_create(&own->simulation, &own->spec, directory, error) &&
           (!options->resume || options->force || resume_results(&own->simulation, error)) &&
           hardware_open(hardware, options->backend ? options->backend : "auto",
                         (BatchOptions){1, options->threads}, error) &&
           simulation_start(&own->simulation,
                            (BackendHandle){hardware->backend, hardware->batch, 0}, error);
}

CupconeStatus cupcone_open(const CupconeCase *input, const CupconeOptions *options,
                           CupconeSimulation **simulation, CupconeError *error)
{
    Error cause;
    *simulation = calloc(1, sizeof **simulation);
    bool ok =
        *simulation ? open_simulation(input, options, *simulation, &cause) : fail_memory(&cause);
    if (ok) {
        (*simulation)->simulation.checkpointing =
            (Checkpointing){options->checkpoint_seconds, options->stop};
    } else {
        cupcone_close(*simulation);
        *simulation = NULL;
    }
    return conclude(ok, &cause, error);
}

CupconeStatus cupcone_advance(CupconeSimulation *simulation, CupconeError *error)
{
    Simulation *own = &simulation->simulation;
    if (own->ending == RUNNING && !simulations_advance(&own, 1, &own->failure))
        own->ending = ENDED_BY_FAILURE;
    return conclude(own->ending != ENDED_BY_FAILURE, &own->failure, error);
}

bool cupcone_ended(const CupconeSimulation *simulation)
{
    return simulation->simulation.ending != RUNNING;
}

double cupcone_progress(const CupconeSimulation *simulation)
{
    return simulation->simulation.clock.time / simulation->simulation.model.job.duration;
}

const char *cupcone_hardware(const CupconeSimulation *simulation)
{
    return simulation->hardware.description;
}

char *cupcone_summary(const CupconeSimulation *simulation)
{
    json_t *summary = summarise(&simulation->simulation);
    char *text = summary ? json_dumps(summary, JSON_INDENT(2)) : NULL;
    json_decref(summary);
    return text;
}

void cupcone_close(CupconeSimulation *simulation)
{
    if (!simulation)
        return;
    simulation_free(&simulation->simulation);
    hardware_close(&simulation->hardware);
    case_free(&simulation->spec);
    free(simulation);
}
