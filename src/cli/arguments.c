#include <stdlib.h>
#include <string.h>

#include "../../host/base/text.h"
#include "cli.h"

enum { MOST_THREADS_ASKED = 4096 };

typedef struct {
    Option option;
    const char *name, *letter, *value, *help;
} Flag;

static const Flag FLAGS[] = {
    {OPTION_OUTPUT, "--output", "-o", "DIR",
     "where the results go; by default the case's name with .out"},
    {OPTION_SET, "--set", NULL, "PATH=VALUE", "changes a value of the case; may be repeated"},
    {OPTION_BACKEND, "--backend", NULL, "NAME", "auto (the default), cpu or cuda"},
    {OPTION_THREADS, "--threads", NULL, "N", "CPU threads; by default all"},
    {OPTION_FORCE, "--force", NULL, NULL, "replaces earlier results"},
    {OPTION_QUIET, "--quiet", "-q", NULL, "prints only warnings and errors"},
    {OPTION_JSON, "--json", NULL, NULL, "prints JSON"},
    {OPTION_LOCUS, "--locus", NULL, NULL,
     "gives the strain at failure against triaxiality and Lode parameter"},
    {OPTION_HELP, "--help", "-h", NULL, "prints this"},
};

static bool takes(const Command *command, const Flag *flag)
{
    return (command->options | OPTION_HELP) & flag->option;
}

void print_help(const Command *command)
{
    printf("usage: cupcone %s %s%s[options]\n\n%s\n\n", command->name, command->operand,
           *command->operand ? " " : "", command->purpose);
    for (const Flag *flag = FLAGS; flag < FLAGS + COUNT_OF(FLAGS); flag++) {
        char spelling[48];
        (void)snprintf(spelling, sizeof spelling, "%s%s%s %s", flag->letter ? flag->letter : "",
                       flag->letter ? ", " : "", flag->name, flag->value ? flag->value : "");
        if (takes(command, flag))
            printf("  %-20s%s\n", spelling, flag->help);
    }
    printf("\nexample: %s\n", command->example);
}

static const Flag *find_flag(const Command *command, const char *word, Error *error)
{
    size_t length = strcspn(word, "=");
    Nearest nearest = {.word = word};
    for (const Flag *flag = FLAGS; flag < FLAGS + COUNT_OF(FLAGS); flag++) {
        if (!takes(command, flag))
            continue;
        if ((strlen(flag->name) == length && strncmp(word, flag->name, length) == 0) ||
            (flag->letter && strcmp(word, flag->letter) == 0))
            return flag;
        nearest_offer(&nearest, flag->name);
    }
    error_set(error, STATUS_BAD_INPUT, "%s has no option %.60s; the nearest is %s", command->name,
              word, nearest.best);
    return NULL;
}

static bool take_value(Option option, const char *value, Arguments *arguments, Error *error)
{
    if (option == OPTION_OUTPUT)
        arguments->run.directory = value;
    if (option == OPTION_BACKEND)
        arguments->run.backend = value;
    if (option == OPTION_SET)
        arguments->assignments[arguments->assignment_count++] = value;
    if (option != OPTION_THREADS)
        return true;
    char *end = NULL;
    long threads = strtol(value, &end, 10);
    if (*end || threads < 1 || threads > MOST_THREADS_ASKED)
        return fail(error, STATUS_BAD_INPUT,
                    "--threads takes a whole number from 1 to %d, not '%.60s'", MOST_THREADS_ASKED,
                    value);
    arguments->run.threads = (int)threads;
    return true;
}

// Moves `words` past a value that is a word of its own.
static bool take_flag(const Command *command, char ***words, Arguments *arguments, Error *error)
{
    const Flag *flag = find_flag(command, **words, error);
    if (!flag)
        return false;
    arguments->given |= flag->option;
    const char *equals = strchr(**words, '=');
    if (!flag->value)
        return !equals || fail(error, STATUS_BAD_INPUT, "%s takes no value", flag->name);
    if (!equals && !(*words)[1])
        return fail(error, STATUS_BAD_INPUT, "%s needs a value: %s", **words, flag->value);
    return take_value(flag->option, equals ? equals + 1 : *++*words, arguments, error);
}

bool parse_arguments(const Command *command, int count, char **words, Arguments *arguments,
                     Error *error)
{
    *arguments = (Arguments){.assignments = calloc((size_t)count + 1, sizeof(char *))};
    if (!arguments->assignments)
        return fail_memory(error);
    for (; *words; words++) {
        if (**words == '-') {
            if (!take_flag(command, &words, arguments, error))
                return false;
        } else if (arguments->operand || !*command->operand) {
            return fail(error, STATUS_BAD_INPUT,
                        "%s does not expect '%.200s'; see cupcone %s --help", command->name, *words,
                        command->name);
        } else {
            arguments->operand = *words;
        }
    }
    arguments->run.force = arguments->given & OPTION_FORCE;
    return arguments->operand || !command->needs_operand || arguments->given & OPTION_HELP ||
           fail(error, STATUS_BAD_INPUT, "%s needs a %s, as in: %s", command->name,
                command->operand, command->example);
}

int complain(int status, const char *message)
{
    (void)fprintf(stderr, "cupcone: error: %s\n", message);
    return status;
}

int load_case(const Arguments *arguments, CupconeCase **input)
{
    CupconeError error;
    CupconeStatus status = cupcone_case_read(arguments->operand, input, &error);
    for (int i = 0; status == CUPCONE_OK && i < arguments->assignment_count; i++)
        status = cupcone_case_set(*input, arguments->assignments[i], &error);
    return status == CUPCONE_OK ? 0 : complain((int)status, error.message);
}
