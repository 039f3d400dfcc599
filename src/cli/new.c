#include <string.h>

#include "cli.h"

// A case's first line is a comment that says what it shows.
static void list_templates(void)
{
    for (const CupconeTemplate *shipped = cupcone_templates(); shipped->name; shipped++) {
        const char *purpose = shipped->yaml + strspn(shipped->yaml, "# ");
        printf("%-27s %.*s\n", shipped->name, (int)strcspn(purpose, "\n"), purpose);
    }
}

int command_new(const Arguments *arguments)
{
    if (!arguments->operand) {
        list_templates();
        return 0;
    }
    const char *nearest = cupcone_templates()->name;
    for (const CupconeTemplate *shipped = cupcone_templates(); shipped->name; shipped++) {
        if (strcmp(shipped->name, arguments->operand) == 0) {
            (void)fputs(shipped->yaml, stdout);
            return 0;
        }
        nearest = cupcone_nearest(arguments->operand, (const char *[]){nearest, shipped->name}, 2);
    }
    char message[256];
    (void)snprintf(
        message, sizeof message,
        "there is no template '%.60s'; the nearest is '%s', and 'cupcone new' lists them all",
        arguments->operand, nearest);
    return complain(CUPCONE_BAD_INPUT, message);
}
