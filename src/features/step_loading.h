// The boundaries and contacts that are in force in a load step.
#pragma once

#include "../case/case.h"

// A case whose lists have every name that any step gives, and gravity as a boundary on all nodes.
// The names keep their places from step to step, and so do their columns in the history.
typedef struct {
    const Case *input;
    Case spec;
    Pool pool;
} StepLoading;

// Lists the names, and enters the first step. Free `pool` whether or not this succeeds.
bool loading_open(StepLoading *loading, const Case *input);

// Enters a step from the one before it, at `time`. Step 0 may be entered at any time.
void loading_enter(StepLoading *loading, int step, double time);
