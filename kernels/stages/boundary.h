// Loads and prescribed motions, one boundary node at a time. A constraint replaces the node's
// force by the one that gives the wanted velocity, so the nodal update needs no special case.
#pragma once

#include "../elements/modes.h"
#include "../job/clock.h"
#include "../job/turning.h"

// The integral over a face of its first node's shape function times the outward normal.
KERNEL void corner_area(const Job *job, const double *mesh, const FaceCorner *face,
                        double area[DIM])
{
    const double *a = mesh + STRIDE * (size_t)face->nodes[0];
    const double *b = mesh + STRIDE * (size_t)face->nodes[1];
#if DIM == 2
    double width = job->geometry == AXISYMMETRIC ? PI * (2 * a[0] + b[0]) / 3 : job->thickness / 2;
    width = face->reversed ? -width : width;
    area[0] = width * (b[1] - a[1]);
    area[1] = width * (a[0] - b[0]);
#else
    (void)job;
    const double *c = mesh + STRIDE * (size_t)face->nodes[2];
    const double *d = mesh + STRIDE * (size_t)face->nodes[3];
    double along[3];
    double across[3];
    UNROLLED (i, 3) {
        along[i] = 2 * (b[i] - a[i]) + c[i] - d[i];
        across[i] = 2 * (d[i] - a[i]) + c[i] - b[i];
    }
    UNROLLED (i, 3) {
        int j = next_axis(i);
        int k = next_axis(j);
        area[i] = (along[j] * across[k] - along[k] * across[j]) / 36;
    }
#endif
}

// A traction is a force per unit of undeformed area; a pressure follows the surface.
KERNEL void add_face_load(const Job *job, const Condition *condition, const FaceCorner *face,
                          double amplitude, double force[DIM])
{
    if (is_deleted(job, face->element))
        return;
    double area[DIM];
    double size = 0;
    corner_area(job, job->reference, face, area);
    UNROLLED (i, DIM)
        size += area[i] * area[i];
    double pressure = condition->pressure;
    if (job->finite && pressure != 0)
        corner_area(job, job->position, face, area);
    if (job->finite && job->geometry == PLANE_STRESS)
        pressure *= element_value(job, face->element, STRETCH, 1);
    UNROLLED (i, DIM)
        force[i] +=
            amplitude * face->share * (condition->traction[i] * sqrt(size) - pressure * area[i]);
}

// Adds half a step of an entry's force to its sums. Called with the force at each end of the step,
// it makes the trapezoidal rule.
KERNEL void sum_half_step(const Clock *clock, BoundarySums *sums, const double *velocity)
{
    UNROLLED (i, DIM) {
        double impulse = sums->force[i] * clock->previous_dt / 2;
        sums->impulse[i] += impulse;
        sums->work += impulse * velocity[i];
    }
}

// A boundary node's components, in registers.
typedef struct {
    double force[DIM], velocity[DIM], displacement[DIM];
    const double *inverse_mass;
    double mass;
} NodeState;

// A dashpot along y that absorbs waves, and whose far end follows the node over the time T, so that
// it leaves a steady motion alone. With r its rate and m the node's mass, its force changes by
//
//   dF = -F dt / T - r m dv,   where m dv = (net + F) dt
//
// and `net` is the sum of the other forces. F is taken at the end of the step, which is always
// stable.
CALLED double dashpot_force(const Condition *condition, double dt, double last, double net)
{
    double share = condition->dashpot_rate * dt;
    return (last - share * net) / (1 + share + dt / condition->dashpot_time);
}

