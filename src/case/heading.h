// What the text above a column says: its quantity, and its unit.
#pragma once

#include "column_names.h"
#include "units.h"

enum { MAX_HEADER_ROWS = 8 };

// The cells above one column, from the top.
typedef struct {
    int count;
    const char *cells[MAX_HEADER_ROWS];
    int lines[MAX_HEADER_ROWS];
    bool among_units[MAX_HEADER_ROWS]; // the cell is in a row of units
} Heading;

typedef struct {
    char text[120];
} HeadingText;

// Its cells, joined for a message.
HeadingText heading_text(const Heading *heading);
Quantity heading_quantity(const Heading *heading);

typedef struct {
    char text[64]; // empty if the heading has none
    double factor;
} HeadingUnit;

// Text that might be a unit is either understood or refused. A refusal gives the cause alone, and
// the line of the cell.
bool heading_unit(const Heading *heading, Dimension dimension, Units *units, HeadingUnit *unit,
                  int *line, Error *error);

// Whether a cell is just a unit, and could hardly be a name.
bool is_only_a_unit(const char *cell);

// Finds in a title or a note a unit of this dimension, other than the case's, with no number.
bool mentions_unit(const char *text, Dimension dimension, Units *units, HeadingUnit *unit);
