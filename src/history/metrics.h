// What a history says about the specimen, and about how far the run can be trusted.
#pragma once

#include "history.h"

// NAN stands for a figure that does not apply.
typedef struct {
    double peak_force, displacement_at_peak, fracture_displacement;
    double max_damage, max_plastic_strain, max_penetration;
    double energy_error, kinetic_ratio, hourglass_ratio;
} Metrics;

// A fall of the force is a fracture only if an element has `failed`, a crack has grown, or there is
// damage of a kind that `softens`. Otherwise it is a neck.
Metrics history_metrics(const History *history, bool failed, bool softens);

// Adds a warning, with its remedy, for each ratio that is too high.
void advise_on_result(const Model *model, const Metrics *metrics, int distorted_elements,
                      Warnings *warnings);
