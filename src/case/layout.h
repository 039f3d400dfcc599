// Where a sheet's numbers are. A block is a run of rows of numbers, and its header is the text just
// above it. Blocks under the same header are one table. All else is titles, notes and footers.
#pragma once

#include "../../host/base/sheet.h"
#include "heading.h"

// A row of a header, with a cell for each column.
typedef struct {
    SheetRow row;
    int index; // in the sheet
    bool of_units;
} HeaderRow;

typedef struct {
    HeaderRow header[MAX_HEADER_ROWS]; // from the bottom
    int header_count, width;
    Indices rows;    // of the sheet
    Indices repeats; // the places in `rows` at which the header has come again
    Indices strays;  // rows of numbers further down, after some text that is no header
} SheetTable;

typedef struct {
    const Sheet *sheet;
    Pool pool;
    SheetTable *tables;
    int table_count;
} Layout;

// Free the layout whether or not this succeeds.
bool layout_find(const Sheet *sheet, Layout *layout, Error *error);
void layout_free(Layout *layout);

Heading table_heading(const SheetTable *table, int column);

// Whether the row has no number in it.
bool is_text_row(const SheetRow *row);
