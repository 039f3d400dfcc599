// `mesh.element_size: auto`, and the sizes that the warnings advise.
#include "element_size.h"

#include <stdlib.h>

// Elements in a length: the number that is advised, and that below which a run warns. With the
// first, the validation's specimens are within about 2 % of their limits, or 6 % with a phase
// field.
static const Resolution IN_SMOOTHING = {2, 1};
static const Resolution IN_NONLOCAL_CRACK = {3, 2};
static const Resolution IN_POROUS_CRACK = {5, 4};
static const Resolution IN_DUCTILE_PHASE_FIELD = {2.5, 2};
static const Resolution IN_BRITTLE_PHASE_FIELD = {4, 3};
// Fewer in the diameter keep the crack of a smooth bar flat.
static const Resolution IN_CUP_AND_CONE = {80, 75};
static const Resolution IN_COHESIVE_ZONE = {8, 4};

// Elements in the specimen's own dimensions.
#define IN_HALF_WIDTH 20.0
#define IN_NOTCH_RADIUS 8.0
#define IN_LIGAMENT 40.0
// The wrap round the root of a V has elements of half the size there.
#define IN_ROOT_RADIUS 2.5
#define IN_SHEARED_LIGAMENT 20.0
#define IN_SLOT_RADIUS 6.0
#define IN_WALL 10.0
// A solid's elements are so much larger than that. A material's length makes them at most so much
// smaller, in a plane and in a solid, or the run would take days.
#define SOLID_COARSENING 2.0
#define MOST_PLANE_REFINEMENT 10.0
#define MOST_SOLID_REFINEMENT 3.0
// A neck stretches its elements to about this shape before it breaks.
#define NECK_FLATTENING 3.0

// A cohesive zone is about E Gc / strength^2 long.
static double cohesive_zone(const CaseMaterial *material)
{
    const Material *law = &material->kernel;
    if (!(law->parts & PART_CRACKING) || !(law->parts & PART_PRINCIPAL))
        return 0;
    double strength = law->critical_value;
    if (law->failure_criterion == FAILS_BY_STRAIN)
        strength = fmin(material->young_modulus * law->critical_value,
                        law->parts & ANY_PLASTICITY
                            ? monotonic_yield(&law->solid.hardening, law->critical_value).stress
                            : (double)INFINITY);
    return material->young_modulus * law->cohesive_toughness / square(strength);
}

static Resolution smoothing_resolution(int parts)
{
    if (parts & PART_PHASE_FIELD)
        return parts & ANY_PLASTICITY ? IN_DUCTILE_PHASE_FIELD : IN_BRITTLE_PHASE_FIELD;
    if (parts & ANY_FAILURE)
        return parts & ANY_POROSITY ? IN_POROUS_CRACK : IN_NONLOCAL_CRACK;
    return IN_SMOOTHING;
}

MaterialLength smoothing_length(const CaseMaterial *material)
{
    return (MaterialLength){diffusion_length(material),
                            smoothing_resolution(material->kernel.parts)};
}

MaterialLength cohesive_length(const CaseMaterial *material)
{
    return (MaterialLength){cohesive_zone(material), IN_COHESIVE_ZONE};
}

// A half of a bar could only break into two cones.
MaterialLength cup_and_cone_length(const Case *spec)
{
    const Specimen *bar = &spec->specimen;
    bool shears = bar->kind == ROUND_BAR && !(bar->notch_radius > 0) && !bar->symmetry &&
                  spec->geometry == AXISYMMETRIC && case_has_parts(spec, ANY_SOFTENING) &&
                  case_has_parts(spec, ANY_PLASTICITY) && case_has_parts(spec, PART_DELETION);
    return (MaterialLength){shears ? bar->width : 0, IN_CUP_AND_CONE};
}

// Down to two digits, which read well.
static double rounded_size(double size)
{
    double unit = pow(10, floor(log10(size)) - 1);
    char digits[32];
    (void)snprintf(digits, sizeof digits, "%.1e", unit * floor(size / unit + 1e-6));
    return strtod(digits, NULL);
}

double advised_size(MaterialLength scale)
{
    return scale.length > 0 ? rounded_size(scale.length / scale.elements.advised)
                            : (double)INFINITY;
}

static double size_for_shape(const Specimen *specimen)
{
    if (specimen->kind == CYLINDER)
        return fmin(specimen->width / 2, specimen->length) / IN_HALF_WIDTH;
    double for_notch =
        specimen->notch_radius / (specimen->notch_angle > 0 ? IN_ROOT_RADIUS : IN_NOTCH_RADIUS);
    if (specimen->kind == SMALL_PUNCH)
        return specimen->length / IN_WALL;
    if (specimen->kind == SHEAR_PLATE)
        return fmin(specimen->ligament_length / IN_SHEARED_LIGAMENT,
                    specimen->notch_radius / IN_SLOT_RADIUS);
    if (specimen->kind == BEND_BAR)
        return fmin((specimen->width - specimen->notch_depth) / IN_HALF_WIDTH,
                    specimen->notch_depth > 0 ? for_notch : (double)INFINITY);
    if (specimen->kind == TUBE)
        return fmin(
            fmin(specimen->wall, specimen->wall - (specimen->width - specimen->notch_width) / 2) /
                IN_WALL,
            for_notch);
    if (specimen->hole_diameter > 0)
        return fmin((specimen->width - specimen->hole_diameter) / (2 * IN_HALF_WIDTH),
                    specimen->hole_diameter / (3 * IN_NOTCH_RADIUS));
    if (!is_bar(specimen))
        return fmin(specimen->width - specimen->notch_length, 4 * specimen->notch_length) /
               IN_LIGAMENT;
    // Those of a smooth bar are NAN, which fmin passes over.
    return fmin(fmin(specimen->width, specimen->notch_width) / (2 * IN_HALF_WIDTH), for_notch);
}

void choose_element_size(Case *spec)
{
    Specimen *specimen = &spec->specimen;
    bool automatic = isnan(specimen->element_size) && specimen->kind != WIRE;
    bool necks = !(specimen->notch_radius > 0) && !(specimen->hole_diameter > 0) &&
                 case_has_parts(spec, ANY_PLASTICITY) && spec->kinematics == KINEMATICS_FINITE;
    if (is_bar(specimen) && isnan(specimen->flattening))
        specimen->flattening = automatic && necks ? NECK_FLATTENING : 1;
    if (!automatic)
        return;
    bool solid = spec->geometry == SOLID;
    double size = size_for_shape(specimen) * (solid ? SOLID_COARSENING : 1);
    double least = size / (solid ? MOST_SOLID_REFINEMENT : MOST_PLANE_REFINEMENT);
    size = fmin(size, advised_size(cup_and_cone_length(spec)));
    for (const CaseMaterial *own = spec->materials.items;
         own < spec->materials.items + spec->materials.count; own++)
        size = fmin(size,
                    fmin(advised_size(smoothing_length(own)), advised_size(cohesive_length(own))));
    specimen->element_size = rounded_size(fmax(size, least));
}
