// Moves a material point between an element's record and registers. Only the columns that
// the law uses are touched.
#pragma once

#include "job.h"

KERNEL Point load_point(const double *record, int law)
{
    Point point;
    UNROLLED (k, COMPONENTS)
        point.strain.c[k] = load(record + column(STRAIN + k));
    bool plastic = law != LAW_ELASTIC;
    point.plastic_strain = plastic ? load(record + column(PLASTIC_STRAIN)) : splat(0);
    point.yield.stress = plastic ? load(record + column(YIELD_STRESS)) : splat(0);
    point.yield.slope = plastic ? load(record + column(YIELD_SLOPE)) : splat(0);
    bool damages = law_damages(law);
    point.damage = damages ? load(record + column(DAMAGE)) : splat(0);
    point.nonlocal = damages ? load(record + column(NONLOCAL_DAMAGE)) : splat(0);
    point.integrity = damages ? load(record + column(INTEGRITY)) : splat(1);
    point.weakened = damages ? load(record + column(STATUS)) == R(ELEMENT_WEAKENED) : no_lanes();
    return point;
}

KERNEL void store_point(double *record, int law, const Point *point)
{
    UNROLLED (k, COMPONENTS)
        store(record + column(STRAIN + k), point->strain.c[k]);
    if (law != LAW_ELASTIC) {
        store(record + column(PLASTIC_STRAIN), point->plastic_strain);
        store(record + column(YIELD_STRESS), point->yield.stress);
        store(record + column(YIELD_SLOPE), point->yield.slope);
    }
    if (law_damages(law)) {
        store(record + column(DAMAGE), point->damage);
        store(record + column(INTEGRITY), point->integrity);
    }
}

KERNEL mask bears_load(const double *record)
{
    return load(record + column(STATUS)) < R(ELEMENT_DELETED);
}
