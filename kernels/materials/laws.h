// The list of laws, and a material as the kernels see it.
#pragma once

#include "cam_clay.h"
#include "gtn.h"
#include "johnson_cook.h"
#include "lemaitre.h"
#include "phase_field.h"
#include "rousselier.h"

// What a law needs kept for it: a damage, and the plastic work, which heats it.
enum { DAMAGES = 1, HEATS = 2 };

// The laws that a case selects by a block of their own, as X(LAW, Parameters, name, traits).
// The header `name`.h defines Parameters and name_update, and name_soundness if the law damages.
#define DAMAGE_LAWS(X)                                                                             \
    X(LAW_LEMAITRE, Lemaitre, lemaitre, DAMAGES)                                                   \
    X(LAW_GTN, Gtn, gtn, DAMAGES)                                                                  \
    X(LAW_ROUSSELIER, Rousselier, rousselier, DAMAGES)                                             \
    X(LAW_JOHNSON_COOK, JohnsonCook, johnson_cook, DAMAGES | HEATS)
#define NAMED_LAWS(X) DAMAGE_LAWS(X) X(LAW_CAM_CLAY, CamClay, cam_clay, 0)

// Every law, for code that is specialised by law.
#define EACH_LAW(X) X(LAW_ELASTIC, , elastic, 0) X(LAW_VON_MISES, , von_mises, 0) NAMED_LAWS(X)

#define AS_ENUMERATOR(LAW, Parameters, name, traits) LAW,
typedef enum { EACH_LAW(AS_ENUMERATOR) LAW_COUNT } Law;

typedef enum { FAILURE_NONE, FAILURE_DELETE, FAILURE_WEAKEN, FAILURE_CRACK } FailureAction;
typedef enum { CRITERION_DAMAGE, CRITERION_STRESS, CRITERION_STRAIN } Criterion;
typedef enum { ON_REFERENCE_MESH, ON_CURRENT_MESH } Configuration;

#define AS_MEMBER(LAW, Parameters, name, traits) Parameters name;
typedef struct {
    int law;
    double density; // with any uniform mass scaling
    Solid solid;
    NAMED_LAWS(AS_MEMBER)
    int has_phase_field; // by the phase field, which goes with the laws that do not damage
    PhaseField phase_field;
    double initial_damage;
    double nonlocal_length;
    int configuration; // of the nonlocal operator
    int failure_action, criterion;
    double critical_damage;
    double critical_value;   // of the principal stress or strain
    double strain_threshold; // 1 + that strain, or under finite kinematics exp(-2 strain)
    double cohesive_toughness;
    bool cut; // this is the copy of a material that the pieces of its cut elements have
} Material;

KERNEL bool law_has(int law, int trait)
{
#define OR_IF_IT_HAS(LAW, Parameters, name, traits) || (law == (LAW) && (trait & (traits)))
    return false NAMED_LAWS(OR_IF_IT_HAS);
}

KERNEL bool law_damages(int law)
{
    return law_has(law, DAMAGES);
}

// Kernels pass `law` as a constant, here and below, which leaves a single case.
KERNEL bool has_phase_field(const Material *material, int law)
{
    return !law_damages(law) && material->has_phase_field;
}

KERNEL bool keeps_plastic_energy(const Material *material, int law)
{
    return has_phase_field(material, law) || law_has(law, HEATS);
}

KERNEL bool material_softens(const Material *material, int law)
{
    return law_damages(law) || material->has_phase_field;
}

KERNEL bool material_diffuses(const Material *material)
{
    return material->solid.nonlocal;
}

// Zero if the material has none.
KERNEL double diffusion_length(const Material *material)
{
    return material->has_phase_field  ? material->phase_field.length
           : material->solid.nonlocal ? material->nonlocal_length
                                      : 0;
}

KERNEL Point virgin_point(const Material *material)
{
    Point point;
    point.strain = sym_zero();
    point.plastic_strain = point.tensile_energy = point.plastic_energy = splat(0);
    point.inverse_step = point.gained_strain = point.gained_damage = point.gained_energy = splat(0);
    point.yield = yield_at(&material->solid.hardening, splat(0));
    point.damage = splat(material->initial_damage);
    point.nonlocal = material->solid.nonlocal ? point.damage : splat(0);
    point.integrity =
        material->has_phase_field ? degradation(&material->phase_field, splat(0)) : splat(1);
    point.weakened = no_lanes();
    return point;
}

// One less the damage that degrades the stress, for stabilisation to fade with.
KERNEL real point_continuity(const Material *material, int law, const Point *point)
{
    if (!material_softens(material, law))
        return splat(1);
    real damage = acting_damage(&material->solid, point);
    real continuity = 1 - damage;
#define IF_THIS_LAW(LAW, Parameters, name, traits)                                                 \
    if (law == (LAW))                                                                              \
        continuity = name##_continuity(&material->name, damage);
    DAMAGE_LAWS(IF_THIS_LAW)
    return choose(point->weakened, splat(RESIDUAL_INTEGRITY), continuity);
}

// Kirchhoff stress: force per unit of unstressed area.
KERNEL Sym point_stress(const Material *material, const Point *point)
{
    Sym stress = sym_scale(point->integrity, undamaged_stress(&material->solid, point->strain));
    if (!material->has_phase_field)
        return stress;
    return sym_add(stress, 1 - point->integrity,
                   compressive_stress(&material->phase_field, &material->solid, point->strain));
}

KERNEL real point_energy(const Material *material, const Point *point)
{
    return R(0.5) * contract(point_stress(material, point), point->strain);
}
