// What the cells of a table hold, and which decimal mark their numbers have.
#pragma once

#include "../../host/base/sheet.h"

typedef enum {
    CELL_EMPTY,
    CELL_NUMBER,  // with or without a unit
    CELL_GARBLED, // mostly digits but no number, such as a date or a slip; or a sign for "missing"
    CELL_ERROR,   // of a spreadsheet, such as #DIV/0!
    CELL_TEXT
} CellKind;

CellKind cell_kind(const char *cell);

// Whether the row starts with '#', and that is no spreadsheet's error.
bool is_comment(const SheetRow *row);

typedef struct {
    double value;
    char unit[64]; // empty if it has none
} CellNumber;

// `mark` is the decimal mark. The other mark, a blank or an apostrophe may separate thousands.
bool cell_number(const char *cell, char mark, CellNumber *number);

// Finds the decimal mark of these rows and columns. It refuses a table that has both marks, or in
// which 1,234 could as well be a thousand as one.
bool find_decimal_mark(const Sheet *sheet, const Indices *rows, const Indices *columns, char *mark,
                       Warnings *warnings, Error *error);

// Refuses a table that has error cells in these rows and columns, and names the first few.
bool check_for_error_cells(const Sheet *sheet, const Indices *rows, const Indices *columns,
                           Error *error);
