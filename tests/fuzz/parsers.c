// The libFuzzer target for every parser. FUZZ_SUFFIX picks one: msh, inp, csv or yaml.
// run.sh builds and runs it.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../../host/mesh/read.h"
#include "../../src/batch/design.h"
#include "../../src/case/case.h"
#include "../../src/case/curve_file.h"

static Units units;

static void read_table(const char *path)
{
    Error error;
    Design design;
    Rows rows;
    Table table;
    design_make(&(DesignRequest){.table = path}, &design, &error);
    rows_read(path, &units, &design.pool, &rows, &error);
    curve_read(path, &units, (Dimension[]){PURE_NUMBER, STRESS}, &design.pool, &table, &error);
    measures_read(path, &units, (Measure[]){{"mesh.length", NULL, LENGTH}, {"2", NULL, FORCE}},
                  &design.pool, &rows, &error);
    pool_free(&design.pool);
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
    char path[64];
    (void)snprintf(path, sizeof path, "input_%d.%s", (int)getpid(), suffix);
    FILE *file = fopen(path, "wb");
    if (!file)
        abort();
    (void)fwrite(data, 1, size, file);
    (void)fclose(file);
    Mesh mesh = {0};
    Error error;
    if (is_mesh_path(path))
        mesh_read(path, &mesh, &error);
    else
        read_table(path);
    mesh_free(&mesh);
    return 0;
}
