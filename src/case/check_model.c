// Checks the analysis, the mesh and the boundaries against each other.
#include <string.h>

#include "schema.h"

static bool check_analysis(Case *spec, Error *error)
{
    if (!spec->has_mesh)
        return fail_case(spec, error, PATH("mesh"), "this block is missing");
    if (spec->geometry < 0)
        return fail_case(spec, error, PATH("analysis"), "the key 'geometry' is missing");
    if (spec->scales_mass &&
        !!isnan(spec->mass_factor) + !!isnan(spec->mass_time_step) + !!isnan(spec->added_mass) != 2)
        return fail_case(spec, error, PATH("analysis", "mass_scaling"),
                         "give one of 'factor', 'time_step' and 'added_mass'");
    if (isnan(spec->thickness) && !(spec->specimen.thickness > 0))
        spec->thickness = 1;
    for (int index = 0; index < spec->materials.count; index++)
        if (isnan(spec->materials.items[index].density))
            return fail_case(spec, error, PATH("materials", spec->materials.items[index].name),
                             "the key 'density' is missing");
    return true;
}

static bool check_mesh(Case *spec, Units *units, Error *error)
{
    spec->mesh_scale = 1;
    if (spec->specimen.kind >= 0)
        return check_specimen(spec, error);
    if (!spec->mesh_file)
        return fail_case(spec, error, PATH("mesh"), "give either 'specimen' or 'file'");
    Error cause;
    return !spec->mesh_units ||
           units_factor(units, spec->mesh_units, LENGTH, &spec->mesh_scale, &cause) ||
           fail_case(spec, error, PATH("mesh", "units"), "%s", cause.text);
}

static bool is_planar(const Case *spec, const double value[3])
{
    return spec->geometry == SOLID || isnan(value[2]) || value[2] == 0;
}

static bool check_axes(const Case *spec, const CaseBoundary *boundary, Error *error)
{
    const char *const *at = PATH("boundaries", boundary->name);
    if (!is_planar(spec, boundary->displacement) || !is_planar(spec, boundary->velocity) ||
        !is_planar(spec, boundary->traction) || (spec->geometry != SOLID && boundary->fixed & 4))
        return fail_case(spec, error, at, "only a solid has a z axis");
    int given = !isnan(boundary->pressure);
    for (int axis = 0; axis < 3; axis++) {
        int motions = (boundary->fixed >> axis & 1) + !isnan(boundary->displacement[axis]) +
                      !isnan(boundary->velocity[axis]);
        if (motions + (fabs(boundary->traction[axis]) > 0) > 1)
            return fail_case(
                spec, error, at,
                "along %c, give only one of fixed, displacement, velocity and traction",
                "xyz"[axis]);
        given += motions + !isnan(boundary->traction[axis]);
    }
    return given > 0 ||
           fail_case(spec, error, at,
                     "give one of fixed, displacement, velocity, traction and pressure");
}

bool check_amplitude(const Case *spec, const char *block, CaseBoundary *boundary, Error *error)
{
    if (boundary->amplitude < 0 && is_driven(boundary))
        boundary->amplitude = any_axis(boundary->velocity) ? AMPLITUDE_STEP : AMPLITUDE_SMOOTH;
    if (!isnan(spec->duration) || !is_driven(boundary))
        return true;
    if (any_axis(boundary->velocity))
        return fail_case(spec, error, PATH(block, boundary->name, "velocity"),
                         "a velocity needs a time in analysis.duration");
    if (boundary->amplitude == AMPLITUDE_TABLE || boundary->amplitude == AMPLITUDE_STEP)
        return fail_case(spec, error, PATH(block, boundary->name, "amplitude"),
                         "a step or a table needs a time in analysis.duration");
    return true;
}

static const CaseBoundary *find_boundary(const Case *spec, const char *name)
{
    for (int index = 0; index < case_condition_count(spec); index++)
        if (strcmp(case_condition(spec, index)->name, name) == 0)
            return case_condition(spec, index);
    return NULL;
}

// On a whole bar, a displacement of `top` must mean what it does on half of one.
static void mirror_top(Case *spec)
{
    const CaseBoundary *top = find_boundary(spec, "top");
    if (!is_pulled_apart(&spec->specimen) || spec->specimen.symmetry || !top ||
        !spec->boundaries.items || find_boundary(spec, "bottom"))
        return;
    CaseBoundary *bottom = &spec->boundaries.items[spec->boundaries.count++];
    *bottom = *top;
    bottom->name = "bottom";
    bottom->displacement[1] = 0 - top->displacement[1];
    bottom->velocity[1] = 0 - top->velocity[1];
    bottom->traction[1] = 0 - top->traction[1];
}

static bool check_loading(Case *spec, Error *error)
{
    for (int index = 0; index < spec->boundaries.count; index++) {
        CaseBoundary *boundary = &spec->boundaries.items[index];
        if (!check_axes(spec, boundary, error) ||
            !check_amplitude(spec, "boundaries", boundary, error))
            return false;
    }
    bool driven = false;
    for (int index = 0; index < case_condition_count(spec) && !driven; index++) {
        driven = is_driven(case_condition(spec, index));
        if (!spec->load_set && driven)
            spec->load_set = case_condition(spec, index)->name;
    }
    mirror_top(spec);
    if (spec->load_set && !find_boundary(spec, spec->load_set))
        return fail_case(spec, error, PATH("output", "load_set"),
                         "'%s' is not one of the boundaries", spec->load_set);
    if (spec->stop_at_force_fraction > 0 && !spec->load_set)
        return fail_case(spec, error, PATH("analysis", "stop_at_force_fraction"),
                         "no set is moved or loaded; name one in output.load_set");
    if (isnan(spec->duration) && spec->initial_velocities.count > 0)
        return fail_case(spec, error, PATH("initial_velocity"),
                         "an initial velocity needs a time in analysis.duration");
    if (!driven && isnan(spec->duration))
        return fail_case(spec, error, PATH("boundaries"), "nothing is moved or loaded");
    if (spec->stops_when_separated && !spec->load_set)
        return fail_case(spec, error, PATH("analysis", "stop_when_parted"),
                         "no set is moved or loaded; name one in output.load_set");
    return true;
}

static bool check_vectors(const Case *spec, Error *error)
{
    for (int i = 0; i < spec->initial_velocities.count; i++)
        if (!is_planar(spec, spec->initial_velocities.items[i].value))
            return fail_case(spec, error,
                             PATH("initial_velocity", spec->initial_velocities.items[i].name),
                             "only a solid has a z axis");
    return true;
}

bool check_model(Case *spec, Units *units, Error *error)
{
    return check_analysis(spec, error) && check_mesh(spec, units, error) &&
           check_contacts(spec, error) && check_cracks(spec, error) &&
           (spec->drawing.present ? check_drawing(spec, error) : check_loading(spec, error)) &&
           check_vectors(spec, error);
}
