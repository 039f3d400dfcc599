// The passes of a drawing: the shape of each die, and what the case asks of it.
#pragma once

#include "../../case/case.h"

typedef struct {
    const char *name, *face, *casing, *damper; // of its contact, and of a deformable die's sets
    const char *material;                      // NULL if the die is rigid
    double friction, conductance, back_tension;
    double temperature;       // of a rigid die, if it is above zero
    double entry_temperature; // NAN if the wire keeps its heat
    Table profile;
    double entry, exit; // the y at which the wire meets the die, and leaves it
    double cone;        // the length over which it narrows the wire
    double half_angle;  // in radians; of a profile, its mean over that length
    double entry_radius, exit_radius;
    double entry_area, area; // of the wire before and after it, over the first
    double content;          // the length of the first wire that fills the die

    double speed, real_speed; // of the drawn wire; the second is NAN if the case does not say
} Pass;

// Fills in all but the speeds, for each of the case's passes.
bool shape_dies(const Case *spec, Pool *pool, Pass *passes, Error *error);

// Moves the die along y.
void place_die(Pass *pass, double entry);

static inline double area_ratio(const Case *spec, double radius_ratio)
{
    return spec->geometry == PLANE_STRAIN ? radius_ratio : square(radius_ratio);
}

static inline double pass_reduction(const Pass *pass)
{
    return 1 - pass->area / pass->entry_area;
}

// The equivalent strain of an even flow to this share of the area.
static inline double even_strain(const Case *spec, double area)
{
    return -log(area) * (spec->geometry == PLANE_STRAIN ? 2 / sqrt(3) : 1);
}

static inline const Material *wire_material(const Case *spec)
{
    return &spec->materials.items[spec->drawing.wire_material].kernel;
}
