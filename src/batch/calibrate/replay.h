// Sums a fracture criterion along the stress paths that one run has recorded. A criterion does not
// soften, so those paths hold for any of its parameters.
#pragma once

#include "curve.h"

typedef struct {
    double stress[3], strain; // principal, and the equivalent plastic one
    double displacement;      // of the specimen, as the data measure it
    int32_t element, material;
} ReplayedState;

// The states are in the order of their elements, and then of time.
typedef struct {
    ReplayedState *states; // to free()
    int count;
    double reach;
} Replay;

// False if memory runs out.
bool replay_record(Replay *replay, const Simulation *simulation, const CaseData *data);

// The displacement at which the first element meets the criterion of its material in this case.
// Beyond the end of the run, damage is taken to grow in proportion.
double replay_initiation(const Replay *replay, const Case *spec);
