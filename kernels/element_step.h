// One time step of LANES elements: strain, stress, stabilisation, stable step and forces.
#pragma once

#include "hencky.h"
#include "stabilisation.h"

// A lane that bears no load may have any shape and strain. It is given none, by selection.
KERNEL void blank_idle_lanes(Block *block)
{
    Shape *shape = &block->shape;
    shape->volume = where(block->active, shape->volume);
    UNROLLED (k, GRADIENT_MODES)
        UNROLLED (i, DIM)
            shape->gradient[k + 1].c[i] = where(block->active, shape->gradient[k + 1].c[i]);
    UNROLLED (k, 3)
        shape->hoop[k] = where(block->active, shape->hoop[k]);
    UNROLLED (k, COMPONENTS) {
        double *strain = block->record + column(STRAIN + k);
        store(strain, where(block->active, load(strain)));
    }
}

// An inverted element has no volume of its own to hold its energy, so its mass stands in.
KERNEL void drop_inverted(const Step *step, int law, Block *block, real peaks[PEAKS])
{
    real volume = block->shape.volume;
    real original = 1 / (R(step->material->density) * load(block->record + column(INVERSE_MASS)));
    block->point = load_point(block->record, law);
    drop_lanes(step, block, block->active & (volume <= 0), FLAGGED_INVERTED, original, peaks);
    flag_lanes(block, block->active & other_lanes(volume > 0), FLAGGED_NOT_FINITE, peaks);
}

KERNEL void measure_shape(const Step *step, int geometry, int law, Block *block, real peaks[PEAKS])
{
    block->active = bears_load(block->record);
    block->position = gather_modes(step->mesh, step->job->connectivity + block->corners);
    block->shape = element_shape(&block->position, geometry, splat(step->job->thickness));
    if (__builtin_expect(any_lane(other_lanes(block->active & (block->shape.volume > 0))), 0)) {
        drop_inverted(step, law, block, peaks);
        blank_idle_lanes(block);
    }
}

KERNEL void measure_motion(const Step *step, int geometry, Block *block)
{
    block->metric = gradient_metric(&block->shape, geometry);
    Modes velocity = gather_modes(step->job->velocity, step->job->connectivity + block->corners);
    Matrix rate = mean_gradient(&block->shape, geometry, &velocity);
    UNROLLED (h, HOURGLASS_MODES)
        block->motion.mode[h] =
            vector_scale(splat(step->dt), hourglass_motion(&block->position, &velocity, rate, h));
    UNROLLED (i, DIM)
        UNROLLED (j, DIM)
            block->increment.c[i][j] = R(step->dt) * rate.c[i][j];
    block->increment.c[2][2] = R(step->dt) * rate.c[2][2];
}

KERNEL void strain_point(const Step *step, int law, Block *block)
{
    Point *point = &block->point;
    *point = load_point(block->record, law);
    if (step->job->finite) {
        point->strain = hencky_trial(block->increment, point->strain, &block->spin);
        return;
    }
    point->strain = sym_add(point->strain, splat(1), symmetric_part(block->increment));
    UNROLLED (k, SHEARS)
        block->spin.c[k] = splat(0);
}

// Books the energy that damage has released, and acts on points past the critical damage.
KERNEL void settle_damage(const Step *step, Block *block, real peaks[PEAKS])
{
    const Material *material = step->material;
    const Point *point = &block->point;
    real undamaged = block->unstressed_volume * undamaged_energy(&material->solid, point->strain);
    real lost_integrity = load(block->record + column(INTEGRITY)) - point->integrity;
    accumulate(block->tally + column(DAMAGE_WORK), undamaged * lost_integrity);
    if (material->solid.nonlocal)
        peaks[PEAK_DRIFT] = real_max(
            peaks[PEAK_DRIFT], real_abs(point->damage - load(block->record + column(DAMAGE))));
    if (material->failure_action == FAILURE_NONE)
        return;
    mask ligament = load(block->record + column(STATUS)) == R(ELEMENT_LIGAMENT);
    real judged = real_max(acting_damage(&material->solid, point), where(ligament, point->damage));
    mask failing = block->active & (judged >= R(material->critical_damage));
    if (__builtin_expect(any_lane(failing), 0))
        drop_lanes(step, block, failing, FLAGGED_FAILED, block->unstressed_volume, peaks);
}

