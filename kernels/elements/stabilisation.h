// Hourglass control, bulk viscosity and the stable step. `fade` is (1 - damage)^2: at full
// strength, stabilisation would hold a failing element together.
#pragma once

#include "block.h"

// The resistance turns with the element and relaxes with its stress, so that it stays a small
// part of the flow stress at any plastic strain and any loading rate.
KERNEL Hourglass resist_hourglassing(const Step *step, Block *block, real fade)
{
    real stiffness = splat(step->hourglass_modulus) * block->unstressed_volume;
    Sym spring = sym_scale(stiffness, block->metric);
    Hourglass resistance;
    real work = splat(-0.0);
    UNROLLED (h, HOURGLASS_MODES) {
        storage *stored = block->record + column(HOURGLASS_COLUMN + h * DIM);
        Vector before;
        UNROLLED (i, DIM)
            before.c[i] = load(stored + column(i));
        Vector after = vector_add(spin_vector(block->spin, before), splat(1),
                                  sym_apply(spring, block->motion.mode[h]));
        after = vector_scale(block->relaxation, after);
        UNROLLED (i, DIM)
            store(stored + column(i), after.c[i]);
        work += dot(vector_add(before, splat(1), after), block->motion.mode[h]);
        resistance.mode[h] = vector_scale(fade, after);
    }
    accumulate(block->sums + column(HOURGLASS_WORK), where(block->active, R(0.5) * fade * work));
    return resistance;
}

// A damping ratio z shortens the stable step by z + sqrt(1 + z^2), which this bounds.
KERNEL real damping_margin(real z)
{
    return 1 + z * (1 + real_min(R(0.5) * z, splat(1)));
}

// The linear factor of the bulk viscosity is the damping ratio of an element's highest mode, and
// the quadratic one spreads a shock. Returns the viscous mean stress times the volume, and in
// `rate` 1 / the stable step.
KERNEL real damp_volume(const Step *step, int geometry, Block *block, real fade, real *rate)
{
    real stiffness =
        stiffness_bound(&block->shape, geometry, block->metric, step->lame, step->shear);
    real inverse_mass = load(block->record + column(INVERSE_MASS));
    real half_frequency =
        real_sqrt(R(0.25) * stiffness * (inverse_mass * block->unstressed_volume));
    real dilation = block->spread + block->thickening;
    // The dilation over the time that a wave takes to cross the element.
    real crossing = where(block->active, R(step->inverse_dt) * dilation / half_frequency);
    real shock = step->quadratic_viscosity * positive_part(-crossing);
    real damping = fade * (step->linear_viscosity + 2 * shock);
    *rate = half_frequency * (damping_margin(damping) - 1 + block->wave_speed_factor);

    real stress = R(step->bulk) * block->unstressed_volume * fade *
                  (step->linear_viscosity + shock) * crossing;
    storage *stored = block->record + column(VISCOUS_STRESS);
    // No node moves across a sheet, so no work is done that way.
    real worked = DIM == 2 && step->job->geometry == PLANE_STRESS ? block->spread : dilation;
    accumulate(block->sums + column(VISCOUS_WORK), R(0.5) * (load(stored) + stress) * worked);
    store(stored, stress);
    return stress;
}
