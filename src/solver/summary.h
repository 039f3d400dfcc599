// summary.json, and the JSON that describes a mesh or a model before it runs.
#pragma once

#include <jansson.h>

#include "simulation.h"

enum { RESULTS_FORMAT_VERSION = 1 };

// Each gives a new reference, or NULL if memory runs out.
json_t *summarise(const Simulation *simulation);
json_t *describe_mesh(const Mesh *mesh);
json_t *describe_model(const Model *model);

// Null for NAN.
json_t *json_number_or_null(double value);
void json_put_number(json_t *object, const char *key, double value);
bool json_save(const json_t *json, const char *directory, const char *name, Error *error);
json_t *json_warnings(const Warnings *warnings);
// Text that was cut short may end inside a character, which JSON would refuse.
json_t *json_text(const char *text);
