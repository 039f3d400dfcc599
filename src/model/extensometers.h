// Finds the ends of the extensometers in the mesh.
#pragma once

#include "model.h"

// Its displacement is that of the corners of an element, interpolated. In a mirror image of the
// mesh a component has its sign turned.
typedef struct {
    double point[3], signs[3], weights[8];
    int element;
} GaugeEnd;

// The index counts as extensometer_count does.
bool find_gauge_ends(const Model *model, int index, GaugeEnd ends[2], Error *error);

// Where the middle of the whole specimen is along the axis of loading.
double specimen_middle(const Model *model);

// The first of the probes on the corners of those elements, which come after all others.
static inline int first_gauge_probe(const Model *model)
{
    return model->spec->probes.count + (model->spec->specimen.kind == COMPACT_TENSION ? 2 : 0);
}
