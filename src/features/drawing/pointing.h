// The state in which a pass starts on a mesh of its own. The wire has been pointed: its front is
// already through the die, and moves as it would in an even flow. So no end has to be drawn.
#pragma once

#include "plan.h"
#include "section.h"

// Sets the state of the job, which the host holds, from the section that enters the die. `travel`
// is the displacement from which the front goes on.
void point_wire(const Plan *plan, const Pass *pass, const Wire *wire, const Section *section,
                double travel);

// The start is not in equilibrium, and would leave the wire ringing for a long time. This takes the
// rows before `entering`, and those from `drawn` on, part of the way to the speed of a steady flow.
// It needs the job's positions and velocities on the host, and returns the kinetic energy that it
// adds.
double damp_ringing(const Pass *pass, const Wire *wire, int entering, int drawn);
