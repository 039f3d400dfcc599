// The linear cohesive law, and contact between the faces of a crack.
//
// A bond is a damaged spring that is born stretched to the peak of its curve, so it takes over
// the element's traction with no jolt. From there the work to part it is its toughness.
#pragma once

#include "../job.h"

// Adds `sign` times a weighted sum of a piece's corners.
KERNEL void add_corners(const Job *job, const double *nodal, int piece, const double weights[4],
                        double sign, double sum[2])
{
    UNROLLED (corner, 4)
        UNROLLED (i, 2)
            sum[i] += sign * weights[corner] * nodal[2 * corner_node(job, piece, corner) + i];
}

KERNEL void bond_jump(const Job *job, const Bond *bond, double jump[2])
{
    jump[0] = jump[1] = 0;
    add_corners(job, job->position, bond->pieces[0], bond->shape, 1, jump);
    add_corners(job, job->position, bond->pieces[1], bond->shape, -1, jump);
}

// Returns the length of the cut.
KERNEL double seam_normal(const Job *job, const Seam *seam, double normal[2])
{
    double chord[2] = {0, 0};
    add_corners(job, job->finite ? job->position : job->reference,
                seam->bonds[0].pieces[seam->larger], seam->along, 1, chord);
    double length = sqrt(chord[0] * chord[0] + chord[1] * chord[1]);
    bool turns = job->finite && !seam->mirrored && length > 0;
    normal[0] = turns ? -chord[1] / length : seam->normal[0];
    normal[1] = turns ? chord[0] / length : seam->normal[1];
    return seam->mirrored ? fabs(chord[0] * normal[1] - chord[1] * normal[0]) : length;
}

KERNEL double bond_area(const Job *job, const Seam *seam, const Bond *bond, double length)
{
    int piece = bond->pieces[seam->larger];
    double place[2] = {0, 0};
    if (job->geometry != AXISYMMETRIC)
        return length / BONDS * job->thickness *
               (job->finite ? element_record(job, piece)[column(STRETCH)] : 1);
    add_corners(job, job->finite ? job->position : job->reference, piece, bond->shape, 1, place);
    return length / BONDS * 2 * PI * fabs(place[0]);
}

// From x and y to across and along, and back: the map is its own inverse.
KERNEL void reframe(const double normal[2], const double from[2], double to[2])
{
    to[0] = normal[0] * from[0] + normal[1] * from[1];
    to[1] = normal[1] * from[0] - normal[0] * from[1];
}

// Metal that has lost its constraint flows at a stress below the one that it was cut at, and
// would be drawn out for ever. So each time that it flows by this much with no opening, the bond
// loses this share of its strength, and opens further to do the same work.
#define STALLED_FLOW 0.01
#define STALLED_LOSS 0.1

KERNEL void soften(Bond *bond, const double stretch[2], double plastic_strain)
{
    double across = fmax(stretch[0], 0.0);
    double opening = sqrt(across * across + stretch[1] * stretch[1]);
    double traction = bond->secant * opening;
    if (traction > bond->strength) {
        double beyond = opening - bond->strength / bond->secant;
        bond->strength = fmax(bond->strength - bond->softening * beyond, 0.0);
        bond->secant = bond->strength / opening;
        bond->plastic_strain = plastic_strain;
    } else if (plastic_strain > bond->plastic_strain + STALLED_FLOW && across > 0 &&
               bond->strength > 0) {
        double kept = fmax(traction / bond->strength, 1 - STALLED_LOSS);
        bond->strength *= kept;
        bond->softening *= kept * kept;
        bond->plastic_strain = plastic_strain;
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

KERNEL void pull_bond(const Job *job, const Seam *seam, const double normal[2], double length,
                      Bond *bond, double *tally)
{
    double travel[2] = {-bond->jump[0], -bond->jump[1]};
    double gap[2];
    bond_jump(job, bond, bond->jump);
    reframe(normal, bond->jump, gap);
    UNROLLED (i, 2)
        travel[i] += bond->jump[i];
    gap[1] = seam->mirrored ? 0 : gap[1];
    double stretch[2] = {gap[0] + bond->offset[0], gap[1] + bond->offset[1]};
    soften(bond, stretch, element_record(job, bond->pieces[seam->larger])[column(PLASTIC_STRAIN)]);

    bond->passed = gap[0] < 0 && (bond->passed || fabs(gap[1]) > seam->size);
    // The stiffness was set for the first area, so no more than that may count.
    double area = fmin(bond_area(job, seam, bond, length), bond->most_area);
    UNROLLED (side, 2)
        if ((side == seam->larger || !seam->slivered) &&
            element_record(job, bond->pieces[side])[column(STATUS)] >= ELEMENT_DELETED)
            area = 0;
    double cohesion[2] = {area * bond->secant * stretch[0], area * bond->secant * stretch[1]};
    double contact[2] = {
        bond->passed ? 0 : area * (bond->stiffness - bond->secant) * fmin(gap[0], 0.0), 0};
    tally[column(COHESIVE_WORK)] += renew_force(bond->cohesion, normal, cohesion, travel);
    tally[column(CONTACT_WORK)] += renew_force(bond->contact, normal, contact, travel);
}

KERNEL void pull_seam(const Job *job, Seam *seam, double *tally)
{
    double normal[2];
    double length = seam_normal(job, seam, normal);
    UNROLLED (k, BONDS)
        pull_bond(job, seam, normal, length, &seam->bonds[k], tally);
}

// Adds the bonds' forces to a run of nodes.
KERNEL void gather_ties(const Job *job, int first_node, int end_node)
{
    for (int k = job->first_tie[first_node]; k < job->first_tie[end_node]; k++) {
        const Tie *tie = &job->ties[k];
        const Bond *bond = &job->seams[tie->seam].bonds[tie->bond];
        UNROLLED (i, 2)
            job->force[2 * tie->node + i] += tie->weight * (bond->cohesion[i] + bond->contact[i]);
    }
}
