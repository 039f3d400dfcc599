// The call that drives one material point.
#include <stdlib.h>

#include "../point/paths.h"
#include "handles.h"

// Free the document and the case whether or not this succeeds.
static bool read_case(const CupconeCase *input, Document *document, Case *spec, Error *error)
{
    const Node *root = input->document.root;
    bool has_no_path = root->kind == NODE_MAP && !node_child(root, "point");
    *spec = (Case){0};
    return document_copy(&input->document, document, error) &&
           (!has_no_path || document_set(document, "point.path=uniaxial", error)) &&
           case_from_document(document, input->directory, spec, error);
}

static bool drive(const CupconeCase *input, bool locus, Series *series, Error *error)
{
    Document document;
    Case spec;
    bool ok = read_case(input, &document, &spec, error) &&
              (locus ? point_locus : point_history)(&spec, series, error);
    case_free(&spec);
    document_free(&document);
    return ok;
}

char **cupcone_point_warnings(const CupconeCase *input)
{
    IN_C_LOCALE;
    Document document;
    Case spec;
    Error unused;
    const char *texts[MAX_WARNINGS];
    int count = read_case(input, &document, &spec, &unused) ? spec.warnings->count : 0;
    for (int k = 0; k < count; k++)
        texts[k] = spec.warnings->text[k];
    char **list = copy_texts(texts, (size_t)count);
    case_free(&spec);
    document_free(&document);
    return list;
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
