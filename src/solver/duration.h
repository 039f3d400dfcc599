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
