// The calls that read, change and check a case.
#include <stdlib.h>
#include <string.h>

#include "../../host/base/text.h"
#include "../../host/mesh/read.h"
#include "../run/summary.h"
#include "handles.h"

enum { LARGEST_CASE = 16 << 20 };

CupconeStatus cupcone_case_parse(const char *name, const char *yaml, CupconeCase **input,
                                 CupconeError *error)
{
    IN_C_LOCALE;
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
    IN_C_LOCALE;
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
    IN_C_LOCALE;
    Error cause;
    return conclude(document_set(&input->document, assignment, &cause), &cause, error);
}

void cupcone_case_free(CupconeCase *input)
{
    if (input)
        document_free(&input->document);
    free(input);
}

static bool describe_case(const Case *spec, char **json, Error *error)
{
    if (!spec->has_mesh) {
        *json = json_to_text(
            json_pack("{si si si s{}}", "nodes", 0, "elements", 0, "measure", 0, "sets"));
        return *json || fail_memory(error);
    }
    Run *run = calloc(1, sizeof *run);
    if (!run)
        return fail_memory(error);
    bool ok = run_create(run, spec, NULL, false, error) &&
              ((*json = json_to_text(describe_run(run))) || fail_memory(error));
    run_free(run);
    free(run);
    return ok;
}

CupconeStatus cupcone_check(const CupconeCase *input, char **json, CupconeError *error)
{
    IN_C_LOCALE;
    Case spec;
    Error cause;
    *json = NULL;
    bool ok = case_from_document(&input->document, input->directory, &spec, &cause) &&
              describe_case(&spec, json, &cause);
    case_free(&spec);
    return conclude(ok, &cause, error);
}

CupconeStatus cupcone_check_mesh(const char *path, char **json, CupconeError *error)
{
    IN_C_LOCALE;
    Mesh mesh;
    Error cause;
    *json = NULL;
    bool ok = mesh_read(path, &mesh, &cause) &&
              ((*json = json_to_text(describe_mesh(&mesh))) || fail_memory(&cause));
    mesh_free(&mesh);
    return conclude(ok, &cause, error);
}

bool cupcone_is_mesh_path(const char *path)
{
    IN_C_LOCALE;
    return is_mesh_path(path);
}
