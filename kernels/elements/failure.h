// Marks the elements that are ready to be cut. The host decides which are.
#pragma once

#include "block.h"

KERNEL real largest_in_plane(real xx, real yy, real xy)
{
    return R(0.5) * (xx + yy) + real_sqrt(square(R(0.5) * (xx - yy)) + square(xy));
}

// Of the total strain, which is logarithmic under finite kinematics.
KERNEL mask exceeds_strain(const Step *step, const Block *block)
{
    const Job *job = step->job;
    real threshold = splat(step->material->strain_threshold);
    Modes other = gather_modes(job->finite ? job->reference : job->position,
                               job->connectivity + block->corners);
    Matrix map = mean_gradient(&block->shape, PIECES, &other);
    if (!job->finite)
        return largest_in_plane(map.c[0][0], map.c[1][1], R(0.5) * (map.c[0][1] + map.c[1][0])) >=
               threshold;
    // The map is the inverse of F, so the least value of its square is 1 / stretch^2.
    real least = -largest_in_plane(-square(map.c[0][0]) - square(map.c[1][0]),
                                   -square(map.c[0][1]) - square(map.c[1][1]),
                                   map.c[0][0] * map.c[0][1] + map.c[1][0] * map.c[1][1]);
    return least <= threshold;
}

KERNEL mask meets_criterion(const Step *step, const Block *block, const Point *point)
{
    const Material *material = step->material;
    const real *stress = block->law_stress.c;
    if (material->criterion == CRITERION_STRESS)
        return largest_in_plane(stress[XX], stress[YY], stress[XY]) * block->unstressed_volume >=
               R(material->critical_value) * block->shape.volume;
    if (material->criterion == CRITERION_STRAIN)
        return exceeds_strain(step, block);
    return acting_damage(&material->solid, point) >= R(material->critical_damage);
}

// A ligament between cracks that have ended would be drawn out for ever, were it not let crack
// after this much more plastic strain.
#define OVERSTRAIN 0.6

KERNEL void check_initiation(const Step *step, const Block *block, const Point *point,
                             real maxima[MAXIMA])
{
    double *stored = block->record + column(STATUS);
    double *mark = block->record + column(INITIATION_STRAIN);
    real status = load(stored);
    mask met = meets_criterion(step, block, point);
    mask initiated = status == R(ELEMENT_INITIATED);
    mask initiating = met & ((status == R(ELEMENT_ACTIVE)) | (status == R(ELEMENT_LIGAMENT)));
    mask relieved = initiated & other_lanes(met);
    mask drawn = initiated & (point->plastic_strain > load(mark) + R(OVERSTRAIN));
    if (__builtin_expect(!any_lane(initiating | relieved | drawn), 1))
        return;
    status =
        choose(relieved, splat(ELEMENT_ACTIVE), choose(drawn, splat(ELEMENT_OVERSTRAINED), status));
    store(stored, choose(initiating, splat(ELEMENT_INITIATED), status));
    store(mark, choose(initiating, point->plastic_strain, load(mark)));
    maxima[MAXIMUM_INITIATED] =
        real_max(maxima[MAXIMUM_INITIATED], where(initiating | drawn, splat(1)));
}
