// The plan by which a GPU gathers nodes and sums forces, in a fixed order and with no atomics.
//
// A block of threads takes one group of elements at a time. It copies the group's nodes into shared
// memory, where the elements find them. Each element corner then writes its force to a slot of its
// own there. The slots are sorted by node, and each node's are summed into `group_forces`. A later
// stage adds up the copies that a node has in different groups.
#pragma once

#include "job.h"

#ifdef __cplusplus
extern "C" {
#endif

// A group has at most half as many nodes as it could have corners. The nodes' positions and
// velocities then take the same room as the corners' forces, which replace them.
enum { GROUP_ELEMENTS = 128 };

// An entry of `group_corners` has the corner's node within its group, and above that its slot.
enum { SLOT_SHIFT = 16, NODE_BITS = (1 << SLOT_SHIFT) - 1 };

// Sets the counts, and allocates and fills the plan's arrays on the host. False if memory runs out.
bool plan_groups(Job *job);

#ifdef __cplusplus
}
#endif
