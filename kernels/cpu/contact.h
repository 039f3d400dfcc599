// The contact kernels as loops over one patch. They are scalar, so one build serves every level.
#pragma once

#include "stages.h"

PatchStage watch_surface, find_patch_contact_forces, push_surface_nodes;
