// What follows a step's damage: shielding, the energy that it released, and the need for a new
// diffusion solve.
#pragma once

#include "block.h"

// Part of what drives a phase-field crack is plastic work, which becomes fracture energy.
KERNEL void book_release(const Step *step, int parts, const Block *block, const Point *point,
                         const Flow *flow)
{
    const Material *material = step->material;
    real lost = block->unstressed_volume *
                (load_variable(block->record, material, INTEGRITY) - point->integrity);
    if (!(parts & PART_PHASE_FIELD)) {
        accumulate(block->sums + column(DAMAGE_WORK), lost * flow->exposed_energy);
        return;
    }
    real plastic = lost * plastic_drive(&material->phase_field, point);
    accumulate(block->sums + column(PLASTIC_WORK), -plastic);
    // A running crack changes the energy so fast that the step's mean is needed.
    storage *exposed = block->record + variable_offset(material, EXPOSED_ENERGY);
    accumulate(block->sums + column(FRACTURE_WORK),
               lost * R(0.5) * (load(exposed) + flow->exposed_energy) + plastic);
    store(exposed, flow->exposed_energy);
}

KERNEL void note_drift(const Step *step, const Block *block, int field, real value, real drift,
                       real maxima[MAXIMA])
{
    double floor = step->job->fields[field].floor;
    real scaled = floor < 1 ? drift / tolerance_scale(floor, value) : drift;
    maxima[MAXIMUM_DRIFT + field] =
        real_max(maxima[MAXIMUM_DRIFT + field], where(block->active, scaled));
}

// Takes back the step's damage where the element is shielded, or waits for a crack.
KERNEL void shield_lanes(const Step *step, int parts, const Block *block, Point *point)
{
    const Material *material = step->material;
    mask shielded = is_shielded(step, parts, block) |
                    is_flagged(block->record, material, parts & PART_CRACKING, INITIATED);
    mask exposed = other_lanes(shielded);
    if (parts & ANY_LOCAL_DAMAGE)
        point->damage =
            choose(shielded, load_variable(block->record, material, DAMAGE), point->damage);
    point->gained.damage = where(exposed, point->gained.damage);
    point->gained.fracture_indicator = where(exposed, point->gained.fracture_indicator);
    point->gained.plastic_energy = where(exposed, point->gained.plastic_energy);
    point->tensile_energy = where(exposed, point->tensile_energy);
    point->plastic_energy = where(exposed, point->plastic_energy);
}

KERNEL void settle_damage(const Step *step, int parts, const Block *block, Point *point,
                          const Flow *flow, real maxima[MAXIMA])
{
    const Material *material = step->material;
    if (parts & (ANY_DAMAGE | PART_INDICATOR) && parts & (PART_SHIELDED | PART_CRACKING))
        shield_lanes(step, parts, block, point);
    if (parts & ANY_DEGRADATION)
        book_release(step, parts, block, point, flow);
#define AS_DRIFT(ID, name, PART, SOLVED, irreversible)                                             \
    if (parts & (PART))                                                                            \
        note_drift(step, block, FIELD_##ID, point->name,                                           \
                   name##_drift(material, point, load_variable(block->record, material, SOLVED)),  \
                   maxima);
    DAMAGE_FIELDS(AS_DRIFT)
}
