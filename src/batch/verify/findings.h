// What the runs of a verification say about each of the main results.
#pragma once

#include "../../../host/output/json.h"
#include "extrapolation.h"

// The runs on each mesh, from the case's own on, and then any slower one on the case's own mesh.
typedef struct {
    int meshes, count;
    double ratio, slowdown; // from one mesh to the next, and of the slower run
    bool softens_locally;
    json_t *summaries[MAX_MESHES + 1];
} Runs;

// Gives `quantities` of summary.json, and warns of those that do not converge. NULL if memory runs
// out.
json_t *judge_results(const Runs *runs, Warnings *warnings);