KERNEL void load_entry(const Job *job, const Clock *clock, const BoundaryEntry *entry,
                       BoundarySums *sums, NodeState *node)
{
    double force[DIM] = {0};
    const Condition *condition = &job->conditions[entry->condition];
    sum_half_step(clock, sums, node->velocity);
    ROLLED
    for (int face = entry->first_face; face < entry->end_face; face++)
        add_face_load(job, condition, &job->faces[face],
                      amplitude_at(job, condition, clock->load_time), force);
    if (condition->is_general) {
        UNROLLED (i, DIM)
            if (node->inverse_mass[i] > 0)
                force[i] += nodal_load(job, (int)(entry - job->entries), i, clock->load_time);
        if (condition->dashpot_rate > 0)
            force[1] += dashpot_force(condition, mean_step(clock), sums->force[1] - force[1],
                                      force[1] - node->force[1]);
    }
    UNROLLED (i, DIM) {
        sums->force[i] = force[i];
        node->force[i] -= force[i];
    }
}

KERNEL double wanted_velocity(const Job *job, const Clock *clock, const BoundaryEntry *entry,
                              int axis, double displacement)
{
    const Condition *condition = &job->conditions[entry->condition];
    if (condition->is_general && condition->motion[axis] != AXIS_VELOCITY)
        return (prescribed_displacement(job, (int)(entry - job->entries), axis,
                                        next_load_time(clock)) -
                displacement) /
               clock->dt;
    double value = condition->value[axis];
    if (value == 0)
        return 0;
    bool is_velocity = condition->motion[axis] == AXIS_VELOCITY;
    double amplitude =
        amplitude_at(job, condition, clock->load_time + load_step(clock) / (is_velocity ? 2 : 1));
    return is_velocity ? value * amplitude : (value * amplitude - displacement) / clock->dt;
}

KERNEL void hold_entry(const Job *job, const Clock *clock, const BoundaryEntry *entry,
                       BoundarySums *sums, NodeState *node)
{
    UNROLLED (i, DIM) {
        // A node whose elements are all deleted has no mass left, and stays where it is.
        if (!(entry->holds >> i & 1) || node->inverse_mass[i] == 0)
            continue;
        double wanted = wanted_velocity(job, clock, entry, i, node->displacement[i]);
        if (clock->step == 1)
            node->velocity[i] = wanted;
        double inertia = node->mass * (wanted - node->velocity[i]) / mean_step(clock);
        sums->force[i] += node->force[i] + inertia;
        node->force[i] = -inertia;
    }
    sum_half_step(clock, sums, node->velocity);
    double dt = clock->previous_dt;
    UNROLLED (i, DIM)
        sums->displacement_integral[i] += (node->displacement[i] - node->velocity[i] * dt / 2) * dt;
}

// All of a node's loads come before its constraints, which react to them. Its last entry does both
// at one visit, and for most nodes that is the only one.
KERNEL void apply_entries(const Job *job, const Clock *clock, int first, NodeState *node)
{
    int last = first;
    ROLLED
    for (; job->entries[last].next >= 0; last = job->entries[last].next)
        load_entry(job, clock, &job->entries[last], &job->entry_sums[last], node);
    BoundarySums sums = job->entry_sums[last];
    load_entry(job, clock, &job->entries[last], &sums, node);
    ROLLED
    for (int m = first; m != last; m = job->entries[m].next)
        hold_entry(job, clock, &job->entries[m], &job->entry_sums[m], node);
    hold_entry(job, clock, &job->entries[last], &sums, node);
    job->entry_sums[last] = sums;
}

KERNEL void apply_boundary(const Job *job, const Clock *clock, const BoundaryNode *boundary,
                           double *force)
{
    size_t at = STRIDE * (size_t)boundary->node;
    NodeState node;
    node.mass = boundary->mass;
    node.inverse_mass = job->inverse_mass + at;
    UNROLLED (i, DIM) {
        node.force[i] = force[i];
        node.velocity[i] = job->velocity[at + (size_t)i];
        node.displacement[i] = job->position[at + (size_t)i] - job->reference[at + (size_t)i];
    }
    apply_entries(job, clock, boundary->first_entry, &node);
    UNROLLED (i, DIM) {
        force[i] = node.force[i];
        if (clock->step == 1)
            job->velocity[at + (size_t)i] = node.velocity[i];
    }
}
