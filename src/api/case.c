// The calls that read, change and check a case.
#include <stdlib.h>
#include <string.h>

#include "../../host/base/file_kind.h"
#include "../../host/base/text.h"
#include "../../host/mesh/read.h"
#include "../run/summary.h"
#include "handles.h"

enum { LARGEST_CASE = 16 << 20 };

static bool parse_case(const char *name, const char *yaml, CupconeCase **input, Error *error)
{
    *input = calloc(1, sizeof **input);
    bool ok = *input ? document_parse(&(*input)->document, name, yaml, error) : fail_memory(error);
    if (ok) {
        (*input)->directory[0] = '.';
    } else {
        cupcone_case_free(*input);
        *input = NULL;
    }
    return ok;
}

CupconeStatus cupcone_case_parse(const char *name, const char *yaml, CupconeCase **input,
                                 CupconeError *error)
{
    IN_C_LOCALE;
    Error cause;
    return conclude(parse_case(name, yaml, input, &cause), &cause, error);
}

CupconeStatus cupcone_case_read(const char *path, CupconeCase **input, CupconeError *error)
{
    IN_C_LOCALE;
    Error cause;
    Bytes text;
    *input = NULL;
    bool ok =
        text_read(path, LARGEST_CASE, &text, &cause) && parse_case(path, text.data, input, &cause);
    free(text.data);
    if (ok && (*input)->document.root->kind != NODE_MAP &&
        (*input)->document.root->kind != NODE_NULL) {
        cupcone_case_free(*input);
        *input = NULL;
        ok = fail_at(&cause, path, 0, NOT_A_CASE);
    }
    if (!ok) {
        name_other_kind(path, FILE_CASE, "a case", &cause);
        return conclude(false, &cause, error);
    }
    const char *slash = strrchr(path, '/');
    if (slash)
        (void)snprintf((*input)->directory, PATH_SIZE, "%.*s", (int)(slash - path), path);
    return CUPCONE_OK;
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
        *json = json_to_text(describe_point(spec));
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
              ((*json = json_to_text(describe_mesh_file(&mesh))) || fail_memory(&cause));
    mesh_free(&mesh);
    return conclude(ok, &cause, error);
}

bool cupcone_is_mesh_path(const char *path)
{
    IN_C_LOCALE;
    return is_mesh_path(path);
}
