// The plan by which element contributions add up at nodes, in a fixed order and with no atomics.
//
// Each element corner writes to a slot. Slots below node_count are the nodes themselves; the
// rest are partial sums, sorted by their node, which are added to it in a later stage.
#pragma once

#include "job.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    PARTIAL_SUM_PER_PATCH, // a patch adds straight into its own nodes, and into one partial sum for
                           // another's
    PARTIAL_SUM_PER_CORNER // every element can run at once
} AssemblyMode;

// Sets slot_count, and allocates and fills slots, first_partial and partial_owner on the host.
// False if memory runs out.
bool plan_assembly(Job *job, AssemblyMode mode);

#ifdef __cplusplus
}
#endif
