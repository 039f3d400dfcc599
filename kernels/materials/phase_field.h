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

// Follows the undamaged law, which has taken the strain from `trial`.
KERNEL void phase_field_update(const PhaseField *field, const Solid *solid, Sym trial, Point *point,
                               Flow *flow)
{
    Sym borne = compressive_stress(field, solid, point->strain);
    Sym released = sym_add(flow->stress, splat(-1), borne);
    real g = point->integrity = degradation(field, point->phase_field);
    flow->exposed_energy = positive_part(R(0.5) * contract(released, point->strain));
    point->tensile_energy = field->functional == FUNCTIONAL_AT1
                                ? flow->exposed_energy
                                : real_max(point->tensile_energy, flow->exposed_energy);
    GAIN(point, plastic_energy, flow->plastic_work);
    flow->plastic_work = g * flow->plastic_work +
                         (1 - g) * contract(borne, sym_add(trial, splat(-1), point->strain));
    flow->stress = sym_add(borne, g, released);
}
