#include "../point/paths.h"
#include "cli.h"

static int drive(const CupconeCase *input, bool locus)
{
    Case spec;
    Series series = {0};
    Error error;
    bool ok = case_from_document(&input->document, input->directory, &spec, &error) &&
              (locus ? point_locus : point_history)(&spec, &series, &error);
    if (series.row_count > 0)
        series_print(&series, stdout);
    series_free(&series);
    case_free(&spec);
    return ok ? 0 : complain((int)error.status, error.text);
}

int command_point(const Arguments *arguments)
{
    CupconeCase *input = NULL;
    CupconeError error;
    int status = load_case(arguments, &input);
    if (status == 0 && input->document.root->kind == NODE_MAP &&
        !node_child(input->document.root, "point") &&
        cupcone_case_set(input, "point.path=uniaxial", &error) != CUPCONE_OK)
        status = complain(STATUS_BAD_INPUT, error.message);
    if (status == 0)
        status = drive(input, arguments->given & OPTION_LOCUS);
    cupcone_case_free(input);
    return status;
}
