#include <string.h>

#include "../../host/base/text.h"
#include "cli.h"

const ShippedCase *find_shipped_case(const char *name)
{
    const ShippedCase *shipped = shipped_cases();
    while (shipped->name && strcmp(shipped->name, name) != 0)
        shipped++;
    return shipped->name ? shipped : NULL;
}

// A case's first line is a comment that says what it shows.
static void list_cases(void)
{
    for (const ShippedCase *shipped = shipped_cases(); shipped->name; shipped++) {
        const char *purpose = shipped->text + strspn(shipped->text, "# ");
        printf("%-27s %.*s\n", shipped->name, (int)strcspn(purpose, "\n"), purpose);
    }
}

int command_new(const Arguments *arguments)
{
    if (!arguments->operand) {
        list_cases();
        return 0;
    }
    const ShippedCase *found = find_shipped_case(arguments->operand);
    if (found) {
        (void)fputs(found->text, stdout);
        return 0;
    }
    Nearest nearest = {.word = arguments->operand};
    for (const ShippedCase *shipped = shipped_cases(); shipped->name; shipped++)
        nearest_offer(&nearest, shipped->name);
    char message[256];
    (void)snprintf(
        message, sizeof message,
        "there is no template '%.60s'; the nearest is '%s', and 'cupcone new' lists them all",
        arguments->operand, nearest.best);
    return complain(STATUS_BAD_INPUT, message);
}
