// Conduction, by one backward Euler step over the real time t since the last solve:
//
//   rho c T - div(k t grad T) = rho c (last T + g).
//
// Between solves a point heats adiabatically, and g is what it has gained so. The nodes take that
// gain once, and the point then takes their mean. Nothing else passes from elements to nodes, so
// the averaging does not spread heat as if it were conducted.
#pragma once

#include "field.h"

// A material that does not conduct keeps its own heat, and has nodes only for that of friction.
KERNEL real heat_for_nodes(const Material *material, const Point *point, real nodal_rise)
{
    return material->thermal.conductivity > 0 ? point->temperature_rise - nodal_rise : splat(0);
}

// The term of the last T is added at the nodes; see stages/conduction.h.
KERNEL Coefficients temperature_coefficients(const Material *material, real gain, double span)
{
    real capacity = splat(material->thermal.capacity);
    Coefficients terms = {capacity, splat(material->thermal.conductivity * span), capacity * gain,
                          capacity};
    return terms;
}
