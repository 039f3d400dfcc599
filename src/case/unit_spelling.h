// Units as people type them, spelled again for UDUNITS. Letter case may be wrong, and all that
// follows a slash divides, as in J/kg K.
#pragma once

#include "units.h"

typedef struct {
    char text[400];
    double zero;       // in kelvin, of a scale of temperature that stands alone
    bool case_changed; // of some symbol
    bool is_angle;
    char doubt[120]; // why it could mean two things; empty if it cannot
} Spelling;

// False unless every symbol is one that engineers use. The dimension tells a pound of force from
// one of mass.
bool respell_unit(const char *unit, Dimension dimension, Spelling *spelling);
