#include "schema.h"

#define WORDS(...)                                                                                 \
    .words = (const char *const[])                                                                 \
    {                                                                                              \
        __VA_ARGS__, NULL                                                                          \
    }
#define POSITIVE .range = {true, true, false, 0, 1e30}
#define AT_LEAST(low) .range = {true, false, false, low, 1e30}
#define FROM_TO(low, high) .range = {true, false, false, low, high}
#define BETWEEN(low, high) .range = {true, true, true, low, high}
#define UP_TO(high) .range = {true, true, false, 0, high}
#define REQUIRED .required = true
#define END                                                                                        \
    {                                                                                              \
        0                                                                                          \
    }

#define CASE(member) .offset = offsetof(Case, member)
#define MATERIAL(member) .offset = offsetof(CaseMaterial, member)
#define HARDENING(member) MATERIAL(kernel.solid.hardening.member)
#define BOUNDARY(member) .offset = offsetof(CaseBoundary, member)

// clang-format off
static const Key MASS_SCALING[] = {
    {"factor", "multiplies every density", KEY_NUMBER, CASE(mass_factor), AT_LEAST(1)},
    {"time_step", "adds mass to each element whose stable step is shorter than this",
     KEY_NUMBER, TIME, CASE(mass_time_step), POSITIVE},
    {"limit", "the most that `time_step` may multiply an element's mass by",
     KEY_NUMBER, CASE(mass_limit), AT_LEAST(1), .fallback = "1e8"},
    END};

static const Key DIFFUSION[] = {
    {"tolerance", "the change in damage that calls for a new solve, and four times its error",
     KEY_NUMBER, CASE(diffusion_tolerance), FROM_TO(1e-10, 0.1), .fallback = "1e-3"},
    {"every_step", "solves at every step, whatever has changed",
     KEY_FLAG, CASE(solves_every_step), .fallback = "false"},
    END};

static const Key ANALYSIS[] = {
    {"geometry", "what the mesh stands for; the axis of symmetry is y",
     KEY_CHOICE, CASE(geometry), WORDS("axisymmetric", "plane_strain", "solid"), REQUIRED},
    {"kinematics", "`small` is linear strain on the undeformed mesh",
     KEY_CHOICE, CASE(kinematics), WORDS("finite", "small"), .fallback = "finite"},
    {"duration", "`auto` is a short time that keeps the run quasi-static",
     KEY_NUMBER, TIME, CASE(duration), POSITIVE, WORDS("auto"), .fallback = "auto"},
    {"thickness", "of a plane model; 1 if not given",
     KEY_NUMBER, LENGTH, CASE(thickness), POSITIVE, .only = WHEN(PLANE_STRAIN)},
    {"mass_scaling", "adds mass once, at the start, to lengthen the time step",
     KEY_BLOCK, CASE(scales_mass), .keys = MASS_SCALING, .marker = 1},
    {"stop_at_force_fraction", "ends the run when the force has fallen to this part of its peak",
     KEY_NUMBER, CASE(stop_at_force_fraction), BETWEEN(0, 1)},
    {"on_inversion", "what becomes of an element that turns inside out or is crushed",
     KEY_CHOICE, CASE(on_inversion), WORDS("stop", "delete"), .fallback = "stop"},
    {"diffusion", "the solver of the nonlocal field", KEY_BLOCK, .keys = DIFFUSION},
    END};

#define SPECIMENS (~WHEN(-1))
static const Key MESH[] = {
    {"specimen", "a built-in test piece",
     KEY_CHOICE, CASE(specimen.kind), WORDS("round_bar", "cylinder")},
    {"file", "a Gmsh mesh, relative to the case", KEY_FILE, CASE(mesh_file), .only = WHEN(-1)},
    {"units", "the file's unit of length, if not the case's",
     KEY_TEXT, CASE(mesh_units), .only = WHEN(-1)},
    {"length", "of the whole bar",
     KEY_NUMBER, LENGTH, CASE(specimen.length), POSITIVE, REQUIRED, .only = WHEN(ROUND_BAR)},
    {"height", "of the whole cylinder, which stands on y = 0",
     KEY_NUMBER, LENGTH, CASE(specimen.length), POSITIVE, REQUIRED, .only = WHEN(CYLINDER)},
    {"diameter", "away from any notch", KEY_NUMBER, LENGTH, CASE(specimen.width), POSITIVE,
     REQUIRED, .only = WHEN(ROUND_BAR) | WHEN(CYLINDER)},
    {"notch_radius", "of the circular groove at the middle",
     KEY_NUMBER, LENGTH, CASE(specimen.notch_radius), POSITIVE, .only = WHEN(ROUND_BAR)},
    {"notch_diameter", "at the root of the notch",
     KEY_NUMBER, LENGTH, CASE(specimen.notch_width), POSITIVE, .only = WHEN(ROUND_BAR)},
    {"imperfection", "the relative loss of diameter at the middle",
     KEY_NUMBER, CASE(specimen.imperfection), FROM_TO(0, 0.9), .fallback = "0",
     .only = WHEN(ROUND_BAR)},
    {"imperfection_length", "the whole length over which it fades; all of the bar if not given",
     KEY_NUMBER, LENGTH, CASE(specimen.imperfection_length), POSITIVE, .only = WHEN(ROUND_BAR)},
    {"element_size", "in the notch; elements grow away from it",
     KEY_NUMBER, LENGTH, CASE(specimen.element_size), POSITIVE, REQUIRED, .only = SPECIMENS},
    {"symmetry", "`false` meshes the whole specimen",
     KEY_FLAG, CASE(specimen.symmetry), .fallback = "true", .only = SPECIMENS},
    END};

