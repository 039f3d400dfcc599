// Lays out a drawing: the wire's length and speed, and its dies, one after another along y and
// so far apart that the wire has left one before it meets the next.
//
// A depth is a distance behind the wire's front, measured on the undrawn wire.
#pragma once

#include "../../case/case.h"

typedef struct {
    const char *name, *face, *casing; // of its contact, and of a deformable die's sets
    const CaseMaterial *material;     // NULL if the die is rigid
    Table profile;
    double entry, exit; // the y at which the wire meets the die, and leaves it
    double entry_radius, exit_radius;
    double area;    // of the drawn wire, over the first
    double content; // the depth of wire that fills the die
} Pass;

typedef struct {
    Pool pool;
    Case spec; // the user's, with the grip, the dies and the duration as ordinary keys
    Pass *passes;
    int pass_count;
    double diameter, length; // of the whole wire, of which a window meshes a part
    double speed, delay;
    // Ends disturb the flow down to `lead` from the front and `trail` from the back, and a drawn
    // section has settled after `settling` of its diameters. All shrink for a short wire.
    double lead, trail, settling;
    bool is_short, windowed;
    double stride; // the depth by which a window moves
} Plan;

// Free the plan's pool whether or not this succeeds. The plan must not move afterwards.
bool plan_drawing(const Case *spec, Plan *plan, Error *error);

// Adds the deformable dies to the wire's mesh.
bool mesh_dies(const Plan *plan, Mesh *mesh, Error *error);
