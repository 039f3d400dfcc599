// One time step of LANES elements: strain, stress, stabilisation, stable step and forces.
#pragma once

#include "clock.h"
#include "elements/one_point.h"
#include "hencky.h"
#include "record.h"

// Bulk viscosity: the damping ratio of an element's highest mode, and the factor of the
// quadratic term that spreads a shock.
#define LINEAR_VISCOSITY 0.06
#define QUADRATIC_VISCOSITY 1.44

// What is the same for every element of a patch in this step.
typedef struct {
    const Job *job;
    const Material *material;
    const double *mesh; // the positions on which gradients are taken
    double dt, inverse_dt;
    double lame;      // as it enters the highest frequency
    double most_rate; // above this 1 / stable step, an element counts as crushed
    bool recording;
} Step;

// LANES elements on their way through a step.
typedef struct {
    double *record, *tally;
    mask active;
    Modes position;
    Shape shape;
    Sym metric;
    Matrix increment; // the gradient of this step's displacement
    Hourglass motion;
    Spin spin;
    Point point;
    Flow flow;
    real unstressed_volume;
} Block;

KERNEL Step describe_step(const Job *job, const Clock *clock, const Material *material)
{
    const Solid *solid = &material->solid;
    Step step;
    step.job = job;
    step.material = material;
    step.mesh = job->finite ? job->position : job->reference;
    step.dt = clock->dt;
    step.inverse_dt = clock->dt > 0 ? 1 / clock->dt : 0;
    step.lame = fmax(solid->bulk_modulus - solid->shear_modulus * (2.0 / 3), 0.0);
    step.most_rate = crushing_rate(job, clock);
    step.recording = clock->recording;
    return step;
}

// A lane that bears no load may have any shape. It is given none, by selection.
KERNEL void blank_shape(Shape *shape, mask active)
{
    shape->volume = where(active, shape->volume);
    UNROLLED (k, GRADIENT_MODES)
        UNROLLED (i, DIM)
            shape->gradient[k + 1].c[i] = where(active, shape->gradient[k + 1].c[i]);
    UNROLLED (k, 3)
        shape->hoop[k] = where(active, shape->hoop[k]);
}

KERNEL void flag_lanes(Block *block, mask lanes, int status, real peaks[PEAKS])
{
    double *stored = block->record + column(STATUS);
    store(stored, choose(lanes, splat(status), load(stored)));
    peaks[PEAK_FLAG] = real_max(peaks[PEAK_FLAG], where(lanes, splat(status)));
    peaks[PEAK_DRIFT] = real_max(peaks[PEAK_DRIFT], where(lanes, splat(1)));
    block->active &= other_lanes(lanes);
}

KERNEL void tally_maxima(const Step *step, const Block *block, mask lanes)
{
    double *most = block->tally + column(MAX_PLASTIC_STRAIN);
    store(most, real_max(load(most), where(lanes, block->point.plastic_strain)));
    most = block->tally + column(MAX_DAMAGE);
    store(most,
          real_max(load(most), where(lanes, acting_damage(&step->material->solid, &block->point))));
}

