// Lays out a drawing, and turns it into the ordinary keys of a case: a grip, and a contact for each
// die.
//
// Either each pass has a mesh of its own, or else the whole wire goes through one die after
// another. A depth is a distance behind the wire's front, measured on the wire as it was meshed.
#pragma once

#include "dies.h"

// A drawn section has settled after so many of its diameters.
#define SETTLING 0.6
// Of elements along a cone. With fewer, the nodes meet the die one at a time, and even the force is
// wrong.
#define FEWEST_IN_CONE 4.0

// The mesh of one pass, which is a window on a wire without ends. Lengths are those of the wire
// that enters the die.
typedef struct {
    double row_height;
    int rows;
    double approach,
        stride;       // the least length before the die, and how far the window moves at once
    double transient; // the time until the start has been forgotten
    double stretch;   // the time over which the steady state is sampled
} Window;

typedef struct {
    Pool pool;
    const Case *input;
    Case spec; // as it runs
    Pass *passes;
    int pass_count;
    double diameter;
    double settling; // SETTLING, or less for a short wire

    Window *windows; // for each pass; NULL if the whole wire is drawn
    int columns;     // of elements along their radius

    // These are for the whole wire.
    double length; // of which a window may mesh a part
    double delay;
    // Ends disturb the flow down to `lead` from the front and `trail` from the back. Both shrink
    // for a short wire.
    double lead, trail;
    bool is_short, windowed;
    double stride;      // the depth by which a window moves
    Table back_tension; // against time, for each unit of the first area
} Plan;

// Free the plan's pool whether or not this succeeds. The plan must not move afterwards.
// `as_released` keeps what the first release did, for its checkpoints: the whole wire is drawn,
// friction gives no heat, and the back tension is a force that stays the same in all passes.
bool plan_drawing(const Case *spec, bool as_released, Plan *plan, Error *error);

// Makes the plan's case that of a pass, or of the whole wire, and makes its mesh. Free the mesh
// whether or not this succeeds.
bool plan_pass(Plan *plan, int index, Mesh *mesh, Symmetry *symmetry, Error *error);

// How many times faster than the real process a pass is simulated.
static inline double pass_time_scale(const Pass *pass)
{
    return isnan(pass->real_speed) ? 1 : pass->speed / pass->real_speed;
}

// The two layouts, which set the speeds, the places of the dies and the duration.
bool lay_out_windows(Plan *plan, Error *error);
bool lay_out_whole_wire(Plan *plan, bool as_released, Error *error);

// Of P waves, before any selective mass scaling.
double wave_speed(const Material *material);
// The speed at which inertia is small beside the flow stress of a wire with this strain.
double automatic_speed(const Case *spec, double strain, double element_size);

// Gives the specimen of a pass its graded columns, and its rows.
bool window_mesh(const Plan *plan, int index, Mesh *mesh, Symmetry *symmetry, Error *error);
