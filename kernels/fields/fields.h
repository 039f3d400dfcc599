// The list of diffused fields. A job solves for each that one of its materials has, in turn.
// They are the damage fields below, which have no time in their equations, and the temperature.
#pragma once

#include "nonlocal_damage.h"
#include "phase_field.h"
#include "temperature.h"

// As X(ID, name, PART, SOLVED, irreversible). The element variable ID, or `name` in a Point, holds
// the element's mean of the field, and SOLVED the source at the last solve. An irreversible field
// is kept between its last solution and 1. The header `name`.h defines:
//
//   name_source         what drives the field at a point
//   name_coefficients   the terms of the equation, from that source
//   name_drift          how far the field could have moved since it was solved for
//   name_floor          the least that a material point is given
//   name_ceiling        and the most
#define DAMAGE_FIELDS(X)                                                                           \
    X(NONLOCAL_DAMAGE, nonlocal_damage, PART_NONLOCAL, SOLVED_DAMAGE, false)                       \
    X(PHASE_FIELD, phase_field, PART_PHASE_FIELD, SOLVED_DRIVE, true)

#define AS_FIELD_ID(ID, ...) FIELD_##ID,
typedef enum { DAMAGE_FIELDS(AS_FIELD_ID) FIELD_TEMPERATURE, FIELD_COUNT } Field;
enum { DAMAGE_FIELD_COUNT = FIELD_TEMPERATURE };

typedef struct {
    int part, mean, solved; // a part, and two variables
    bool irreversible;
} FieldInfo;

KERNEL FieldInfo field_info(int field)
{
    FieldInfo info = {PART_CONDUCTION, TEMPERATURE_RISE, NODAL_RISE, false};
#define AS_FIELD_INFO(ID, name, PART, SOLVED, is_irreversible)                                     \
    if (field == FIELD_##ID) {                                                                     \
        FieldInfo own = {PART, ID, SOLVED, is_irreversible};                                       \
        info = own;                                                                                \
    }
    DAMAGE_FIELDS(AS_FIELD_INFO)
    return info;
}

// Returns a damage field's coefficients at the point, and in `source` what they follow from.
KERNEL Coefficients field_coefficients(const Material *material, int field, const Point *point,
                                       real *source)
{
    Coefficients terms = {splat(0), splat(0), splat(0), splat(0)};
    *source = splat(0);
#define AS_COEFFICIENTS(ID, name, ...)                                                             \
    if (field == FIELD_##ID) {                                                                     \
        *source = name##_source(material, point);                                                  \
        terms = name##_coefficients(material, *source);                                            \
    }
    DAMAGE_FIELDS(AS_COEFFICIENTS)
    return terms;
}

KERNEL real field_floor(int field, const Point *point, real solved, bool whole)
{
#define AS_FLOOR(ID, name, ...) field == FIELD_##ID ? name##_floor(point, solved, whole):
    return DAMAGE_FIELDS(AS_FLOOR) splat(0);
}

KERNEL double field_ceiling(const Material *material, int field)
{
#define AS_CEILING(ID, name, ...) field == FIELD_##ID ? name##_ceiling(material):
    return DAMAGE_FIELDS(AS_CEILING) 0;
}
