// Follows a wire through its dies: samples each pass, moves the window, and notices a snap.
#pragma once

#include "plan.h"
#include "steady.h"

typedef struct {
    double last_snapshot;       // its time
    double fed_depth, fed_time; // when the die last took in more wire
    int32_t pass;               // that the front has reached
    bool snapped;
} DrawingProgress;

typedef struct {
    Plan plan;
    Wire wire;
    Steady *passes;
    DrawingProgress progress;
} Drawing;
