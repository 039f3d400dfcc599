// The list of laws, and a material as the kernels see it.
#pragma once

#include "lemaitre.h"

// The laws that a case selects by a block of their own, as X(LAW, Parameters, name, damages).
// The header `name`.h defines Parameters and name_update.
#define NAMED_LAWS(X) X(LAW_LEMAITRE, Lemaitre, lemaitre, true)

// Every law, for code that is specialised by law.
#define EACH_LAW(X)                                                                                \
    X(LAW_ELASTIC, , elastic, false) X(LAW_VON_MISES, , von_mises, false) NAMED_LAWS(X)

#define AS_ENUMERATOR(LAW, Parameters, name, damages) LAW,
typedef enum { EACH_LAW(AS_ENUMERATOR) LAW_COUNT } Law;

typedef enum { FAILURE_NONE, FAILURE_DELETE } FailureAction;
typedef enum { ON_REFERENCE_MESH, ON_CURRENT_MESH } Configuration;

#define AS_MEMBER(LAW, Parameters, name, damages) Parameters name;
typedef struct {
    int law;
    double density; // with any uniform mass scaling
    Solid solid;
    NAMED_LAWS(AS_MEMBER)
    double initial_damage;
    double nonlocal_length;
    int configuration; // of the nonlocal operator
    int failure_action;
    double critical_damage;
} Material;

KERNEL bool law_damages(int law)
{
#define OR_IF_DAMAGING(LAW, Parameters, name, damages) || (law == (LAW) && (damages))
    return false NAMED_LAWS(OR_IF_DAMAGING);
}

KERNEL bool material_diffuses(const Material *material)
{
    return material->solid.nonlocal;
}

KERNEL Point virgin_point(const Material *material)
{
    Point point;
    point.strain = sym_zero();
    point.plastic_strain = splat(0);
    point.yield = yield_at(&material->solid.hardening, splat(0));
    point.damage = splat(material->initial_damage);
    point.nonlocal = material->solid.nonlocal ? point.damage : splat(0);
    point.integrity = splat(1);
    point.weakened = no_lanes();
    return point;
}

// Takes a point that holds its trial strain to the end of the step. Kernels pass `law` as a
// constant, which leaves a single case.
KERNEL Flow material_update(const Material *material, int law, Point *point)
{
#define AS_CASE(LAW, Parameters, name, damages)                                                    \
    case LAW:                                                                                      \
        return name##_update(&material->name, &material->solid, point);
    switch (law) {
        NAMED_LAWS(AS_CASE)
    case LAW_VON_MISES:
        return von_mises_update(&material->solid, point);
    default:
        return elastic_flow();
    }
}

// Kirchhoff stress: force per unit of unstressed area.
KERNEL Sym point_stress(const Material *material, const Point *point)
{
    return sym_scale(point->integrity, undamaged_stress(&material->solid, point->strain));
}

KERNEL real point_energy(const Material *material, const Point *point)
{
    return point->integrity * undamaged_energy(&material->solid, point->strain);
}