KERNEL void settle_point(const Step *step, int law, Block *block, real peaks[PEAKS])
{
    block->unstressed_volume = block->shape.volume;
    if (step->job->finite)
        block->unstressed_volume *= inverse_elastic_volume(block->point.strain);
    if (law != LAW_ELASTIC)
        accumulate(block->tally + column(PLASTIC_WORK),
                   block->unstressed_volume * block->flow.plastic_work);
    if (law_damages(law))
        settle_damage(step, block, peaks);
    store_point(block->record, law, &block->point);
}

KERNEL void tally_state(const Step *step, const Block *block)
{
    real energy = block->unstressed_volume * point_energy(step->material, &block->point);
    accumulate(block->tally + column(ELASTIC_ENERGY), where(block->active, energy));
    tally_maxima(step, block, block->active);
}

// Flags the lanes that cannot go on, and clears the loads of all that are out of the mesh.
KERNEL void retire_lanes(const Step *step, Block *block, mask finite, real peaks[PEAKS])
{
    flag_lanes(block, block->active & other_lanes(finite), FLAGGED_NOT_FINITE, peaks);
    flag_lanes(block, block->active & block->flow.diverged, FLAGGED_DIVERGED, peaks);
    drop_lanes(step, block, block->active & other_lanes(block->rate <= R(step->most_rate)),
               FLAGGED_CRUSHED, block->unstressed_volume, peaks);
    block->stress = sym_choose(block->active, block->stress, sym_zero());
    UNROLLED (h, HOURGLASS_MODES)
        UNROLLED (i, DIM)
            block->resistance.mode[h].c[i] = where(block->active, block->resistance.mode[h].c[i]);
}

KERNEL void sum_stresses(const Step *step, int geometry, Block *block)
{
    real viscous = damp_volume(step, geometry, block, square(block->flow.soundness), &block->rate);
    block->stress = sym_shift(
        sym_scale(block->unstressed_volume, point_stress(step->material, &block->point)), viscous);
}

KERNEL void vet_block(const Step *step, Block *block, real peaks[PEAKS])
{
    mask finite = real_abs(trace(block->stress) + block->stress.c[XY]) < R(INFINITY);
    mask sound = block->active & finite & (block->rate <= R(step->most_rate));
    if (__builtin_expect(any_lane(other_lanes(sound) | block->flow.diverged), 0))
        retire_lanes(step, block, finite, peaks);
    peaks[PEAK_RATE] = real_max(peaks[PEAK_RATE], where(block->active, block->rate));
    if (step->recording)
        tally_state(step, block);
}

KERNEL void push_nodes(const Step *step, int geometry, const Block *block)
{
    Modes force =
        modal_forces(&block->shape, geometry, &block->position, block->stress, &block->resistance);
    scatter_modes(step->job->force, step->job->slots + block->corners, &force);
}

// One block's step is a long chain of dependent operations. A CPU overlaps the chains of
// several blocks if it is given them a stage at a time.
#if LANES > 1
enum { BLOCKS = 4 };
#define EACH_BLOCK(block) for (Block *block = blocks; (block) < blocks + count; (block)++)
#else
// A pointer that never moves lets a GPU keep the block in registers.
enum { BLOCKS = 1 };
#define EACH_BLOCK(block) for (Block *block = blocks; (block) && count > 0; (block) = NULL)
#endif

// Steps `count` blocks, at most BLOCKS, from the element `first`. `geometry` and `law` are
// constants at each call, which specialises the whole step.
KERNEL void step_elements(const Step *step, int geometry, int law, int first, int count,
                          double *tally, real peaks[PEAKS])
{
    Block blocks[BLOCKS];
    EACH_BLOCK (block) {
        block->record = step->job->records + tiled(first, RECORD_WIDTH);
        block->corners = tiled(first, CORNERS);
        block->tally = tally;
        first += LANES;
        measure_shape(step, geometry, law, block, peaks);
    }
    EACH_BLOCK (block)
        measure_motion(step, geometry, block);
    EACH_BLOCK (block)
        strain_point(step, law, block);
    EACH_BLOCK (block)
        block->flow = material_update(step->material, law, &block->point);
    EACH_BLOCK (block)
        settle_point(step, law, block, peaks);
    EACH_BLOCK (block)
        sum_stresses(step, geometry, block);
    EACH_BLOCK (block) {
        block->resistance = resist_hourglassing(step, block, square(block->flow.soundness));
        vet_block(step, block, peaks);
    }
    EACH_BLOCK (block)
        push_nodes(step, geometry, block);
}
