// Whether the mesh of a drawing is fine enough for its dies.
#include "outcome.h"

// With fewer rows in a diameter, the damage on the axis is low by 4 % or more. That matters from
// this damage ratio on.
#define FEWEST_IN_DIAMETER 64.0
#define NEAR_BURSTING 0.5
// The outer element may be so many times as thick as the layer that friction heats.
#define LAYERS_IN_SKIN 3.0
// Elements that earlier dies have stretched bend badly, and get the residual stress wrong sooner.
#define FEWEST_STRETCHED_IN_CONE 6.0
#define FEWEST_AS_RELEASED 2.0

// As the elements enter the die.
static double element_length(const Drawing *drawing, int index)
{
    const Plan *plan = &drawing->plan;
    return plan->windows ? plan->windows[index].row_height
                         : drawing->wire.row_height / plan->passes[index].entry_area;
}

// A run of the first release keeps its verdict, unless even its force is far out.
bool is_resolved(const Drawing *drawing, int index)
{
    double fewest = drawing->progress.as_released         ? FEWEST_AS_RELEASED
                    : drawing->plan.windows || index == 0 ? FEWEST_IN_CONE
                                                          : FEWEST_STRETCHED_IN_CONE;
    return drawing->plan.passes[index].cone >= fewest * element_length(drawing, index);
}

// Friction heats a layer of about the depth sqrt(k t / rho c), in the time t that the wire spends
// in the cone.
static void advise_on_skin(const Drawing *drawing, Warnings *warnings)
{
    const Plan *plan = &drawing->plan;
    const Wire *wire = &drawing->wire;
    const Thermal *thermal = &wire_kernel(wire)->thermal;
    double skin = 2 - 4 * wire->radii[wire->ray[wire->ray_count - 1]] / plan->spec.specimen.width;
    for (const Pass *pass = plan->passes; pass < plan->passes + plan->pass_count; pass++) {
        double depth =
            sqrt(thermal->conductivity / thermal->capacity * pass->cone / pass->real_speed);
        if (depth > 0 && depth < skin * pass->exit_radius / LAYERS_IN_SKIN &&
            pass->friction * plan->spec.drawing.friction_heat > 0) {
            warn(warnings,
                 "in pass %d friction heats a layer only %.2g deep, so surface_temperature will be "
                 "too low; "
                 "it needs a mesh.element_size near %.2g",
                 (int)(pass - plan->passes) + 1, depth,
                 depth * plan->diameter / (2 * pass->exit_radius));
            return;
        }
    }
}

void advise_on_drawing(const Drawing *drawing, Warnings *warnings)
{
    const Plan *plan = &drawing->plan;
    for (int index = 0; index < plan->pass_count; index++) {
        if (is_resolved(drawing, index))
            continue;
        warn(warnings,
             "in pass %d the elements are %.2g long, too long for a cone of %.2g, so its values "
             "are not to be trusted; %s",
             index + 1, element_length(drawing, index), plan->passes[index].cone,
             plan->windows || index == 0
                 ? "lessen mesh.element_size"
                 : "they grow with each pass, unless drawing.remesh is true");
        break;
    }
    advise_on_skin(drawing, warnings);
    if (plan->windows && plan->spec.probes.count > 0)
        warn(warnings, "probes keep their places in the mesh of each pass, while the wire moves "
                       "through it; to follow a point of the wire, give mesh.length");
}

void advise_on_damage(const Drawing *drawing, double ratio, Warnings *warnings)
{
    int index = drawing->progress.pass;
    double wanted = 2 * drawing->plan.passes[index].entry_radius / FEWEST_IN_DIAMETER;
    if (ratio >= NEAR_BURSTING && ratio < 1 && element_length(drawing, index) > wanted &&
        is_resolved(drawing, index))
        warn(warnings,
             "the damage ratio of %.2f comes from a coarse mesh, which can make it 5 to 20 %% too "
             "low; %s",
             ratio,
             drawing->plan.spec.geometry == SOLID ? "check it with the geometry axisymmetric"
             : drawing->plan.windows
                 ? "leave mesh.element_size out"
                 : "check it with drawing.remesh: true and no mesh.element_size");
}
