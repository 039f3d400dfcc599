// Which values each job of a sweep takes.
#pragma once

#include "../case/document.h"

enum { MAX_JOBS = 1000 * 1000 };

// Values are YAML text; an empty one leaves the case as it is.
typedef struct {
    Pool pool;
    int path_count, job_count;
    const char **paths;
    const char **values;   // a row for each job
    const char *table;     // the file that some came from, or NULL
    int row_count, *lines; // of that file
    Warnings warnings;
} Design;

// One path, with its values for the grid, for each sample or for each row of the table.
typedef struct {
    const char *path;
    const char **values;
    int count;
} Factor;

typedef struct {
    const char *const *variations; // PATH=V1,V2,... or PATH=LOW:HIGH:COUNT
    int variation_count;
    const char *table; // a file with a job a row, or NULL; FILE#SHEET chooses a workbook's sheet
    int samples;       // of a Latin hypercube over PATH=LOW:HIGH; 0 for a grid
    uint64_t seed;
} DesignRequest;

// Each row of the table is crossed with the grid or the samples. Free the pool either way.
bool design_make(const DesignRequest *request, Design *design, Error *error);

static inline const char *const *design_row(const Design *design, int job)
{
    return design->values + (size_t)design->path_count * (size_t)job;
}

// Applies "PATH=VALUE".
bool document_assign(Document *document, const char *path, const char *value, Error *error);

// Two numbers that bear the same unit, or none.
typedef struct {
    double low, high;
    char unit[32];
} Interval;

bool interval_parse(const char *low, const char *high, Interval *interval);

// For each of `count` points, a number in [0, 1): one in each of `count` equal strata.
void latin_column(uint64_t *seed, int count, double *values);
