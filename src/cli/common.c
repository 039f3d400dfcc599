// What several commands do alike.
#include "cli.h"

int complain(int status, const char *message)
{
    (void)fprintf(stderr, "cupcone: %s%s\n", status == STATUS_STOPPED ? "" : "error: ", message);
    return status;
}

void print_warnings(const json_t *summary, size_t first)
{
    const json_t *warnings = json_object_get(summary, "warnings");
    for (size_t i = first; i < json_array_size(warnings); i++)
        (void)fprintf(stderr, "warning: %s\n", json_string_value(json_array_get(warnings, i)));
}

int load_case_after(const Arguments *arguments, const char *assignment, CupconeCase **input)
{
    CupconeError error;
    CupconeStatus status = cupcone_case_read(arguments->operand, input, &error);
    if (status == CUPCONE_OK && assignment && (*input)->document.root->kind == NODE_MAP)
        status = cupcone_case_set(*input, assignment, &error);
    for (int i = 0; status == CUPCONE_OK && i < arguments->assignment_count; i++)
        status = cupcone_case_set(*input, arguments->assignments[i], &error);
    return status == CUPCONE_OK ? 0 : complain((int)status, error.message);
}

int load_case(const Arguments *arguments, CupconeCase **input)
{
    return load_case_after(arguments, NULL, input);
}

static void announce(const char *hardware)
{
    (void)fprintf(stderr, "back end: %s\n", hardware);
}

Resources resources_of(const Arguments *arguments)
{
    const CupconeOptions *run = &arguments->run;
    return (Resources){run->backend,
                       run->threads,
                       0,
                       1,
                       {run->checkpoint_seconds, run->stop},
                       arguments->given & OPTION_QUIET ? NULL : announce};
}
