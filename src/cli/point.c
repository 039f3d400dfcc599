#include <math.h>
#include <stdlib.h>

#include "cli.h"

// The names are the library's own, and need no quotes. A value that there is not leaves its cell
// empty.
static void print_table(const CupconeTable *table)
{
    for (size_t k = 0; k < table->columns; k++)
        printf("%s%c", table->names[k], k + 1 < table->columns ? ',' : '\n');
    for (size_t k = 0; k < table->rows * table->columns; k++) {
        if (!isnan(table->values[k]))
            printf("%.17g", table->values[k] == 0 ? 0 : table->values[k]);
        putchar((k + 1) % table->columns > 0 ? ',' : '\n');
    }
}

int command_point(const Arguments *arguments)
{
    CupconeCase *input = NULL;
    int status = load_case(arguments, &input);
    if (status == 0) {
        char **warnings = cupcone_point_warnings(input);
        for (char **text = warnings; text && *text; text++)
            (void)fprintf(stderr, CUPCONE_WARNING "%s\n", *text);
        free(warnings);
        CupconeTable table;
        CupconeError error;
        status = (int)cupcone_point(input, arguments->given & OPTION_LOCUS, &table, &error);
        if (table.rows > 0)
            print_table(&table);
        if (status != 0)
            complain(status, error.message);
        cupcone_table_free(&table);
    }
    cupcone_case_free(input);
    return status;
}
