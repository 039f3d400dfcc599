// What the commands share.
#pragma once

#include "../handles.h"

typedef enum {
    OPTION_OUTPUT = 1 << 0,
    OPTION_SET = 1 << 1,
    OPTION_BACKEND = 1 << 2,
    OPTION_THREADS = 1 << 3,
    OPTION_FORCE = 1 << 4,
    OPTION_QUIET = 1 << 5,
    OPTION_JSON = 1 << 6,
    OPTION_HELP = 1 << 7,
    OPTION_LOCUS = 1 << 8
} Option;

typedef struct {
    const char *operand;
    unsigned given; // Options
    CupconeOptions run;
    const char **assignments;
    int assignment_count;
} Arguments;

typedef struct {
    const char *name, *operand, *purpose, *example;
    bool needs_operand;
    unsigned options;
    int (*execute)(const Arguments *arguments);
} Command;

int command_run(const Arguments *arguments);
int command_check(const Arguments *arguments);
int command_point(const Arguments *arguments);
int command_new(const Arguments *arguments);
int command_selftest(const Arguments *arguments);

// Free `assignments` whether or not this succeeds.
bool parse_arguments(const Command *command, int count, char **words, Arguments *arguments,
                     Error *error);
void print_help(const Command *command);

// Prints the message, and returns the status.
int complain(int status, const char *message);

// Reads the operand as a case, and applies each --set. Returns an exit status.
int load_case(const Arguments *arguments, CupconeCase **input);

// The cases that are built into the program. The list ends with a NULL name.
typedef struct {
    const char *name, *text;
} ShippedCase;

const ShippedCase *shipped_cases(void);
// NULL if there is none.
const ShippedCase *find_shipped_case(const char *name);
