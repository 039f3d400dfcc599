// Checks the block `drawing`.
#include <string.h>

#include "schema.h"

static bool check_die(const Case *spec, const CaseDie *die, Error *error)
{
    const char *const *at = PATH("drawing", "dies", die->name);
    if (!isnan(die->reduction) + !isnan(die->exit_diameter) + (die->profile.count > 0) != 1)
        return fail_case(spec, error, at, "give just one of reduction, exit_diameter and profile");
    if (die->profile.count == 0 && isnan(die->half_angle))
        return fail_case(spec, error, at, "the key 'half_angle' is missing");
    if (die->profile.count > 0 &&
        (!isnan(die->half_angle) || !isnan(die->blend_radius) || die->bearing_length > 0))
        return fail_case(
            spec, error, at,
            "a profile is the die's whole shape, so it takes no angle, blend or bearing");
    const CaseMaterial *material = die->material ? case_material(spec, die->material) : NULL;
    if (die->material && (!material || material->elements))
        return fail_case(spec, error, PATH("drawing", "dies", die->name, "material"),
                         "'%.60s' must be one of the materials, with no 'elements'", die->material);
    return !die->material || spec->specimen.symmetry ||
           fail_case(spec, error, PATH("mesh", "symmetry"),
                     "a deformable die is meshed only with symmetry");
}

// The wire is made of the material that no die is.
static bool find_wire_material(Case *spec, Error *error)
{
    CaseDrawing *drawing = &spec->drawing;
    int found = 0;
    for (int index = 0; index < spec->materials.count; index++) {
        const CaseMaterial *material = &spec->materials.items[index];
        bool of_die = false;
        for (int k = 0; k < drawing->dies.count; k++)
            of_die = of_die || (drawing->dies.items[k].material &&
                                strcmp(drawing->dies.items[k].material, material->name) == 0);
        // A material that --set has left with no die to make is passed over.
        if (!of_die && material->hardens) {
            drawing->wire_material = index;
            found++;
        }
    }
    return found == 1 ||
           fail_case(
               spec, error, PATH("materials"),
               "the wire needs one material that hardens and is not a die's, and there are %d",
               found);
}

static bool check_schedule(const Case *spec, Error *error)
{
    const CaseDrawing *drawing = &spec->drawing;
    if ((drawing->dies.count > 0) == drawing->schedule.present)
        return fail_case(spec, error, PATH("drawing"), "give just one of 'dies' and 'schedule'");
    return !(drawing->schedule.final_diameter >= spec->specimen.width) ||
           fail_case(spec, error, PATH("drawing", "schedule", "final_diameter"),
                     "must be less than the wire's %g", spec->specimen.width);
}

// What places a thing on the whole wire, and so cannot go with a mesh for each pass; or NULL.
static const char *needs_whole_wire(const Case *spec)
{
    for (int k = 0; k < spec->initial_damage.count; k++)
        if (strcmp(spec->initial_damage.items[k].name, "wire") != 0 &&
            strcmp(spec->initial_damage.items[k].name, "all") != 0)
            return "initial_damage in a part of the wire";
    return case_has_cracks(spec)                ? "sharp cracks"
           : spec->sets.count > 0               ? "'sets'"
           : spec->contacts.count > 0           ? "a 'contact' block"
           : !isnan(spec->duration)             ? "analysis.duration"
           : spec->drawing.window == SWITCH_OFF ? "window: false"
                                                : NULL;
}

bool remeshes_passes(const Case *spec)
{
    const CaseDrawing *drawing = &spec->drawing;
    bool can_crack = spec->materials.items[drawing->wire_material].kernel.parts &
                     (ANY_FAILURE | PART_PHASE_FIELD);
    return drawing->remesh == SWITCH_ON ||
           (drawing->remesh == SWITCH_AUTO && !can_crack && isnan(spec->specimen.length) &&
            !needs_whole_wire(spec));
}

static bool check_remeshing(const Case *spec, Error *error)
{
    const CaseDrawing *drawing = &spec->drawing;
    if (drawing->remesh == SWITCH_ON && needs_whole_wire(spec))
        return fail_case(spec, error, PATH("drawing", "remesh"),
                         "a mesh for each pass does not go with %s", needs_whole_wire(spec));
    return drawing->window != SWITCH_ON || pass_count(drawing) == 1 || remeshes_passes(spec) ||
           fail_case(spec, error, PATH("drawing", "window"),
                     "a window forgets the drawn wire, which the next pass needs; set "
                     "drawing.remesh to true");
}

bool check_drawing(Case *spec, Error *error)
{
    const CaseDrawing *drawing = &spec->drawing;
    if (spec->specimen.kind != WIRE)
        return fail_case(spec, error, PATH("drawing"),
                         "this needs the specimen 'wire' as its mesh");
    if (spec->kinematics == KINEMATICS_SMALL)
        return fail_case(spec, error, PATH("analysis", "kinematics"),
                         "drawing needs finite kinematics");
    if (spec->boundaries.count > 0 || spec->initial_velocities.count > 0)
        return fail_case(spec, error,
                         PATH(spec->boundaries.count > 0 ? "boundaries" : "initial_velocity"),
                         "'drawing' grips and moves the wire itself");
    if (spec->steps.count > 0 || spec->ties.count > 0 || any_axis(spec->gravity) ||
        case_has_rigid_parts(spec))
        return fail_case(spec, error, PATH("drawing"),
                         "this goes with no steps, ties, gravity or rigid materials");
    if (spec->stops_when_separated)
        return fail_case(spec, error, PATH("analysis", "stop_when_parted"),
                         "a drawing ends by itself if the wire snaps");
    if (spec->stop_at_force_fraction > 0)
        return fail_case(spec, error, PATH("analysis", "stop_at_force_fraction"),
                         "a drawing stops by itself if the wire snaps");
    if (!check_schedule(spec, error))
        return false;
    for (int k = 0; k < drawing->dies.count; k++)
        if (!check_die(spec, &drawing->dies.items[k], error))
            return false;
    return find_wire_material(spec, error) && check_remeshing(spec, error);
}