#define LINEAR WHEN(HARDENING_LINEAR)
#define LUDWIK WHEN(HARDENING_LUDWIK)
#define SWIFT WHEN(HARDENING_SWIFT)
#define VOCE WHEN(HARDENING_VOCE)
static const Key HARDENING_KEYS[] = {
    {"law", "the yield stress against plastic strain", KEY_CHOICE, HARDENING(law),
     WORDS("linear", "ludwik", "swift", "voce", "table"), REQUIRED},
    {"yield_stress", "at no plastic strain", KEY_NUMBER, STRESS, HARDENING(yield_stress),
     POSITIVE, REQUIRED, .only = LINEAR | LUDWIK | VOCE},
    {"strength", "K", KEY_NUMBER, STRESS, HARDENING(strength), POSITIVE, REQUIRED,
     .only = LUDWIK | SWIFT},
    {"offset", "the strain added to the plastic strain",
     KEY_NUMBER, HARDENING(offset), POSITIVE, REQUIRED, .only = SWIFT},
    {"exponent", "n", KEY_NUMBER, HARDENING(exponent), UP_TO(10), REQUIRED, .only = LUDWIK | SWIFT},
    {"saturation_stress", "the stress that is approached",
     KEY_NUMBER, STRESS, HARDENING(saturation_stress), POSITIVE, REQUIRED, .only = VOCE},
    {"rate", "how fast it is approached",
     KEY_NUMBER, HARDENING(rate), POSITIVE, REQUIRED, .only = VOCE},
    {"saturation_slope", "k, the slope of the saturation stress",
     KEY_NUMBER, STRESS, HARDENING(saturation_slope), AT_LEAST(0), .fallback = "0", .only = VOCE},
    {"slope", "H, the linear term",
     KEY_NUMBER, STRESS, HARDENING(slope), AT_LEAST(0), .fallback = "0", .only = LINEAR | VOCE},
    {"points", "rows of plastic strain and stress; level after the last", KEY_TABLE, STRESS,
     MATERIAL(hardening_points), POSITIVE, .only = WHEN(HARDENING_TABLE)},
    {"file", "the same as two columns of a text file",
     KEY_FILE, MATERIAL(hardening_file), .only = WHEN(HARDENING_TABLE)},
    END};

static const Key LEMAITRE[] = {
    {"strength", "S", KEY_NUMBER, STRESS, MATERIAL(kernel.lemaitre.strength), POSITIVE, REQUIRED},
    {"exponent", "b", KEY_NUMBER, MATERIAL(kernel.lemaitre.exponent), UP_TO(20), .fallback = "1"},
    END};

static const Key NONLOCAL[] = {
    {"length", "the distance over which damage is smoothed",
     KEY_NUMBER, LENGTH, MATERIAL(kernel.nonlocal_length), POSITIVE, REQUIRED},
    {"configuration", "the mesh on which that distance is measured", KEY_CHOICE,
     MATERIAL(kernel.configuration), WORDS("reference", "current"), .fallback = "reference"},
    END};

static const Key FAILURE[] = {
    {"critical", "the damage at which an element fails",
     KEY_NUMBER, MATERIAL(kernel.critical_damage), UP_TO(1), REQUIRED},
    {"action", "what then becomes of it", KEY_CHOICE, MATERIAL(kernel.failure_action),
     WORDS("none", "delete"), .fallback = "delete"},
    END};

