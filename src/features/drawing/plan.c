#include "plan.h"

#include <string.h>

#include "../../../host/contact/die.h"

// In diameters of the wire.
#define LEAD 1.2
#define STEADY_STRETCH 0.6
#define TRAIL 0.8
#define SETTLING 0.6
#define WINDOW_STRIDE 0.25
#define DEFAULT_BLEND 0.15
// The automatic speed makes density times its square this share of the yield stress.
#define INERTIAL_STRESS_SHARE 0.01
#define DEGREE (PI / 180)

static double area_ratio(const Case *spec, double radius_ratio)
{
    return spec->geometry == PLANE_STRAIN ? radius_ratio : square(radius_ratio);
}

static bool shape_die(Plan *plan, const CaseDie *die, Pass *pass)
{
    if (die->profile.count > 0) {
        pass->profile =
            (Table){die->profile.count, POOL_ARRAY(&plan->pool, 2 * die->profile.count, double)};
        return pass->profile.points && memcpy(pass->profile.points, die->profile.points,
                                              2 * sizeof(double) * (size_t)die->profile.count);
    }
    double kept =
        plan->spec.geometry == PLANE_STRAIN ? 1 - die->reduction : sqrt(1 - die->reduction);
    const DieShape shape = {
        pass->entry_radius,
        isnan(die->reduction) ? die->exit_diameter / 2 : kept * pass->entry_radius,
        die->half_angle * DEGREE,
        die->bearing_length,
        isnan(die->blend_radius) ? DEFAULT_BLEND * 2 * pass->entry_radius : die->blend_radius,
        die->relief_angle * DEGREE,
        (die->material ? 5 : 1) * DEGREE};
    return die_profile(&shape, &plan->pool, &pass->profile.points, &pass->profile.count);
}

// Follows the wire down the profile to the end of its throat.
static void measure_die(const Plan *plan, Pass *pass)
{
    const double *points = pass->profile.points;
    const double *throat = points;
    for (const double *row = points; row < points + 2 * (size_t)pass->profile.count; row += 2)
        throat = row[1] <= throat[1] ? row : throat;
    pass->entry = pass->exit = throat[0];
    pass->exit_radius = throat[1];
    pass->area = area_ratio(&plan->spec, 2 * pass->exit_radius / plan->diameter);
    for (const double *row = points; row < throat; row += 2) {
        if (row[3] >= pass->entry_radius)
            continue;
        double from = fmin(row[1], pass->entry_radius);
        double start = row[1] == from
                           ? row[0]
                           : row[2] - (row[2] - row[0]) * (from - row[3]) / (row[1] - row[3]);
        pass->entry = fmin(pass->entry, start);
        pass->content +=
            (row[2] - start) * area_ratio(&plan->spec, (from + row[3]) / plan->diameter);
    }
}

static bool shape_dies(Plan *plan, Error *error)
{
    const Case *spec = &plan->spec;
    for (int k = 0; k < plan->pass_count; k++) {
        const CaseDie *die = &spec->drawing.dies.items[k];
        Pass *pass = &plan->passes[k];
        pass->entry_radius = k == 0 ? plan->diameter / 2 : pass[-1].exit_radius;
        pass->material = die->material ? case_material(spec, die->material) : NULL;
        if (!shape_die(plan, die, pass))
            return fail_memory(error);
        measure_die(plan, pass);
        if (pass->exit_radius >= pass->entry_radius)
            return fail_case(spec, error, PATH("drawing", "dies", die->name),
                             "its throat, of diameter %g, must be narrower than the wire's %g",
                             2 * pass->exit_radius, 2 * pass->entry_radius);
        if (pass->profile.points[1] <= pass->entry_radius)
            return fail_case(spec, error, PATH("drawing", "dies", die->name, "profile"),
                             "must start wider than the wire, whose radius is %g",
                             pass->entry_radius);
    }
    return true;
}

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
                     (wanted == WINDOW_ON || (wanted == WINDOW_AUTO && plan->pass_count == 1 &&
                                              plan->length > 10 * window));
    spec->specimen.length = plan->windowed ? window : plan->length;
}

