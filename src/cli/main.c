#include <stdlib.h>
#include <string.h>

#include "../../host/base/text.h"
#include "cli.h"

static const Command COMMANDS[] = {
    {"run", "CASE", "Runs one simulation.", "cupcone run bar.yaml --set mesh.element_size=0.5",
     true,
     OPTION_OUTPUT | OPTION_SET | OPTION_BACKEND | OPTION_THREADS | OPTION_FORCE | OPTION_QUIET,
     command_run},
    {"check", "CASE_OR_MESH", "Reads and checks a case or a mesh, and says what a run would take.",
     "cupcone check bar.yaml", true, OPTION_SET | OPTION_JSON, command_check},
    {"point", "CASE", "Drives the material at one point, and prints CSV.",
     "cupcone point bar.yaml --set point.strain=[0.2,-0.2]", true, OPTION_SET | OPTION_LOCUS,
     command_point},
    {"new", "[TEMPLATE]", "Lists the shipped cases, or prints one to start from.",
     "cupcone new round_bar_fracture > bar.yaml", false, 0, command_new},
    {"selftest", "", "Compares the available back ends on short cases.", "cupcone selftest", false,
     0, command_selftest},
};

static int print_usage(FILE *stream)
{
    (void)fprintf(
        stream,
        "cupcone: explicit dynamics for ductile fracture\n\nusage: cupcone COMMAND [options]\n\n");
    for (int i = 0; i < COUNT_OF(COMMANDS); i++)
        (void)fprintf(stream, "  %-9s%-14s%s\n", COMMANDS[i].name, COMMANDS[i].operand,
                      COMMANDS[i].purpose);
    (void)fprintf(stream, "\nEach command has --help, and --version names this build.\n");
    return stream == stdout ? 0 : STATUS_BAD_INPUT;
}

static int print_version(void)
{
    printf("cupcone %s\n", cupcone_version());
    static const char *const NAMES[] = {"cpu", "cuda"};
    for (int i = 0; i < COUNT_OF(NAMES); i++) {
        Hardware hardware;
        Error error;
        puts(hardware_open(&hardware, NAMES[i], 0, 1, &error) ? hardware.description : error.text);
        hardware_close(&hardware);
    }
    return 0;
}

static int execute(const Command *command, int count, char **words)
{
    Arguments arguments;
    Error error;
    int status = 0;
    if (!parse_arguments(command, count, words, &arguments, &error))
        status = complain((int)error.status, error.text);
    else if (arguments.given & OPTION_HELP)
        print_help(command);
    else
        status = command->execute(&arguments);
    free(arguments.assignments);
    return status;
}

static int dispatch(int count, char **words)
{
    if (count == 0)
        return print_usage(stderr);
    if (strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 ||
        strcmp(words[0], "help") == 0)
        return print_usage(stdout);
    if (strcmp(words[0], "--version") == 0)
        return print_version();
    Nearest nearest = {.word = words[0]};
    for (int i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (strcmp(words[0], COMMANDS[i].name) == 0)
            return execute(&COMMANDS[i], count - 1, words + 1);
        nearest_offer(&nearest, COMMANDS[i].name);
    }
    char message[200];
    (void)snprintf(message, sizeof message, "there is no command '%.60s'; the nearest is '%s'",
                   words[0], nearest.best);
    return complain(STATUS_BAD_INPUT, message);
}

int main(int argc, char **argv)
{
    int status = dispatch(argc - 1, argv + 1);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == 0)
        return complain(STATUS_SYSTEM, "cannot write to standard output");
    return status;
}