// The one way out of the mesh: the lanes lose their load, and their strain energy is booked.
KERNEL void drop_lanes(const Step *step, Block *block, mask lanes, int status, real volume,
                       real peaks[PEAKS])
{
    real energy = volume * point_energy(step->material, &block->point);
    flag_lanes(block, lanes, status, peaks);
    tally_maxima(step, block, lanes);
    accumulate(block->tally + column(DELETED_ENERGY), where(lanes, energy));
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

KERNEL void measure_motion(const Step *step, int geometry, int law, const int32_t *nodes,
                           Block *block, real peaks[PEAKS])
{
    block->position = gather_modes(step->mesh, nodes);
    block->shape = element_shape(&block->position, geometry, splat(step->job->thickness));
    if (__builtin_expect(any_lane(other_lanes(block->active & (block->shape.volume > 0))), 0)) {
        drop_inverted(step, law, block, peaks);
        blank_shape(&block->shape, block->active);
    }
    block->metric = gradient_metric(&block->shape, geometry);

    Modes velocity = gather_modes(step->job->velocity, nodes);
    Matrix rate = mean_gradient(&block->shape, geometry, &velocity);
    UNROLLED (h, HOURGLASS_MODES)
        block->motion.mode[h] =
            vector_scale(splat(step->dt), hourglass_motion(&block->position, &velocity, rate, h));
    UNROLLED (i, 3)
        UNROLLED (j, 3)
            block->increment.c[i][j] = R(step->dt) * rate.c[i][j];
}

KERNEL void strain_point(const Step *step, Block *block)
{
    Point *point = &block->point;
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
    mask failing =
        block->active & (acting_damage(&material->solid, point) >= R(material->critical_damage));
    if (__builtin_expect(any_lane(failing), 0))
        drop_lanes(step, block, failing, FLAGGED_FAILED, block->unstressed_volume, peaks);
}

KERNEL void update_point(const Step *step, int law, Block *block, real peaks[PEAKS])
{
    block->point = load_point(block->record, law);
    strain_point(step, block);
    block->flow = material_update(step->material, law, &block->point);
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

// The resistance turns with the element and relaxes with its stress, so that it stays a small
// part of the flow stress at any plastic strain and any loading rate.
KERNEL Hourglass resist_hourglassing(const Step *step, Block *block, real fade)
{
    real stiffness = hourglass_modulus(&step->material->solid) * block->unstressed_volume;
    Sym spring = sym_scale(stiffness, block->metric);
    Hourglass resistance;
    real work = splat(-0.0);
    UNROLLED (h, HOURGLASS_MODES) {
        double *stored = block->record + column(HOURGLASS + h * DIM);
        Vector before;
        UNROLLED (i, DIM)
            before.c[i] = load(stored + column(i));
        Vector after = vector_add(spin_vector(block->spin, before), splat(1),
                                  sym_apply(spring, block->motion.mode[h]));
        after = vector_scale(block->flow.relaxation, after);
        UNROLLED (i, DIM)
            store(stored + column(i), after.c[i]);
        work += dot(vector_add(before, splat(1), after), block->motion.mode[h]);
        resistance.mode[h] = vector_scale(fade, after);
    }
    accumulate(block->tally + column(HOURGLASS_WORK), where(block->active, R(0.5) * fade * work));
    return resistance;
}

// A damping ratio z shortens the stable step by z + sqrt(1 + z^2), which this bounds.
KERNEL real damping_margin(real z)
{
    return 1 + z * (1 + real_min(R(0.5) * z, splat(1)));
}

// Returns the viscous mean stress times the volume, and in `rate` 1 / the stable step.
KERNEL real damp_volume(const Step *step, int geometry, Block *block, real fade, real *rate)
{
    const Solid *solid = &step->material->solid;
    real stiffness =
        stiffness_bound(&block->shape, geometry, block->metric, step->lame, solid->shear_modulus);
    real inverse_mass = load(block->record + column(INVERSE_MASS));
    real half_frequency = real_sqrt(R(0.25) * stiffness * inverse_mass * block->unstressed_volume);
    real dilation = block->increment.c[0][0] + block->increment.c[1][1] + block->increment.c[2][2];
    // The dilation over the time that a wave takes to cross the element.
    real crossing = where(block->active, R(step->inverse_dt) * dilation / half_frequency);
    real shock = R(QUADRATIC_VISCOSITY) * positive_part(-crossing);
    real damping = fade * (R(LINEAR_VISCOSITY) + 2 * shock);
    *rate = half_frequency * damping_margin(damping);

    real stress = R(solid->bulk_modulus) * block->unstressed_volume * fade *
                  (R(LINEAR_VISCOSITY) + shock) * crossing;
    double *stored = block->record + column(VISCOUS_STRESS);
    accumulate(block->tally + column(VISCOUS_WORK), R(0.5) * (load(stored) + stress) * dilation);
    store(stored, stress);
    return stress;
}

KERNEL void tally_state(const Step *step, const Block *block)
{
    real energy = block->unstressed_volume * point_energy(step->material, &block->point);
    accumulate(block->tally + column(ELASTIC_ENERGY), where(block->active, energy));
    tally_maxima(step, block, block->active);
}

// Flags the lanes that cannot go on, and clears the loads of all that are out of the mesh.
KERNEL void retire_lanes(const Step *step, Block *block, real rate, mask finite, Sym *stress,
                         Hourglass *resistance, real peaks[PEAKS])
{
    flag_lanes(block, block->active & other_lanes(finite), FLAGGED_NOT_FINITE, peaks);
    flag_lanes(block, block->active & block->flow.diverged, FLAGGED_DIVERGED, peaks);
    drop_lanes(step, block, block->active & other_lanes(rate <= R(step->most_rate)),
               FLAGGED_CRUSHED, block->unstressed_volume, peaks);
    *stress = sym_choose(block->active, *stress, sym_zero());
    UNROLLED (h, HOURGLASS_MODES)
        UNROLLED (i, DIM)
            resistance->mode[h].c[i] = where(block->active, resistance->mode[h].c[i]);
}

// A slot that is overwritten each step must be overwritten by a dead element too.
KERNEL void scatter_nothing(double *force, const int32_t *slots)
{
    Modes none;
    UNROLLED (k, CORNERS)
        none.mode[k] = vector_zero();
    scatter_modes(force, slots, &none);
}

// `geometry` and `law` are constants at each call, which specialises the whole step.
KERNEL void step_elements(const Step *step, int geometry, int law, int first, double *tally,
                          real peaks[PEAKS])
{
    const Job *job = step->job;
    size_t corners = tiled(first, CORNERS);
    Block block;
    block.record = job->records + tiled(first, RECORD_WIDTH);
    block.tally = tally;
    block.active = bears_load(block.record);
    if (!any_lane(block.active)) {
        scatter_nothing(job->force, job->slots + corners);
        return;
    }
    measure_motion(step, geometry, law, job->connectivity + corners, &block, peaks);
    update_point(step, law, &block, peaks);

    real fade = square(block.flow.soundness);
    real rate;
    real viscous = damp_volume(step, geometry, &block, fade, &rate);
    Hourglass resistance = resist_hourglassing(step, &block, fade);
    Sym stress = sym_shift(
        sym_scale(block.unstressed_volume, point_stress(step->material, &block.point)), viscous);

    real sum = trace(stress) + stress.c[XY];
    mask finite = sum - sum == 0;
    mask sound = block.active & finite & (rate <= R(step->most_rate));
    if (__builtin_expect(any_lane(other_lanes(sound) | block.flow.diverged), 0))
        retire_lanes(step, &block, rate, finite, &stress, &resistance, peaks);
    peaks[PEAK_RATE] = real_max(peaks[PEAK_RATE], where(block.active, rate));
    if (step->recording)
        tally_state(step, &block);
    Modes force = modal_forces(&block.shape, geometry, &block.position, stress, &resistance);
    scatter_modes(job->force, job->slots + corners, &force);
}
