// What the summaries and the reports need beyond Jansson's own calls.
#pragma once

#include <jansson.h>

#include "../base/error.h"
#include "series.h"

// Null for NAN.
json_t *json_number_or_null(double value);
void json_put_number(json_t *object, const char *key, double value);
void json_put_count(json_t *object, const char *key, json_int_t value);
// Text that was cut short may end inside a character, which JSON would refuse.
json_t *json_text(const char *text);
json_t *json_warnings(const Warnings *warnings);
bool json_save(const json_t *json, const char *directory, const char *name, Error *error);

// A list of `count` numbers that lie `stride` apart, with `shift` added to each.
json_t *json_numbers(const double *values, int count, size_t stride, double shift);

// An array for each column, by its name.
json_t *json_columns(const Series *series);
