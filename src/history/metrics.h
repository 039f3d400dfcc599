// What a history says about the specimen, and about how far the run can be trusted.
#pragma once

#include "history.h"

// In sizes of a face. A deeper one draws a warning.
#define DEEPEST_PENETRATION 0.02

// NAN stands for a figure that does not apply.
typedef struct {
    double peak_force, displacement_at_peak, fracture_displacement;
    double peak_row, fracture_row; // the second lies between two rows
    double max_damage, max_plastic_strain, max_penetration;
    double energy_error, kinetic_ratio, hourglass_ratio;
    bool passed_peak; // the force has fallen while the load went on
} Metrics;

// A fall of the force is a fracture only if an element has `failed`, a crack has grown, or there is
// damage of a kind that `softens`. Otherwise it is a neck.
Metrics history_metrics(const History *history, bool failed, bool softens);

// The rows hold means, which stand for the middles of their spans. This is within the history.
double row_at_time(const History *history, double time);
// Between two rows, by one of the functions of history.h. NAN stays NAN.
LoadPoint load_between(const History *history, LoadPoint (*measure)(const History *, int),
                       double row);

// Reads the rows as they come, until a damaged body has lost half of its peak force without being
// unloaded.
typedef struct {
    bool broken;
    int32_t peak_row, rows_read;
} BreakWatch;

void watch_for_break(BreakWatch *watch, const History *history);
void transfer_break_watch(BreakWatch *watch, const History *history, Store *store,
                          const char *owner);

// Adds a warning, with its remedy, for each ratio that is too high.
void advise_on_result(const Model *model, const Metrics *metrics, int distorted_elements,
                      Warnings *warnings);
