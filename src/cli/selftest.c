#include "cli.h"

static void print_line(void *context, const char *line)
{
    (void)context;
    puts(line);
    (void)fflush(stdout);
}

int command_selftest(const Arguments *arguments)
{
    CupconeError error;
    if (arguments->given & OPTION_BENCHMARK) {
        CupconeStatus timed = cupcone_benchmark(print_line, NULL, &error);
        return timed == CUPCONE_OK ? 0 : complain((int)timed, error.message);
    }
    CupconeStatus status = cupcone_selftest(print_line, NULL, &error);
    puts(status == CUPCONE_OK ? "All available back ends agree." : error.message);
    return (int)status;
}
