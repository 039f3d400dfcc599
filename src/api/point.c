// The call that drives one material point.
#include <stdlib.h>

#include "../point/paths.h"
#include "handles.h"

static bool drive(const CupconeCase *input, bool locus, Series *series, Error *error)
{
    Document document;
    Case spec = {0};
    const Node *root = input->document.root;
    bool has_no_path = root->kind == NODE_MAP && !node_child(root, "point");
    bool ok = document_copy(&input->document, &document, error) &&
              (!has_no_path || document_set(&document, "point.path=uniaxial", error)) &&
              case_from_document(&document, input->directory, &spec, error) &&
              (locus ? point_locus : point_history)(&spec, series, error);
    case_free(&spec);
    document_free(&document);
    return ok;
}

CupconeStatus cupcone_point(const CupconeCase *input, bool locus, CupconeTable *table,
                            CupconeError *error)
{
    IN_C_LOCALE;
    Series series = {0};
    Error cause;
    bool ok = drive(input, locus, &series, &cause);
    *table =
        (CupconeTable){copy_texts((const char *const *)series.names, (size_t)series.column_count)};
    if (table->names) {
        *table = (CupconeTable){table->names, series.values, (size_t)series.row_count,
                                (size_t)series.column_count};
        series.values = NULL;
    }
    series_free(&series);
    return conclude(ok && (table->names || fail_memory(&cause)), &cause, error);
}

void cupcone_table_free(CupconeTable *table)
{
    free(table->names);
    free(table->values);
    *table = (CupconeTable){0};
}