// Of P waves, before any selective mass scaling.
static double wave_speed(const Material *material)
{
    return sqrt((material->solid.bulk_modulus + 4 * material->solid.shear_modulus / 3) /
                material->density);
}

static double choose_speed(const Case *spec)
{
    const Material *wire = &spec->materials.items[spec->drawing.wire_material].kernel;
    double scaling =
        spec->scales_mass
            ? fmax(spec->mass_time_step * wave_speed(wire) / (0.6 * spec->specimen.element_size), 1)
            : 1;
    double stress = fmax(yield_at(&wire->solid.hardening, 0).stress,
                         yield_at(&wire->solid.hardening, 0.1).stress / 2);
    return sqrt(INERTIAL_STRESS_SHARE * stress / wire->density) / scaling;
}

// Returns how far the front must go for the back to come within its trail of the last die.
static double place_dies(Plan *plan)
{
    double start = plan->spec.specimen.length;
    double entry = start + (plan->spec.drawing.back_tension > 0 ? 0.4 : 0.01) * plan->diameter;
    for (Pass *pass = plan->passes; pass < plan->passes + plan->pass_count; pass++) {
        double shift = entry - pass->entry;
        for (int row = 0; row < pass->profile.count; row++)
            pass->profile.points[2 * row] += shift;
        pass->entry += shift;
        pass->exit += shift;
        entry = pass->exit + plan->length / pass->area + pass->exit_radius;
    }
    const Pass *last = &plan->passes[plan->pass_count - 1];
    return last->exit + fmax(plan->length - plan->trail - last->content, 0) / last->area - start;
}

static const char *make_name(Plan *plan, const char *stem, int number, const char *suffix)
{
    char name[160];
    if (number > 0)
        (void)snprintf(name, sizeof name, "%s_%d%.120s", stem, number, suffix);
    else
        (void)snprintf(name, sizeof name, "%s%.120s", stem, suffix);
    return pool_text(&plan->pool, name, strlen(name));
}

static CaseBoundary *add_boundary(Case *spec, const char *name)
{
    CaseBoundary *boundary = &spec->boundaries.items[spec->boundaries.count++];
    *boundary = released_boundary(name);
    boundary->amplitude = AMPLITUDE_STEP;
    return boundary;
}

// The whole wire starts at speed. The back tension rises while its front nears the die.
static bool grip_wire(Plan *plan)
{
    Case *spec = &plan->spec;
    add_boundary(spec, "front")->velocity[1] = plan->speed;
    spec->load_set = spec->load_set ? spec->load_set : "front";
    spec->initial_velocities.count = 1;
    spec->initial_velocities.items = POOL_ARRAY(&plan->pool, 1, NamedVector);
    double *ramp = POOL_ARRAY(&plan->pool, 4, double);
    if (!ramp || !spec->initial_velocities.items)
        return false;
    spec->initial_velocities.items[0] = (NamedVector){"wire", {NAN, plan->speed, NAN}};
    if (spec->drawing.back_tension > 0) {
        CaseBoundary *back = add_boundary(spec, "back");
        back->traction[1] = -spec->drawing.back_tension;
        back->amplitude = AMPLITUDE_TABLE;
        back->amplitude_table = (Table){2, ramp};
        ramp[2] = 0.4 * plan->diameter / plan->speed;
        ramp[3] = 1;
    }
    return true;
}

// A die stands still, so it is made heavy enough never to set the time step.
static bool make_deformable(Plan *plan, const Pass *pass)
{
    Case *spec = &plan->spec;
    CaseMaterial *material = &spec->materials.items[pass->material - spec->materials.items];
    double size = spec->specimen.element_size;
    double spacing = size / 3;
    for (int row = 1; row < pass->profile.count; row++)
        spacing = fmin(spacing, pass->profile.points[2 * row] - pass->profile.points[2 * row - 2]);
    double fastest = wave_speed(&spec->materials.items[spec->drawing.wire_material].kernel) * 0.8 *
                     spacing / size;
    material->kernel.density *= square(fmax(wave_speed(&material->kernel) / fastest, 1));
    material->elements = make_name(plan, "dies.", 0, material->name);
    add_boundary(spec, pass->casing)->fixed = spec->geometry == SOLID ? 7 : 3;
    return material->elements != NULL;
}

