// Prints docs/case.md from the schema table: build/tests/case_reference > docs/case.md
#include <string.h>

#include "../src/case/schema.h"

static const char INTRODUCTION[] =
    "# Case reference\n\n"
    "A case is YAML. An unknown or repeated key is an error. Any number may carry a unit (`69 "
    "GPa`,\n"
    "`60 kJ/m^2`, `20 %`); a bare number is in the system `units`, and a bare angle in degrees. "
    "The\n"
    "tables give the units of the system `mm`. Vectors are `{y: 1}` or `[0, 1]`.\n\n"
    "`--set PATH=VALUE` changes any value. The path is dotted, with list items by index and odd "
    "names\n"
    "in quotes; the value is YAML, and `null` removes the key. Text, such as a title, needs no\n"
    "quotes there.\n\n"
    "Anchors and merge keys work, as in `hard: {<<: *steel, young_modulus: 210 GPa}`. [Tables and\n"
    "units](tables.md) lists the spellings of units.\n\n"
    "For completion in an editor, point its YAML support at [case.schema.json](case.schema.json).\n"
    "That file and this page are printed from the schema table.\n";

static const char AMPLITUDES[] =
    "\n## Amplitudes\n\n"
    "An amplitude multiplies the values of a boundary, or the displacement of a shape. Here s is "
    "the\n"
    "time over the duration of the step, or the parameter of an\n"
    "[automatic duration](loading.md#the-automatic-duration).\n\n"
    "| amplitude | factor |\n| --- | --- |\n"
    "| `smooth` | 10 s³ − 15 s⁴ + 6 s⁵, which starts and ends at rest |\n"
    "| `linear` | s |\n| `accelerating` | s² |\n| `step` | 1 from the start |\n"
    "| a table | straight lines between its rows of time and factor |\n\n"
    "A table is written as `amplitude: [[0, 0], [1 ms, 1], [3 ms, -1]]`. Its times must rise. They "
    "are\n"
    "real times from the start of the step that gives the table, so that step needs a `duration`.\n"
    "Before the first row and after the last, the factor is that of the row.\n";

static bool holds_items(const Key *key)
{
    return key->kind == KEY_NAMED || key->kind == KEY_LIST;
}

static void print_scope(const Key *key, const Key *block)
{
    const char *const *words = block->keys[0].words;
    const char *separator = " For ";
    for (int k = 0; key->only && words && words[k]; k++) {
        if (key->only & WHEN(k)) {
            printf("%s`%s`", separator, words[k]);
            separator = ", ";
        }
    }
    (void)fputs(*separator == ',' ? "." : "", stdout);
}

static void print_key(const Key *key, const Key *block)
{
    printf("| `%s` | ", key->name);
    const char *unit =
        unit_name(UNITS_MM, holds_items(key) ? key->keys->dimension : key->dimension);
    (void)fputs(unit, stdout);
    for (int k = 0; key->words && key->words[k]; k++)
        printf("%s`%s`", k > 0 || *unit ? ", " : "", key->words[k]);
    printf(" | %s | %s%s",
           key->required   ? "needed"
           : key->fallback ? key->fallback
                           : "",
           key->help, *key->help && key->only ? "." : "");
    print_scope(key, block);
    puts(" |");
}

static void print_block(const Key *block, const char *path)
{
    printf("\n## %s\n\n| key | unit or choices | default | meaning |\n| --- | --- | --- | --- |\n",
           *path ? path : "The top level");
    for (const Key *key = block->keys; key->name; key++)
        print_key(key, block);
    for (const Key *key = block->keys; key->name; key++) {
        const Key *inner = holds_items(key) ? key->keys : key;
        char longer[200];
        (void)snprintf(longer, sizeof longer, "%.100s%s%s%s", path, *path ? "." : "", key->name,
                       key->kind == KEY_NAMED  ? ".NAME"
                       : key->kind == KEY_LIST ? ".INDEX"
                                               : "");
        if (inner->kind == KEY_BLOCK && strncmp(path, "steps", 5) != 0)
            print_block(inner, longer);
    }
}

int main(void)
{
    (void)fputs(INTRODUCTION, stdout);
    print_block(case_schema(), "");
    (void)fputs(AMPLITUDES, stdout);
    return 0;
}
