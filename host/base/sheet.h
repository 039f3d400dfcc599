// Tables of text as spreadsheets and test machines save them.
#pragma once

#include "error.h"
#include "memory.h"

typedef struct {
    int line, count;
    char **cells; // trimmed, and without their quotes
} SheetRow;

// Empty rows and rows that start with '#' are left out.
typedef struct {
    Pool pool;
    const char *name;
    char separator; // ',', ';', a tab, or ' ' for runs of blanks
    int row_count;
    SheetRow *rows;
} Sheet;

// Free the sheet whether or not reading succeeds.
bool sheet_read(const char *path, Sheet *sheet, Error *error);
// For a CSV file of our own: its header, and about so many rows, evenly spaced, with the last.
bool sheet_sample(const char *path, int rows, Sheet *sheet, Error *error);
void sheet_free(Sheet *sheet);

// Whether the cell is there and holds just a number, with a decimal point or comma.
bool sheet_number(const SheetRow *row, int column, double *value);

// Refuses a table in which 1,234 or 1.234 could as well be a thousand as one.
bool sheet_check_decimal_marks(const Sheet *sheet, int first_row, Error *error);

// The first row that starts with two numbers, or row_count. Rows above are titles and headers.
int sheet_first_data_row(const Sheet *sheet);
