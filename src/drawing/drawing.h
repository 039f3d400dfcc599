// Follows a wire through its dies: samples each pass, moves the window, and notices a snap.
#pragma once

#include "../../host/state/handle.h"
#include "steady.h"

typedef struct {
    double last_snapshot;       // the time of the last snapshot
    double fed_depth, fed_time; // when the die last took in more wire
    int pass;                   // that the front has reached
    bool snapped;
} DrawingProgress;

typedef struct {
    Wire wire;
    Steady *passes;
    DrawingProgress progress;
} Drawing;

// Maps the wire, and shields its front from damage. Free the wire's pool either way.
bool drawing_open(Drawing *drawing, const Model *model, Error *error);

// Called at each ruling look. If it moves the window, `gained` is the energy that the mesh
// gained by it, and otherwise NAN.
bool drawing_sync(Drawing *drawing, const Model *model, const BackendHandle *handle, double time,
                  double *gained, Error *error);
