// What users see of a material point, in frames, at probes and through the library.
#pragma once

#include "../../kernels/job/job.h"

#define IF_SHOWN_HIDDEN(...)
#define IF_SHOWN_SHOWN(...) __VA_ARGS__
#define IF_SHOWN_SHOWN_IF_USED(...) __VA_ARGS__
#define AS_QUANTITY(ID, name, rank, users, initial, update, transfer, unit, output)                \
    IF_SHOWN_##output(OUT_##ID, )

// Those that follow from the stress, then the variables that the state table shows, then the rest.
typedef enum {
    OUT_STRESS, // six components
    OUT_MISES = OUT_STRESS + 6,
    OUT_MEAN_STRESS,
    OUT_TRIAXIALITY,
    OUT_LODE,
    ELEMENT_VARIABLES(AS_QUANTITY) // as OUT_ID
    OUT_TEMPERATURE,
    OUT_THICKNESS,
    OUT_STATUS,
    OUT_COUNT
} Quantity;

// The status of a piece of a cut element. The others are a LifeCycle.
enum { SHOWN_AS_CUT = 3 };

const char *quantity_name(int quantity);
Unit quantity_unit(int quantity);

// Whether it is shown for materials that have these parts among them.
bool quantity_applies(int quantity, int parts);

void point_quantities(const Material *material, const Point *point, double values[OUT_COUNT]);
// A deleted element shows no stress.
void element_quantities(const Job *job, int element, double values[OUT_COUNT]);
// The same from a copy of the element's record, whose columns are adjacent.
void probe_quantities(const Job *job, int element, const double *copy, double values[OUT_COUNT]);
