// The linear cohesive law, and contact between the faces of a crack.
//
// An integration point is a damaged spring that is born stretched to the peak of its curve, so it
// takes over the element's traction with no jolt. From there the work to part it is its toughness.
#pragma once

#include "../job/job.h"

// Adds `sign` times a weighted sum of a piece's corners.
KERNEL void add_corners(const Job *job, const double *nodal, int piece, const double weights[4],
                        double sign, double sum[2])
{
    UNROLLED (corner, 4)
        UNROLLED (i, 2)
            sum[i] += sign * weights[corner] * nodal[2 * corner_node(job, piece, corner) + i];
}

KERNEL void displacement_jump(const Job *job, const CohesivePoint *point, double jump[2])
{
    jump[0] = jump[1] = 0;
    add_corners(job, job->position, point->pieces[0], point->shape, 1, jump);
    add_corners(job, job->position, point->pieces[1], point->shape, -1, jump);
}

// Returns the length of the cut.
KERNEL double segment_normal(const Job *job, const CohesiveSegment *segment, double normal[2])
{
    double chord[2] = {0, 0};
    add_corners(job, job->finite ? job->position : job->reference,
                segment->points[0].pieces[segment->larger], segment->along, 1, chord);
    double length = sqrt(chord[0] * chord[0] + chord[1] * chord[1]);
    bool turns = job->finite && !segment->mirrored && length > 0;
    normal[0] = turns ? -chord[1] / length : segment->normal[0];
    normal[1] = turns ? chord[0] / length : segment->normal[1];
    return segment->mirrored ? fabs(chord[0] * normal[1] - chord[1] * normal[0]) : length;
}

KERNEL double cohesive_area(const Job *job, const CohesiveSegment *segment,
                            const CohesivePoint *point, double length)
{
    int piece = point->pieces[segment->larger];
    double place[2] = {0, 0};
    if (job->geometry != AXISYMMETRIC)
        return length / SEGMENT_POINTS * job->thickness *
               (job->finite ? element_value(job, piece, STRETCH, 1) : 1);
    add_corners(job, job->finite ? job->position : job->reference, piece, point->shape, 1, place);
    return length / SEGMENT_POINTS * 2 * PI * fabs(place[0]);
}

// From x and y to across and along, and back: the map is its own inverse.
KERNEL void reframe(const double normal[2], const double from[2], double to[2])
{
    to[0] = normal[0] * from[0] + normal[1] * from[1];
    to[1] = normal[1] * from[0] - normal[0] * from[1];
}

// Metal that has lost its constraint flows at a stress below the one that it was cut at, and
// would be drawn out for ever. So each time that it flows by this much with no opening, the point
// loses this share of its strength, and opens further to do the same work.
#define STALLED_FLOW 0.01
#define STALLED_LOSS 0.1

KERNEL void soften(CohesivePoint *point, const double stretch[2], double plastic_strain)
{
    double across = fmax(stretch[0], 0.0);
    double opening = sqrt(across * across + stretch[1] * stretch[1]);
    double traction = point->secant * opening;
    if (traction > point->strength) {
        double beyond = opening - point->strength / point->secant;
        point->strength = fmax(point->strength - point->softening * beyond, 0.0);
        point->secant = point->strength / opening;
        point->plastic_strain = plastic_strain;
    } else if (plastic_strain > point->plastic_strain + STALLED_FLOW && across > 0 &&
               point->strength > 0) {
        double kept = fmax(traction / point->strength, 1 - STALLED_LOSS);
        point->strength *= kept;
        point->softening *= kept * kept;
        point->plastic_strain = plastic_strain;
    }
}

// Replaces a force, and returns the work of the step by the trapezoidal rule.
KERNEL double renew_force(double force[2], const double normal[2], const double local[2],
                          const double travel[2])
{
    double before = force[0] * travel[0] + force[1] * travel[1];
    reframe(normal, local, force);
    return (before + force[0] * travel[0] + force[1] * travel[1]) / 2;
}

KERNEL void update_cohesive_point(const Job *job, const CohesiveSegment *segment,
                                  const double normal[2], double length, CohesivePoint *point,
                                  double *sums)
{
    double travel[2] = {-point->jump[0], -point->jump[1]};
    double gap[2];
    displacement_jump(job, point, point->jump);
    reframe(normal, point->jump, gap);
    UNROLLED (i, 2)
        travel[i] += point->jump[i];
    gap[1] = segment->mirrored ? 0 : gap[1];
    double stretch[2] = {gap[0] + point->offset[0], gap[1] + point->offset[1]};
    soften(point, stretch, element_value(job, point->pieces[segment->larger], PLASTIC_STRAIN, 0));

    point->passed = gap[0] < 0 && (point->passed || fabs(gap[1]) > segment->size);
    // The stiffness was set for the first area, so no more than that may count.
    double area = fmin(cohesive_area(job, segment, point, length), point->max_area);
    UNROLLED (side, 2)
        if ((side == segment->larger || !segment->slivered) && is_deleted(job, point->pieces[side]))
            area = 0;
    double cohesion[2] = {area * point->secant * stretch[0], area * point->secant * stretch[1]};
    double contact[2] = {
        point->passed ? 0 : area * (point->stiffness - point->secant) * fmin(gap[0], 0.0), 0};
    sums[column(COHESIVE_WORK)] += renew_force(point->cohesion, normal, cohesion, travel);
    sums[column(CONTACT_WORK)] += renew_force(point->contact, normal, contact, travel);
}

KERNEL void update_segment(const Job *job, CohesiveSegment *segment, double *sums)
{
    double normal[2];
    double length = segment_normal(job, segment, normal);
    ROLLED
    for (int k = 0; k < SEGMENT_POINTS; k++)
        update_cohesive_point(job, segment, normal, length, &segment->points[k], sums);
}

// Adds the points' forces to a run of nodes, the first of which has `force`.
KERNEL void gather_cohesive_forces(const Job *job, int first_node, int end_node, double *force)
{
    ROLLED
    for (int k = job->first_weight[first_node]; k < job->first_weight[end_node]; k++) {
        const NodalWeight *share = &job->nodal_weights[k];
        const CohesivePoint *point = &job->segments[share->segment].points[share->point];
        UNROLLED (i, 2)
            force[2 * (share->node - first_node) + i] +=
                share->weight * (point->cohesion[i] + point->contact[i]);
    }
}