static const Key MATERIAL_KEYS[] = {
    {"elements", "the set that is made of this material; if not given, all that is left",
     KEY_TEXT, MATERIAL(elements)},
    {"density", "", KEY_NUMBER, DENSITY, MATERIAL(density), POSITIVE, REQUIRED},
    {"young_modulus", "", KEY_NUMBER, STRESS, MATERIAL(young_modulus), POSITIVE, REQUIRED},
    {"poisson_ratio", "", KEY_NUMBER, MATERIAL(poisson_ratio), BETWEEN(-1, 0.5), REQUIRED},
    {"hardening", "von Mises plasticity; without it the material is elastic",
     KEY_BLOCK, MATERIAL(hardens), .keys = HARDENING_KEYS, .marker = 1},
    {"lemaitre", "Lemaitre's damage",
     KEY_BLOCK, MATERIAL(kernel.law), .keys = LEMAITRE, .marker = LAW_LEMAITRE},
    {"nonlocal", "smooths the damage, so that results converge with the mesh",
     KEY_BLOCK, MATERIAL(is_nonlocal), .keys = NONLOCAL, .marker = 1},
    {"failure", "what happens at a critical damage",
     KEY_BLOCK, MATERIAL(fails), .keys = FAILURE, .marker = 1},
    END};

static const Key BOUNDARY_KEYS[] = {
    {"fixed", "the axes along which the set is held", KEY_AXES, BOUNDARY(fixed)},
    {"displacement", "along the axes given", KEY_VECTOR, LENGTH, BOUNDARY(displacement)},
    {"velocity", "along the axes given", KEY_VECTOR, VELOCITY, BOUNDARY(velocity)},
    {"traction", "force per unit of undeformed area", KEY_VECTOR, STRESS, BOUNDARY(traction)},
    {"pressure", "follows the surface as it deforms", KEY_NUMBER, STRESS, BOUNDARY(pressure)},
    {"amplitude", "scales these over the run; `step` for a velocity and `smooth` otherwise",
     KEY_AMPLITUDE, .abscissa = TIME, BOUNDARY(amplitude),
     .other = offsetof(CaseBoundary, amplitude_table), WORDS("smooth", "linear", "step")},
    END};

#define ITEM(...) .keys = (const Key[]){{"", "", __VA_ARGS__}, END}
#define NAMED_VECTORS(dimension) \
    .size = sizeof(NamedVector), ITEM(KEY_VECTOR, dimension, .offset = offsetof(NamedVector, value))

static const Key OUTPUT[] = {
    {"frames", "frames after the first, evenly spaced in time; 0 for none",
     KEY_INTEGER, CASE(frames), FROM_TO(0, MOST_FRAMES), .fallback = "20"},
    {"rows", "history rows after the first, evenly spaced in time, at most one a step",
     KEY_INTEGER, CASE(rows), FROM_TO(1, 1e6), .fallback = "2000"},
    {"load_set", "the set whose force is summarised; if not given, the first moved or loaded",
     KEY_TEXT, CASE(load_set)},
    {"probes", "named points of the undeformed mesh, whose fields join the history",
     KEY_NAMED, CASE(probes), NAMED_VECTORS(LENGTH)},
    END};

// `units` comes before any number that could need it.
static const Key TOP[] = {
    {"version", "of the case format",
     KEY_INTEGER, CASE(version), FROM_TO(1, CASE_FORMAT_VERSION), .fallback = "1"},
    {"title", "", KEY_TEXT, CASE(title)},
    {"units", "of bare numbers and of all output: mm, N, MPa, tonne and s; or SI",
     KEY_CHOICE, CASE(units), WORDS("mm", "si"), .fallback = "mm"},
    {"analysis", "", KEY_BLOCK, .keys = ANALYSIS, REQUIRED},
    {"mesh", "a specimen or a file", KEY_BLOCK, .keys = MESH, REQUIRED},
    {"materials", "by name", KEY_NAMED, CASE(materials), .size = sizeof(CaseMaterial),
     ITEM(KEY_BLOCK, .keys = MATERIAL_KEYS), REQUIRED},
    {"boundaries", "by the name of a set", KEY_NAMED, CASE(boundaries),
     .size = sizeof(CaseBoundary), ITEM(KEY_BLOCK, .keys = BOUNDARY_KEYS)},
    {"initial_velocity", "by the name of a set; `all` is the whole mesh",
     KEY_NAMED, CASE(initial_velocities), NAMED_VECTORS(VELOCITY)},
    {"output", "", KEY_BLOCK, .keys = OUTPUT},
    END};
// clang-format on

const Key *case_schema(void)
{
    static const Key ROOT = {"", "", KEY_BLOCK, .keys = TOP};
    return &ROOT;
}
