// `duration: auto`.
#pragma once

#include "../model/model.h"

// Sets the duration of a job that is at its start.
bool duration_from_statics(const Model *model, Job *job, Error *error);
double duration_with_contact(const Model *model);

// Refuses a run that would never end.
bool check_step_count(const Model *model, double duration, Error *error);

// Whether the static solve can serve: something loads the body, and there is no contact.
bool has_static_shape(const Model *model);

// The least in which a change at a boundary can heat and expand the body without a jolt, if the run
// stands for this real time. Zero if it has no such boundary.
double duration_for_expansion(const Model *model, double real_duration);
