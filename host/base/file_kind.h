// Says what a file is, when it is not what was wanted.
#pragma once

#include "error.h"

// The kinds that cupcone reads.
typedef enum {
    FILE_OTHER,
    FILE_CASE,
    FILE_TABLE,
    FILE_WORKBOOK,
    FILE_ABAQUS,
    FILE_CGNS,
    FILE_GMSH
} FileKind;

// For a file that was refused as bad input. If it is plainly not of the kind `expected`, the
// message becomes one that says what it is. `wanted` is as in "a case".
void name_other_kind(const char *path, FileKind expected, const char *wanted, Error *error);
