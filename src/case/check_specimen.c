// Checks a specimen's dimensions against each other and against the analysis.
#include <string.h>

#include "element_size.h"
#include "schema.h"

#define AT(key) PATH("mesh", key)
// It lies within what the standards allow, and puts the neck in the middle of the gauge.
#define TAPER_OF_A_STANDARD_BAR 0.002

static bool check_notch(const Case *spec, Error *error)
{
    const Specimen *bar = &spec->specimen;
    const char *across = bar->kind == FLAT_BAR ? "notch_width" : "notch_diameter";
    double bore = bar->kind == TUBE ? bar->width - 2 * bar->wall : 0;
    double length = bar->grip_width > 0 ? bar->parallel_length : bar->length;
    if (isnan(bar->notch_radius) != isnan(bar->notch_width) ||
        (bar->notch_angle >= 0 && isnan(bar->notch_width)))
        return fail_case(spec, error,
                         AT(bar->notch_radius > 0  ? "notch_radius"
                            : bar->notch_width > 0 ? across
                                                   : "notch_angle"),
                         "a notch needs both notch_radius and %s", across);
    if (bar->hole_diameter > 0 && (bar->notch_radius > 0 || bar->imperfection > 0))
        return fail_case(spec, error, AT("hole_diameter"),
                         "a bar with a hole takes no notch and no imperfection");
    if (bar->flattening > 1 && notch_reach(bar) > 0)
        return fail_case(spec, error, AT("flattening"), "this is for a bar with no notch");
    if (bar->notch_width >= bar->width || bar->hole_diameter >= bar->width)
        return fail_case(spec, error, AT(bar->hole_diameter > 0 ? "hole_diameter" : across),
                         "must be less than the bar's %g", bar->width);
    if (bar->notch_width <= bore)
        return fail_case(spec, error, AT(across), "must be more than the bore's %g", bore);
    return 2 * notch_reach(bar) < 0.999 * length ||
           fail_case(spec, error, AT(bar->hole_diameter > 0 ? "hole_diameter" : "notch_radius"),
                     "the notch is %g long, which leaves nothing of a bar of length %g",
                     2 * notch_reach(bar), length);
}

// Without a length, each grip is as long as the bar is wide.
static bool check_shoulders(Case *spec, Error *error)
{
    Specimen *bar = &spec->specimen;
    const char *grip = bar->kind == FLAT_BAR ? "grip_width" : "grip_diameter";
    if (isnan(bar->grip_width) && isnan(bar->parallel_length) && isnan(bar->shoulder_radius))
        return true;
    if (isnan(bar->grip_width + bar->parallel_length + bar->shoulder_radius))
        return fail_case(spec, error, PATH("mesh"),
                         "shoulders need all of %s, parallel_length and shoulder_radius", grip);
    if (bar->grip_width <= bar->width)
        return fail_case(spec, error, AT(grip), "must be more than the %g of the parallel part",
                         bar->width);
    double least = bar->parallel_length + 2 * shoulder_length(bar);
    bar->length = isnan(bar->length) ? least + 2 * bar->width : bar->length;
    return bar->length >= (1 - 1e-9) * least ||
           fail_case(spec, error, AT("length"),
                     "the parallel part and its shoulders are already %.6g long", least);
}

static bool check_bar(Case *spec, Error *error)
{
    Specimen *bar = &spec->specimen;
    apply_preset(spec);
    if (isnan(bar->width))
        return fail_case(spec, error, PATH("mesh"), "the key '%s' is missing",
                         bar->kind == FLAT_BAR ? "width" : "diameter");
    if (2 * bar->wall >= bar->width)
        return fail_case(spec, error, AT("thickness"), "must be less than half of the diameter");
    if (!check_shoulders(spec, error))
        return false;
    if (isnan(bar->length))
        return fail_case(spec, error, PATH("mesh"), "the key 'length' is missing");
    if (!check_notch(spec, error))
        return false;
    if (isnan(bar->imperfection))
        bar->imperfection = bar->grip_width > 0 && notch_reach(bar) == 0 && bar->kind != TUBE
                                ? TAPER_OF_A_STANDARD_BAR
                                : 0;
    return true;
}

// Slots that overlap further leave a short beam between them, which bends more than it shears.
static bool check_shear_plate(Case *spec, Error *error)
{
    Specimen *plate = &spec->specimen;
    double radius = plate->notch_radius;
    plate->notch_offset = isnan(plate->notch_offset) ? 0.8 * radius : plate->notch_offset;
    double width = 5 * radius + 2 * fabs(plate->notch_offset) + plate->ligament_length;
    double length = 2 * plate->ligament_length + 6 * radius;
    if (fabs(plate->notch_offset) > 0.9 * radius)
        return fail_case(spec, error, AT("notch_offset"),
                         "may be at most 0.9 of the notch_radius, either way");
    return (plate->width >= width && plate->length >= length) ||
           fail_case(spec, error, AT(plate->width < width ? "width" : "length"),
                     "these slots need a plate that is at least %g wide and %g long", width,
                     length);
}

static bool check_bend_bar(const Case *spec, Error *error)
{
    Specimen doubled = spec->specimen;
    const Specimen *bar = &spec->specimen;
    if (bar->notch_depth > 0.9 * bar->width)
        return fail_case(spec, error, AT("notch_depth"), "may be at most 0.9 of the width of %g",
                         bar->width);
    if (bar->span >= bar->length)
        return fail_case(spec, error, AT("span"), "must be less than the length of %g",
                         bar->length);
    doubled.notch_width = bar->width - 2 * bar->notch_depth;
    return 2 * (notch_reach(&doubled) + bar->anvil_radius) < bar->span ||
           fail_case(spec, error, AT("span"), "the anvils would lie under the notch");
}

