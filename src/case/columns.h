// Chooses the table of a sheet, and the columns of it, that a curve is read from.
#pragma once

#include "layout.h"

// One column that is wanted.
typedef struct {
    Quantity quantity;
    const char *key;                 // of the case, that chooses it
    const char *choice, *unit;       // a name or a number from 1, and a unit; either may be NULL
    const char *preferred, *avoided; // words of a heading that decide between two; may be NULL
} Measure;

Dimension dimension_of(Quantity quantity);

// The one that has a column of a chosen name, or else the longest. `measures` may be NULL.
const SheetTable *choose_table(const Layout *layout, const Measure measures[2]);

// Lists those that have numbers. If there are more than `least`, one that counts rows is left out.
bool list_number_columns(const Sheet *sheet, const SheetTable *table, int least, Indices *columns,
                         Error *error);

// A column that is not chosen is found by its name and its unit.
bool choose_columns(const Sheet *sheet, const SheetTable *table, const Measure measures[2],
                    Units *units, int columns[2], Warnings *warnings, Error *error);
