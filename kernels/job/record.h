// Moves a material point between an element's record and registers. Only the columns that
// the material uses are touched.
#pragma once

#include "job.h"

KERNEL real load_if(bool used, const double *record, int index, double otherwise)
{
    return used ? load(record + column(index)) : splat(otherwise);
}

KERNEL Point load_point(const double *record, const Material *material, int law)
{
    Point point;
    UNROLLED (k, COMPONENTS)
        point.strain.c[k] = load(record + column(STRAIN + k));
    bool plastic = law != LAW_ELASTIC;
    point.plastic_strain = load_if(plastic, record, PLASTIC_STRAIN, 0);
    point.yield.stress = load_if(plastic, record, YIELD_STRESS, 0);
    point.yield.slope = load_if(plastic, record, YIELD_SLOPE, 0);
    point.damage = load_if(law_damages(law), record, DAMAGE, 0);
    real status = load_if(law_damages(law), record, STATUS, ELEMENT_ACTIVE);
    point.weakened = (status == R(ELEMENT_WEAKENED)) | (status == R(ELEMENT_WEAKENING));
    point.nonlocal = load_if(material_softens(material, law), record, NONLOCAL_DAMAGE, 0);
    point.integrity = load_if(material_softens(material, law), record, INTEGRITY, 1);
    point.tensile_energy = load_if(has_phase_field(material, law), record, TENSILE_ENERGY, 0);
    point.plastic_energy = load_if(keeps_plastic_energy(material, law), record, PLASTIC_ENERGY, 0);
    point.inverse_step = point.gained_strain = point.gained_damage = point.gained_energy = splat(0);
    return point;
}

KERNEL void store_point(double *record, const Material *material, int law, const Point *point)
{
    UNROLLED (k, COMPONENTS)
        store(record + column(STRAIN + k), point->strain.c[k]);
    if (law != LAW_ELASTIC) {
        accumulate(record + column(PLASTIC_STRAIN), point->gained_strain);
        store(record + column(YIELD_STRESS), point->yield.stress);
        store(record + column(YIELD_SLOPE), point->yield.slope);
    }
    if (material_softens(material, law))
        store(record + column(INTEGRITY), point->integrity);
    if (law_damages(law))
        accumulate(record + column(DAMAGE), point->gained_damage);
    if (has_phase_field(material, law))
        store(record + column(TENSILE_ENERGY), point->tensile_energy);
    if (keeps_plastic_energy(material, law))
        accumulate(record + column(PLASTIC_ENERGY), point->gained_energy);
}

KERNEL mask bears_load(const double *record)
{
    return load(record + column(STATUS)) < R(ELEMENT_DELETED);
}

// The thickness of a plane element on the current mesh.
KERNEL real current_thickness(const Job *job, const double *record)
{
    return R(job->thickness) *
           load_if(job->geometry == PLANE_STRESS && job->finite, record, STRETCH, 1);
}