static bool check_disc(const Case *spec, Error *error)
{
    const Specimen *disc = &spec->specimen;
    if (disc->die_diameter + 2 * disc->die_radius > 0.95 * disc->width)
        return fail_case(spec, error, AT("die_diameter"),
                         "the hole and its edge leave nothing of a disc of %g to clamp",
                         disc->width);
    return 2 * disc->punch_radius < disc->die_diameter ||
           fail_case(spec, error, AT("punch_radius"), "the ball does not fit into the die's hole");
}

static bool check_plate(Case *spec, Error *error)
{
    Specimen *plate = &spec->specimen;
    if (plate->notch_length >= plate->width)
        return fail_case(spec, error, PATH("mesh", "notch_length"),
                         "must be less than the plate's width of %g", plate->width);
    if (plate->notch_height >= plate->length)
        return fail_case(spec, error, PATH("mesh", "notch_height"),
                         "must be less than the plate's height of %g", plate->length);
    if (isnan(plate->notch_height))
        plate->notch_height = plate->length / 2;
    return true;
}

// A crack or a damage band is about eight lengths wide.
static void choose_fine_band(Case *spec)
{
    Specimen *plate = &spec->specimen;
    double band = 12 * plate->element_size;
    for (int index = 0; index < spec->materials.count; index++)
        band = fmax(band, 8 * diffusion_length(&spec->materials.items[index]));
    if (plate->kind == EDGE_NOTCHED_PLATE && isnan(plate->fine_height))
        plate->fine_height = band;
}

static bool check_crack_length(const Case *spec, Error *error)
{
    double ratio = spec->specimen.notch_length / spec->specimen.width;
    return (ratio >= 0.2 && ratio <= 0.95) ||
           fail_case(spec, error, PATH("mesh", "crack_length"),
                     "must be from 0.2 to 0.95 of the width of %g", spec->specimen.width);
}

// Unless the case gives the pins a material, they are the first one without its plasticity.
static void add_pin_material(Case *spec)
{
    CaseMaterial *all = spec->materials.items;
    for (int index = 0; index < spec->materials.count; index++)
        if (strcmp(all[index].name, PIN_SET) == 0 ||
            (all[index].elements && strcmp(all[index].elements, PIN_SET) == 0))
            return;
    const Material *first = &all->kernel;
    all[spec->materials.count++] =
        (CaseMaterial){PIN_SET,
                       PIN_SET,
                       all->density,
                       all->young_modulus,
                       all->poisson_ratio,
                       .kernel = {.density = first->density,
                                  .solid = {first->solid.shear_modulus, first->solid.bulk_modulus},
                                  .thermal = {first->thermal.initial_temperature},
                                  .critical_damage = INFINITY}};
}

static bool check_geometry(const Case *spec, Error *error)
{
    const Specimen *specimen = &spec->specimen;
    if (specimen->kind == WIRE)
        return spec->geometry != PLANE_STRESS ||
               fail_case(spec, error, PATH("analysis", "geometry"),
                         "a wire is axisymmetric or solid, or a strip in plane_strain");
    if (is_round(specimen))
        return spec->geometry == AXISYMMETRIC || spec->geometry == SOLID ||
               fail_case(spec, error, PATH("analysis", "geometry"),
                         "a round specimen is axisymmetric or solid");
    if (spec->geometry == AXISYMMETRIC)
        return fail_case(spec, error, PATH("analysis", "geometry"),
                         "a flat specimen is plane_strain, plane_stress or solid");
    if (spec->geometry == SOLID && isnan(specimen->thickness))
        return fail_case(spec, error, PATH("mesh"), "the key 'thickness' is missing");
    return !(fabs(specimen->thickness - spec->thickness) > 0) ||
           fail_case(spec, error, PATH("analysis", "thickness"),
                     "mesh.thickness is %g; give just one of them", specimen->thickness);
}

static bool check_wire(Case *spec, Error *error)
{
    Specimen *wire = &spec->specimen;
    if (isnan(wire->element_size) && !spec->drawing.present)
        wire->element_size = whole_wire_size(spec);
    return spec->drawing.present || !isnan(wire->length) ||
           fail_case(spec, error, PATH("mesh", "length"),
                     "without a drawing block, a wire needs a length");
}

static bool check_dimensions(Case *spec, Error *error)
{
    switch (spec->specimen.kind) {
    case CYLINDER:
        return true;
    case WIRE:
        return check_wire(spec, error);
    case EDGE_NOTCHED_PLATE:
        return check_plate(spec, error);
    case COMPACT_TENSION:
        add_pin_material(spec);
        return check_crack_length(spec, error);
    case SHEAR_PLATE:
        return check_shear_plate(spec, error);
    case BEND_BAR:
        return check_bend_bar(spec, error);
    case SMALL_PUNCH:
        return check_disc(spec, error);
    default:
        return check_bar(spec, error);
    }
}

bool check_specimen(Case *spec, Error *error)
{
    if (!check_geometry(spec, error) || !check_dimensions(spec, error))
        return false;
    choose_element_size(spec);
    choose_fine_band(spec);
    return add_fixtures(spec, error);
}
