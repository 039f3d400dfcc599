// What a history says about the specimen, and about how far the run can be trusted.
#pragma once

#include "history.h"

// In sizes of a face. A deeper one draws a warning.
#define DEEPEST_PENETRATION 0.02

// NAN stands for a figure that does not apply.
typedef struct {
    double peak_force, displacement_at_peak, fracture_displacement;
    double max_damage, max_plastic_strain, max_penetration;
    double energy_error, kinetic_ratio, hourglass_ratio;
    bool passed_peak; // the force has fallen while the load went on
} Metrics;

// A fall of the force is a fracture only if an element has `failed`, a crack has grown, or there is
// damage of a kind that `softens`. Otherwise it is a neck.
Metrics history_metrics(const History *history, bool failed, bool softens);

// Whether a damaged body has lost half of the force of the row `peak`, without being unloaded.
bool has_snapped(const History *history, int row, int peak);

// Adds a warning, with its remedy, for each ratio that is too high.
void advise_on_result(const Model *model, const Metrics *metrics, int distorted_elements,
                      Warnings *warnings);
