// A coarse view of the wire in its die, for the report: values at the centres of a grid of elements
// in the half plane z = 0.
#pragma once

#include "steady.h"

enum { PICTURE_ROWS = 64, PICTURE_COLUMNS = 14, PICTURE_FIELDS = 5 };

typedef struct {
    int32_t rows, columns;
    double cells[PICTURE_ROWS * PICTURE_COLUMNS][2 + PICTURE_FIELDS]; // y, radius and the fields
    double skin[PICTURE_ROWS];                                        // the radius of each row
} Picture;

// The job's positions and records must be on the host.
void picture_take(Picture *picture, const Wire *wire, Span span);
void picture_transfer(Picture *picture, int pass, Store *store);
// With y from the die's entry. A new reference.
json_t *picture_json(const Picture *picture, const Pass *pass);
