// summary.json, and the JSON that describes a mesh or a run before it starts.
#pragma once

#include "run.h"

enum { RESULTS_FORMAT_VERSION = 1 };

// Each gives a new reference, or NULL if memory runs out.
json_t *summarise(const Simulation *simulation);
json_t *describe_mesh_file(const Mesh *mesh);
json_t *describe_point(const Case *spec); // for a case with no mesh
json_t *describe_run(const Run *run);
