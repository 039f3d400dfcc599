// Moves a material point between an element's record and registers. Only the variables that the
// material uses are touched.
#pragma once

#include "storage.h"

// Where a variable is in the records of a material that stores it.
KERNEL size_t variable_offset(const Material *material, int variable)
{
    ASSERT(material->layout.offset[variable] != NOT_STORED);
    return variable <= STRAIN ? column(variable) : (size_t)material->layout.offset[variable];
}

KERNEL real load_variable(const storage *record, const Material *material, int variable)
{
    return load(record + variable_offset(material, variable));
}

KERNEL void store_variable(storage *record, const Material *material, int variable, real value)
{
    store(record + variable_offset(material, variable), value);
}

// For the variables that state.h says are summed.
KERNEL void accumulate_variable(storage *record, const Material *material, int variable,
                                real increment)
{
    add_to_value(material, record + variable_offset(material, variable), increment);
}

// `stored` says whether the material has the flag at all.
KERNEL mask is_flagged(const storage *record, const Material *material, bool stored, int flag)
{
    return stored ? load_variable(record, material, flag) > 0 : no_lanes();
}

// The host is compiled for three dimensions, and reads the records of plane jobs too.
KERNEL Sym load_tensor(const storage *from, int parts)
{
    Sym tensor;
    UNROLLED (k, COMPONENTS)
        tensor.c[k] = k <= XY || parts & PART_SOLID ? load(from + column(k)) : splat(0);
    return tensor;
}

KERNEL void store_tensor(storage *to, int parts, Sym tensor)
{
    UNROLLED (k, COMPONENTS)
        if (k <= XY || parts & PART_SOLID)
            store(to + column(k), tensor.c[k]);
}

#define LOAD_SCALAR(from) load(from)
#define LOAD_TENSOR(from) load_tensor(from, parts)
#define STORE_SCALAR(to, value) store(to, value)
#define STORE_TENSOR(to, value) store_tensor(to, parts, value)

KERNEL Point load_point(const storage *record, const Material *material, int parts)
{
    Point point;
#define AS_LOAD(ID, name, rank, users, initial, update, ...)                                       \
    IF_IN_POINT_##update(point.name = uses(parts, users)                                           \
                                          ? LOAD_##rank(record + variable_offset(material, ID))    \
                                          : INITIAL_##rank(initial);)
    ELEMENT_VARIABLES(AS_LOAD)
    clear_gains(&point);
    point.inverse_step = splat(0);
    point.length =
        parts & PART_EVOLUTION ? load_variable(record, material, ELEMENT_LENGTH) : splat(1);
    point.weakened = parts & PART_WEAKENING
                         ? load(record + column(LIFE_CYCLE)) == R(ELEMENT_WEAKENED)
                         : no_lanes();
    return point;
}

// Stores what a step has done to the point.
KERNEL void store_point(storage *record, const Material *material, int parts, const Point *point)
{
#define UPDATE_READ(rank, to, name) (void)0
#define UPDATE_REPLACED(rank, to, name) STORE_##rank(to, point->name)
#define UPDATE_SUMMED(rank, to, name) add_to_value(material, to, point->gained.name)
#define AS_STORE(ID, name, rank, users, initial, update, ...)                                      \
    IF_IN_POINT_##update(if (uses(parts, users))                                                   \
                             UPDATE_##update(rank, record + variable_offset(material, ID), name);)
    ELEMENT_VARIABLES(AS_STORE)
}

// Overwrites all of the point's variables.
KERNEL void set_point(storage *record, const Material *material, int parts, const Point *point)
{
#define AS_OVERWRITE(ID, name, rank, users, initial, update, ...)                                  \
    IF_IN_POINT_##update(if (uses(parts, users))                                                   \
                             STORE_##rank(record + variable_offset(material, ID), point->name);)
    ELEMENT_VARIABLES(AS_OVERWRITE)
}

KERNEL Point element_point(const Job *job, int element)
{
    const Material *material = element_material(job, element);
    return load_point(element_record(job, element), material, material->parts);
}

KERNEL mask bears_load(const storage *record)
{
    return load(record + column(LIFE_CYCLE)) < R(ELEMENT_DELETED);
}

// The thickness of a plane element on the current mesh.
KERNEL real current_thickness(const Job *job, const Material *material, const storage *record)
{
    bool stretches = job->geometry == PLANE_STRESS && job->finite;
    return R(job->thickness) * (stretches ? load_variable(record, material, STRETCH) : splat(1));
}
