// Phase-field fracture at a point. The factor g = (1 - d)^2 + residual scales the tensile energy
// and the yield stress alike, so the return map is that of the undamaged law.
#pragma once

#include "../eigen.h"
#include "point.h"

typedef enum { FUNCTIONAL_AT1, FUNCTIONAL_AT2 } Functional;
typedef enum { SPLIT_NONE, SPLIT_VOLUMETRIC, SPLIT_SPECTRAL } Split;

typedef struct {
    int functional, split;
    double toughness, length;
    double elastic_weight, plastic_weight, plastic_threshold;
    double residual_stiffness;
} PhaseField;

// The part of the undamaged stress that a crack still bears.
KERNEL Sym compressive_stress(const PhaseField *field, const Solid *solid, Sym strain)
{
    real squeeze = real_min(trace(strain), splat(0));
    if (field->split == SPLIT_SPECTRAL)
        return sym_shift(sym_scale(splat(2 * R(solid->shear_modulus)), negative_part(strain)),
                         R(lame_modulus(solid)) * squeeze);
    return sym_shift(sym_zero(), R(field->split == SPLIT_NONE ? 0 : solid->bulk_modulus) * squeeze);
}

KERNEL real degradation(const PhaseField *field, real d)
{
    return square(1 - d) + R(field->residual_stiffness);
}

KERNEL real plastic_drive(const PhaseField *field, const Point *point)
{
    return R(field->plastic_weight) *
           positive_part(point->plastic_energy - R(field->plastic_threshold));
}

// H, the energy density that drives the crack.
KERNEL real crack_drive(const PhaseField *field, const Point *point)
{
    return R(field->elastic_weight) * point->tensile_energy + plastic_drive(field, point);
}

// Of a phi - div(c grad phi) = b.
typedef struct {
    real reaction, conductivity, source; // a, c and b
    // What a residual is measured against. It is a, except that AT1's a vanishes where nothing
    // drives the crack; there the narrow support of d keeps the problem definite.
    real capacity;
} Coefficients;

KERNEL Coefficients crack_coefficients(const PhaseField *field, real drive)
{
    real resistance = splat(R(field->toughness) / R(field->length));
    real conductivity = splat(R(field->toughness) * R(field->length));
    Coefficients at2 = {resistance + 2 * drive, conductivity, 2 * drive, resistance + 2 * drive};
    Coefficients at1 = {2 * drive, R(0.75) * conductivity, 2 * drive - R(0.375) * resistance,
                        real_max(2 * drive, R(0.375) * resistance)};
    return field->functional == FUNCTIONAL_AT1 ? at1 : at2;
}

// How far d could have moved since it was solved for under the drive `solved`. It cannot fall,
// nor leave zero below AT1's threshold.
KERNEL real crack_drift(const PhaseField *field, const Point *point, real solved)
{
    real drive = crack_drive(field, point);
    Coefficients terms = crack_coefficients(field, drive);
    return where((point->nonlocal > 0) | (terms.source > 0),
                 2 * positive_part(drive - solved) * (1 - point->nonlocal) / terms.capacity);
}

// Follows the undamaged law, which has taken the strain from `trial`.
KERNEL void crack_update(const PhaseField *field, const Solid *solid, Sym trial, Point *point,
                         Flow *flow)
{
    Sym borne = compressive_stress(field, solid, point->strain);
    Sym released = sym_add(flow->stress, splat(-1), borne);
    real g = point->integrity = degradation(field, point->nonlocal);
    flow->exposed_energy = positive_part(R(0.5) * contract(released, point->strain));
    point->tensile_energy = field->functional == FUNCTIONAL_AT1
                                ? flow->exposed_energy
                                : real_max(point->tensile_energy, flow->exposed_energy);
    point->gained_energy = flow->plastic_work;
    point->plastic_energy += flow->plastic_work;
    flow->plastic_work = g * flow->plastic_work +
                         (1 - g) * contract(borne, sym_add(trial, splat(-1), point->strain));
    flow->stress = sym_add(borne, g, released);
}
