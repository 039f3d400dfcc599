// Tables as spreadsheets and test machines save them, cut into cells. Nothing is interpreted here.
#pragma once

#include "error.h"
#include "memory.h"

enum { LARGEST_SHEET = 256 << 20, MAX_COLUMNS = 4096 };

typedef struct {
    int line;
    int count, fields;  // up to the last cell that is not empty; and with those that are
    const char **cells; // trimmed, and without their quotes
    const char *text;   // the line as it was written, up to its '\n'; NULL in a workbook
} SheetRow;

// The separator of a workbook's cells, and that of a text of one column.
enum { WORKBOOK_CELLS = '\0', WHOLE_LINES = '\n' };

// What stands for a formula whose value the workbook does not hold.
#define UNCALCULATED_CELL "#UNCALCULATED!"

// Empty rows are left out.
typedef struct {
    Pool pool;
    const char *name; // the file's
    const char *part; // the name of a workbook's sheet
    int other_parts;
    char *text;
    char separator; // ',', ';', '|', a tab, ' ' for runs of blanks, or one of the two above
    int row_count;
    SheetRow *rows;
    const char **spare; // room in the pool for the cells of further rows
    int spare_count;
} Sheet;

// Reads a text file, or a sheet of a workbook: `part` is its name or its number from 1, or NULL for
// the first. Free the sheet whether or not this succeeds.
bool sheet_read(const char *path, const char *part, Sheet *sheet, Error *error);
// Cuts a text up again, at another separator.
bool sheet_split(Sheet *sheet, char separator, Error *error);
// For a CSV file of our own: its header, and about so many rows, evenly spaced, with the last.
bool sheet_sample(const char *path, int rows, Sheet *sheet, Error *error);
void sheet_free(Sheet *sheet);

// For the readers. `row.cells` is copied, and `row.count` is worked out.
bool sheet_add_row(Sheet *sheet, SheetRow row, Error *error);

// Empty beyond the row's end.
static inline const char *sheet_cell(const SheetRow *row, int column)
{
    return column >= 0 && column < row->count ? row->cells[column] : "";
}
