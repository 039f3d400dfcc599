// The state in which a pass starts on a mesh of its own. The wire has been pointed: its front is
// already through the die, and moves as it would in an even flow. So no end has to be drawn.
#pragma once

#include "plan.h"
#include "section.h"

// Sets the state of the job, which the host holds, from the section that enters the die. `travel`
// is the displacement from which the front goes on.
void point_wire(const Plan *plan, const Pass *pass, const Wire *wire, const Section *section,
                double travel);
