// The table of a sweep: a job in each row, under a header of paths.
#pragma once

#include "design.h"

// Gives a factor for each column, in the design's pool, with room for `more` after them.
bool job_table_read(const char *name, int more, Design *design, Factor **factors, int *count,
                    Error *error);
