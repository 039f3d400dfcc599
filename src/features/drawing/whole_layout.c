// The whole wire, and its dies one after another along y. They are so far apart that the wire has
// left one before it meets the next.
#include "plan.h"

// In diameters of the wire.
#define LEAD 1.2
#define STEADY_STRETCH 0.6
#define TRAIL 0.8
#define WINDOW_STRIDE 0.25
#define TENSIONING 0.4 // the front's travel while the back tension changes

static void choose_length(Plan *plan)
{
    Case *spec = &plan->spec;
    double diameter = plan->diameter;
    double given = spec->specimen.length;
    plan->delay = isnan(spec->drawing.damage_delay)
                      ? fmin(diameter, isnan(given) ? diameter : given / 5)
                      : spec->drawing.damage_delay;
    double lead = fmax(LEAD * diameter, plan->delay + 0.2 * diameter);
    double content = 0;
    double ends = 0;
    for (const Pass *pass = plan->passes; pass < plan->passes + plan->pass_count; pass++) {
        content = fmax(content, pass->content);
        ends = fmax(ends, lead + (STEADY_STRETCH + TRAIL) * diameter +
                              SETTLING * 2 * pass->exit_radius * pass->area);
    }
    plan->length = isnan(given) ? content + ends : given;
    double scale = fmin(fmax((plan->length - content) / ends, 0), 1);
    plan->is_short = scale < 0.8;
    plan->lead = scale * lead;
    plan->trail = scale * TRAIL * diameter;
    plan->settling = scale * SETTLING;
    plan->stride = WINDOW_STRIDE * diameter;
    double window = content + (LEAD + TRAIL) * diameter + 2 * plan->stride;
    int wanted = spec->drawing.window;
    plan->windowed = !case_has_cracks(spec) && plan->length > window + plan->stride &&
                     (wanted == SWITCH_ON || (wanted == SWITCH_AUTO && plan->pass_count == 1 &&
                                              plan->length > 10 * window));
    spec->specimen.length = plan->windowed ? window : plan->length;
}

static bool has_back_tension(const Plan *plan)
{
    for (int k = 0; k < plan->pass_count; k++)
        if (plan->passes[k].back_tension > 0)
            return true;
    return false;
}

// Returns how far the front must go for the back to come within its trail of the last die.
static double place_dies(Plan *plan, bool as_released)
{
    double start = plan->spec.specimen.length;
    double gap = has_back_tension(plan) ? TENSIONING : 0;
    double entry = start + fmax(gap, 0.01) * plan->diameter;
    for (Pass *pass = plan->passes; pass < plan->passes + plan->pass_count; pass++) {
        place_die(pass, entry);
        entry = pass->exit + plan->length / pass->area + pass->exit_radius +
                (as_released ? 0 : gap * plan->diameter);
    }
    const Pass *last = &plan->passes[plan->pass_count - 1];
    return last->exit + fmax(plan->length - plan->trail - last->content, 0) / last->area - start;
}

// The tension changes while the front nears each die.
static bool tabulate_back_tension(Plan *plan, int passes)
{
    double *row = POOL_ARRAY(&plan->pool, 4 * passes, double);
    plan->back_tension = (Table){2 * passes, row};
    for (const Pass *pass = plan->passes; row && pass < plan->passes + passes; pass++, row += 4) {
        bool first = pass == plan->passes;
        row[2] = (first ? TENSIONING * plan->diameter : pass->entry - plan->spec.specimen.length) /
                 pass->speed;
        row[3] = pass->back_tension * pass->entry_area;
        row[0] = first ? 0 : row[2] - TENSIONING * plan->diameter / pass->speed;
        row[1] = first ? 0 : row[-1];
    }
    return row != NULL;
}

bool lay_out_whole_wire(Plan *plan, bool as_released, Error *error)
{
    Case *spec = &plan->spec;
    if (isnan(spec->specimen.element_size))
        spec->specimen.element_size = whole_wire_size(spec);
    spec->specimen.element_size /= plan->input->refinement;
    spec->drawing.friction_heat = as_released ? 0 : spec->drawing.friction_heat;
    choose_length(plan);
    double travel = place_dies(plan, as_released);
    double speed = !isnan(spec->drawing.speed) ? spec->drawing.speed
                   : !isnan(spec->duration)    ? travel / spec->duration
                                            : automatic_speed(spec, 0, spec->specimen.element_size);
    for (int k = 0; k < plan->pass_count; k++)
        plan->passes[k].speed = speed;
    spec->duration = isnan(spec->duration) ? travel / speed : spec->duration;
    return !has_back_tension(plan) ||
           tabulate_back_tension(plan, as_released ? 1 : plan->pass_count) || fail_memory(error);
}
