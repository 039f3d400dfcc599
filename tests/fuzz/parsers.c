// The entry of the fuzzer. FUZZ_SUFFIX picks a reader: msh, inp, cgns, csv, xlsx, yaml or
// checkpoint.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../../host/mesh/read.h"
#include "../../src/batch/design.h"
#include "../../src/case/case.h"
#include "../../src/case/curve_file.h"
#include "fuzz.h"

static Units units;

static void read_table(const char *path)
{
    static const Measure FOUND[2] = {{NAMES_STRAIN, "strain", .preferred = "pl"},
                                     {NAMES_STRESS, "stress"}};
    static const Measure CHOSEN[2] = {{NAMES_DISPLACEMENT, "displacement", "Travel"},
                                      {NAMES_FORCE, "force"}};
    Error error;
    Design design;
    Warnings warnings = {0};
    Case spec = {.warnings = &warnings};
    design_make(&(DesignRequest){.table = path}, &design, &error);
    table_read(&spec, &(TableRequest){"all", path}, &units, &error);
    table_read(&spec, &(TableRequest){"found", path, NULL, FOUND}, &units, &error);
    table_read(&spec, &(TableRequest){"chosen", path, NULL, CHOSEN}, &units, &error);
    pool_free(&design.pool);
    case_free(&spec);
}

static void read_case(const uint8_t *data, size_t size)
{
    Error error;
    Document document = {0};
    Case spec = {0};
    char *text = strndup((const char *)data, size);
    if (text && document_parse(&document, "case", text, &error) &&
        case_with_units(&document, "/nowhere", &units, &spec, &error))
        free(case_text(&spec));
    case_free(&spec);
    document_free(&document);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *suffix = getenv("FUZZ_SUFFIX");
    if (!suffix || strcmp(suffix, "yaml") == 0) {
        read_case(data, size);
        return 0;
    }
    if (strcmp(suffix, "checkpoint") == 0) {
        resume_edited_checkpoint(data, size);
        return 0;
    }
    char path[64];
    (void)snprintf(path, sizeof path, "input_%d.%s", (int)getpid(), suffix);
    (strcmp(suffix, "xlsx") == 0   ? write_workbook
     : strcmp(suffix, "cgns") == 0 ? write_cgns
                                   : write_bytes)(path, data, size);
    Mesh mesh = {0};
    Error error;
    if (is_mesh_path(path))
        mesh_read(path, &mesh, &error);
    else
        read_table(path);
    mesh_free(&mesh);
    return 0;
}
