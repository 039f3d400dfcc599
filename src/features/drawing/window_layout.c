// A mesh for each pass: how fine it is, how much of the wire it holds, and how long it runs.
#include "../../../host/mesh/grid.h"
#include "../../model/domain.h"
#include "plan.h"

// In diameters of the wire that enters the die. The axis flows well before the die, and the rows
// at the back are repeated, so they must lie beyond that.
#define APPROACH 0.9
#define STRIDE_LENGTH 0.125
#define FLUSH 0.7 // the wire before the die that the start disturbs
#define STRETCH_LENGTH 0.3
#define STRETCH_ROWS 16 // at least, so that the ripple of the rows averages out
// In diameters of the drawn wire: from the settled section to the front.
#define GRIP 0.25

// The axis flows in a zone that is short along the wire, so its damage asks for short rows. A light
// pass asks for shorter ones still, which are granted more readily while its cone has hardly any.
static double automatic_row_height(const Case *spec, const Pass *pass)
{
    double diameter = 2 * pass->entry_radius;
    double least = fmax(pass->cone / (FEWEST_IN_CONE + 0.5), diameter / 320);
    if (spec->geometry == SOLID)
        return fmin(diameter / 20, fmax(least, diameter / 80));
    return fmin(fmin(diameter / 80, fmax(pass->cone / 9, diameter / 160)), least);
}

static int automatic_columns(const Case *spec)
{
    return spec->geometry == SOLID ? 10 : 18;
}

// How far heat is conducted against the wire that enters. A slow wire forgets its start over this
// length.
static double thermal_length(const Plan *plan, const Pass *pass)
{
    const Thermal *thermal = &wire_material(plan->input)->thermal;
    double feed = plan->input->drawing.line_speed * plan->passes[plan->pass_count - 1].area /
                  pass->entry_area;
    return fmax(thermal->conductivity / (thermal->capacity * feed), 0);
}

static void lay_out_window(const Plan *plan, Pass *pass, Window *window)
{
    const Case *spec = plan->input;
    double diameter = 2 * pass->entry_radius;
    double shrinking = diameter / plan->diameter;
    double kept = 1 - pass_reduction(pass);
    double content = pass->content / pass->entry_area;
    double drawn = 2 * pass->exit_radius * kept; // the entering length of a drawn diameter
    double height = isnan(spec->specimen.element_size) ? automatic_row_height(spec, pass)
                                                       : spec->specimen.element_size * shrinking;
    height /= spec->refinement;
    pass->speed = isnan(spec->drawing.speed)
                      ? automatic_speed(spec, even_strain(spec, pass->entry_area), height)
                      : spec->drawing.speed;
    double rows_a_sync = SYNC_STEPS * pass->speed / wave_speed(wire_material(spec));
    window->row_height = height;
    window->stride = ceil(STRIDE_LENGTH * diameter / height) * height;
    window->approach = fmax(APPROACH * diameter, 3 * height * fmax(rows_a_sync, 1));
    double length = window->approach + window->stride + content + SETTLING * drawn +
                    fmax(GRIP * drawn, 3 * height);
    window->rows = (int)fmin(ceil(length / height), 1e8);
    place_die(pass, window->approach + window->stride);

    double flush = fmax(FLUSH * diameter, spec->drawing.damage_delay * shrinking);
    double stretch = fmax(fmax(STRETCH_LENGTH * diameter, STRETCH_ROWS * height),
                          fmin(thermal_length(plan, pass), length));
    double transient =
        fmax(flush + content + SETTLING * drawn, spec->specimen.length * shrinking - stretch);
    window->transient = transient / (pass->speed * kept);
    window->stretch = stretch / (pass->speed * kept);
}

bool lay_out_windows(Plan *plan, Error *error)
{
    const Case *spec = plan->input;
    if (!(plan->windows = POOL_ARRAY(&plan->pool, plan->pass_count, Window)))
        return fail_memory(error);
    plan->settling = SETTLING;
    plan->columns =
        !isnan(spec->specimen.element_size)
            ? divisions(plan->diameter / 2, spec->specimen.element_size / spec->refinement)
            : (int)round(automatic_columns(spec) * spec->refinement);
    plan->spec.duration = 0;
    for (int k = 0; k < plan->pass_count; k++) {
        lay_out_window(plan, &plan->passes[k], &plan->windows[k]);
        plan->spec.duration += plan->windows[k].transient + plan->windows[k].stretch;
    }
    return true;
}

// The share of the radius at which the even share `s` comes to lie. Columns are half as wide at the
// axis, where the wire bursts, and at the skin, which friction shears and heats.
static double graded(double s)
{
    return s - 0.5 * sin(2 * PI * s) / (2 * PI) + 0.05 * sin(PI * s) / PI;
}

bool window_mesh(const Plan *plan, int index, Mesh *mesh, Symmetry *symmetry, Error *error)
{
    const Window *window = &plan->windows[index];
    Specimen even = plan->spec.specimen;
    double radius = even.width / 2;
    bool grades = isnan(plan->input->specimen.element_size) && plan->spec.geometry != SOLID;
    even.element_size = radius / plan->columns;
    even.length = window->rows * even.element_size;
    if (!mesh_specimen(&plan->spec, &even, mesh, symmetry, error))
        return false;
    for (int node = 0; node < mesh->node_count; node++) {
        double *x = mesh->coordinates[node];
        x[0] = grades ? radius * graded(x[0] / radius) : x[0];
        x[1] *= window->row_height / even.element_size;
    }
    return true;
}
