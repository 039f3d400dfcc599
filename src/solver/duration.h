// `duration: auto`.
#pragma once

#include "../model/model.h"

// The largest second derivative of the smooth amplitude.
#define SMOOTH_ACCELERATION 5.77
// The inertia of a run that paces itself, over its peak force.
#define PACED_INERTIA 1.1e-3

// What is known of an automatic load step before it starts. Lengths are travels of the leading
// condition.
typedef struct {
    double duration;       // at the full pace
    double frequency;      // of the elastic shape; zero if the step is not paced
    double elastic_slope;  // the root of twice the elastic energy, over the travel; zero if unknown
    double elastic_stroke; // at which an elastic body would bear the peak force
    double first_yield;
    double loaded_energy; // of an elastic body under the full load, if a load leads
} Timing;

// Of a job that is at its start.
bool timing_from_statics(const Model *model, const Job *job, Timing *timing, Error *error);
Timing timing_with_contact(const Model *model);

bool can_break(const Job *job);
// The condition that moves a body which can yield or break, and so sets its pace. -1 if none does.
int leading_motion(const Model *model);
// Without one, the force or the pressure on a body that can yield does so.
int leading_load(const Model *model);
// How far that takes its fastest node, or its tool, in the present load step.
double stroke_of(const Job *job, int condition);

// Refuses a run that would never end.
bool check_step_count(const Model *model, double duration, Error *error);

// Whether the static solve can serve: something loads the body, and there is no contact.
bool has_static_shape(const Model *model);

// The least in which a change at a boundary can heat and expand the body without a jolt, if the run
// stands for this real time. Zero if it has no such boundary.
double duration_for_expansion(const Model *model, double real_duration);
