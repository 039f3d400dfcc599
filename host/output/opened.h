// Cracks as users see them: each piece by its own outline, and the paths as a table.
#pragma once

#include "../crack/cracks.h"
#include "frame.h"

typedef struct {
    Pool pool;
    Mesh mesh;
    Ordering ordering;
    Job job;
} Opened;

// `cracks` may be NULL. If they have cut the frame's mesh, points the frame at one in which they
// stand open. Free `opened` after the frame's use, whether or not this succeeds.
bool open_cracks(const Cracks *cracks, Frame *frame, Opened *opened, Error *error);
void opened_free(Opened *opened);

bool write_crack_paths(const Cracks *cracks, const Job *job, const char *directory, Error *error);
