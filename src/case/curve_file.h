// Reads columns of numbers from a file that a case names, in the case's units.
#pragma once

#include "case.h"
#include "columns.h"

typedef struct {
    const char *key; // of the block that names the file, as in "materials.steel.hardening"
    const char *path, *sheet;
    const Measure *measures; // two; or NULL for every column, as pure numbers
} TableRequest;

// Adds the table to the case's list of them, and any doubts to its warnings. NULL on failure.
const CaseTable *table_read(Case *spec, const TableRequest *request, Units *units, Error *error);
