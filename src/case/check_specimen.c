// Checks a specimen's dimensions against each other and against the analysis.
#include <string.h>

#include "element_size.h"
#include "schema.h"

static bool check_notch(const Case *spec, Error *error)
{
    const Specimen *bar = &spec->specimen;
    const char *across = bar->kind == FLAT_BAR ? "notch_width" : "notch_diameter";
    if (isnan(bar->notch_radius) != isnan(bar->notch_width))
        return fail_case(spec, error,
                         PATH("mesh", isnan(bar->notch_width) ? "notch_radius" : across),
                         "a notch needs both notch_radius and %s", across);
    if (bar->flattening > 1 && bar->notch_radius > 0)
        return fail_case(spec, error, PATH("mesh", "flattening"),
                         "this is for a bar with no notch");
    if (bar->notch_width >= bar->width)
        return fail_case(spec, error, PATH("mesh", across), "must be less than the bar's %g",
                         bar->width);
    double depth = fmin((bar->width - bar->notch_width) / 2, bar->notch_radius);
    double span = 2 * sqrt(depth * (2 * bar->notch_radius - depth));
    if (span >= 0.999 * bar->length)
        return fail_case(spec, error, PATH("mesh", "notch_radius"),
                         "the notch is %g long, which leaves nothing of a bar of length %g", span,
                         bar->length);
    return true;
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

bool check_specimen(Case *spec, Error *error)
{
    if (spec->specimen.kind == WIRE && !check_wire(spec, error))
        return false;
    int kind = spec->specimen.kind;
    if (kind == COMPACT_TENSION)
        add_pin_material(spec);
    if (!check_geometry(spec, error) || !(kind == COMPACT_TENSION ? check_crack_length(spec, error)
                                          : kind == EDGE_NOTCHED_PLATE ? check_plate(spec, error)
                                                                       : check_notch(spec, error)))
        return false;
    choose_element_size(spec);
    choose_fine_band(spec);
    return true;
}
