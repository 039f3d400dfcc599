// results.csv. The jobs' own summaries are the truth, and the table is made from them.
#pragma once

#include <jansson.h>

#include "design.h"

// A new reference; NULL if the job has not ended.
json_t *job_summary(const char *directory, int job);
// Why the job with this summary has failed; NULL if it is done.
const char *job_failure(const json_t *summary);

// The caller has the directory's turn for both.
bool table_append(const char *directory, const Design *design, int job, json_t *summary,
                  Error *error);

typedef struct {
    int done, failed;
} TableCounts;

// Writes the whole table in job order.
bool table_rewrite(const char *directory, const Design *design, TableCounts *counts, Error *error);
