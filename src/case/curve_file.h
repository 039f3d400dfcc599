// Two columns of a text file as a table, in the case's units.
#pragma once

#include "case.h"

// Reads the first two columns, below any titles and headers. A header such as "stress (GPa)" or
// a row of units says what a column is in. The first must rise, and the second be positive.
bool curve_read(const char *path, Units *units, const Dimension dimensions[2], Pool *pool,
                Table *table, Error *error);

// Reads a file of pure numbers, with as many columns as its first row of them.
bool rows_read(const char *path, Units *units, Pool *pool, Rows *rows, Error *error);

// A column by its name or its number from 1, and its unit. Either may be NULL, for the first two
// columns and for the unit in the header.
typedef struct {
    const char *column, *unit;
    Dimension dimension;
} Measure;

// Reads two columns of a measured curve, in the order of its rows.
bool measures_read(const char *path, Units *units, const Measure measures[2], Pool *pool,
                   Rows *rows, Error *error);
