// What a run finds in its directory, and how it makes room there.
#pragma once

#include <jansson.h>

#include "run.h"

// Refuses a directory in which the run would replace a file of the user's, or one of its inputs; or
// earlier results, unless it `replaces` them. Changes nothing.
bool check_directory(const char *directory, const Case *spec, bool replaces, Error *error);

// Refuses a directory whose results are of another case, other tables or another mesh.
bool check_same_run(const char *directory, const Case *spec, Error *error);
// The summary of a run of this case that has ended there, or NULL. Refuses another case's.
bool find_ended_run(const char *directory, const Case *spec, json_t **summary, Error *error);

// Enters the run's files in the directory's record. Unless it has resumed, it replaces any earlier
// results by case.yaml.
bool prepare_directory(const Run *run, Error *error);

// For the record: the files that a run of this case writes. A new reference; NULL without memory.
json_t *planned_results(const Case *spec);

// Whether the directory's case.yaml, if it has one, is this case. A mesh may have moved.
bool has_same_case(const char *directory, const Case *spec);
