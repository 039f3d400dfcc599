// The phase field d of a smeared crack, which the energy density H drives:
//
//   AT2   (Gc/l + 2H) d - Gc l laplacian(d) = 2H
//   AT1   2H d - 3/4 Gc l laplacian(d) = 2H - 3 Gc / 8l
#pragma once

#include "field.h"

KERNEL real phase_field_source(const Material *material, const Point *point)
{
    return crack_drive(&material->phase_field, point);
}

KERNEL Coefficients phase_field_coefficients(const Material *material, real drive)
{
    const PhaseField *field = &material->phase_field;
    real resistance = splat(R(field->toughness) / R(field->length));
    real conductivity = splat(R(field->toughness) * R(field->length));
    Coefficients at2 = {resistance + 2 * drive, conductivity, 2 * drive, resistance + 2 * drive};
    Coefficients at1 = {2 * drive, R(0.75) * conductivity, 2 * drive - R(0.375) * resistance,
                        real_max(2 * drive, R(0.375) * resistance)};
    return field->functional == FUNCTIONAL_AT1 ? at1 : at2;
}

// The field cannot fall, nor leave zero below AT1's threshold.
KERNEL real phase_field_drift(const Material *material, const Point *point, real solved)
{
    real drive = phase_field_source(material, point);
    Coefficients terms = phase_field_coefficients(material, drive);
    return where((point->phase_field > 0) | (terms.source > 0),
                 2 * positive_part(drive - solved) * (1 - point->phase_field) / terms.capacity);
}

// The nodes' values cannot fall anyway.
KERNEL real phase_field_floor(const Point *point, real solved, bool whole)
{
    (void)point;
    (void)solved;
    (void)whole;
    return splat(0);
}

KERNEL double phase_field_ceiling(const Material *material)
{
    (void)material;
    return 1;
}
