// The stages that are scalar, so that one build serves every vector level.
#include "../stages/constraints.h"
#include "../stages/contact.h"
#include "../stages/history.h"
#include "patch_stage.h"

#define AS_SCALAR_STAGE(name, phase, items, ...) BY_BUILD_##items(, DEFINE_PATCH_STAGE(name), , )
EACH_STAGE(AS_SCALAR_STAGE)
