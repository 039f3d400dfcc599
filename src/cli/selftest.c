#include "cli.h"

static void print_line(void *context, const char *line)
{
    (void)context;
    puts(line);
}

int command_selftest(const Arguments *arguments)
{
    (void)arguments;
    CupconeError error;
    CupconeStatus status = cupcone_selftest(print_line, NULL, &error);
    puts(status == CUPCONE_OK ? "All available back ends agree." : error.message);
    return (int)status;
}