static bool add_die(Plan *plan, int index)
{
    Case *spec = &plan->spec;
    Pass *pass = &plan->passes[index];
    int number = plan->pass_count > 1 ? index + 1 : 0;
    pass->name = make_name(plan, "die", number, "");
    pass->face = make_name(plan, "die", number, "_face");
    pass->casing = make_name(plan, "die", number, "_casing");
    CaseContact *contact = &spec->contacts.items[spec->contacts.count++];
    *contact = (CaseContact){.motion = released_boundary(pass->name),
                             .shape = pass->material ? SHAPE_SURFACE : SHAPE_PROFILE,
                             .surface = "surface",
                             .against = pass->face,
                             .friction = spec->drawing.friction,
                             .profile = pass->material ? (Table){0} : pass->profile};
    contact->motion.block = "contact";
    return pass->name && pass->face && pass->casing &&
           (!pass->material || make_deformable(plan, pass));
}

// Gives the plan's case lists of its own, with room for what the drawing adds.
static bool copy_lists(Plan *plan, const Case *from)
{
    Case *spec = &plan->spec;
    plan->passes = POOL_ARRAY(&plan->pool, plan->pass_count, Pass);
    spec->materials.items = POOL_ARRAY(&plan->pool, from->materials.count, CaseMaterial);
    spec->boundaries.items = POOL_ARRAY(&plan->pool, 2 + plan->pass_count, CaseBoundary);
    spec->contacts.items =
        POOL_ARRAY(&plan->pool, from->contacts.count + plan->pass_count, CaseContact);
    if (!plan->passes || !spec->materials.items || !spec->boundaries.items || !spec->contacts.items)
        return false;
    for (int k = 0; k < from->contacts.count; k++)
        spec->contacts.items[k] = from->contacts.items[k];
    for (int k = 0; k < from->materials.count; k++) {
        spec->materials.items[k] = from->materials.items[k];
        spec->materials.items[k].elements = k == from->drawing.wire_material ? "wire" : NO_ELEMENTS;
    }
    return true;
}

bool plan_drawing(const Case *spec, Plan *plan, Error *error)
{
    *plan = (Plan){
        .spec = *spec, .pass_count = spec->drawing.dies.count, .diameter = spec->specimen.width};
    if (!copy_lists(plan, spec))
        return fail_memory(error);
    if (!shape_dies(plan, error))
        return false;
    choose_length(plan);
    double travel = place_dies(plan);
    plan->speed = !isnan(spec->drawing.speed) ? spec->drawing.speed
                  : !isnan(spec->duration)    ? travel / spec->duration
                                              : choose_speed(spec);
    plan->spec.duration = isnan(spec->duration) ? travel / plan->speed : spec->duration;
    bool ok = grip_wire(plan);
    for (int index = 0; ok && index < plan->pass_count; index++)
        ok = add_die(plan, index);
    return ok || fail_memory(error);
}

// A solid die has as many segments as the wire, so that their corners meet.
static int rim_segments(const Mesh *mesh)
{
    const Indices *rim = &mesh_find_set(mesh, "surface")->nodes;
    int corners = 0;
    for (int i = 0; i < rim->count; i++)
        corners += mesh->coordinates[rim->items[i]][1] == 0;
    return corners - 1;
}

bool mesh_dies(const Plan *plan, Mesh *mesh, Error *error)
{
    bool ok = true;
    for (const Pass *pass = plan->passes; ok && pass < plan->passes + plan->pass_count; pass++) {
        if (!pass->material)
            continue;
        double widest = 0;
        for (int row = 0; row < pass->profile.count; row++)
            widest = fmax(widest, pass->profile.points[2 * row + 1]);
        const DieBlock block = {pass->profile.points,
                                pass->profile.count,
                                rim_segments(mesh),
                                widest + pass->entry_radius / 2,
                                plan->spec.specimen.element_size,
                                pass->face,
                                pass->casing,
                                pass->material->elements};
        Mesh die;
        ok = die_mesh(&block, &die, error) && mesh_append(mesh, &die, error);
        mesh_free(&die);
    }
    return ok;
}
