// Loads and prescribed motions, one boundary node at a time. A constraint replaces the node's
// force by the one that gives the wanted velocity, so the nodal update needs no special case.
#pragma once

#include "../elements/modes.h"
#include "../job/amplitude.h"
#include "../job/clock.h"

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

// Adds half a step of the entry's force to its sums. Called with the force at each end of the
// step, it makes the trapezoidal rule.
KERNEL void sum_half_step(const Clock *clock, BoundarySums *sums, const double *velocity)
{
    UNROLLED (i, DIM) {
        double impulse = sums->force[i] * clock->previous_dt / 2;
        sums->impulse[i] += impulse;
        sums->work += impulse * velocity[i];
    }
}

KERNEL void load_entry(const Job *job, const Clock *clock, int index, size_t at)
{
    const BoundaryEntry *entry = &job->entries[index];
    BoundarySums *sums = &job->entry_sums[index];
    double force[DIM] = {0};
    const Condition *condition = &job->conditions[entry->condition];
    for (int face = entry->first_face; face < entry->end_face; face++)
        add_face_load(job, condition, &job->faces[face], amplitude_at(job, condition, clock->time),
                      force);
    UNROLLED (i, DIM) {
        sums->force[i] = force[i];
        job->force[at + (size_t)i] -= force[i];
    }
}

KERNEL double wanted_velocity(const Job *job, const Clock *clock, const Condition *condition,
                              int axis, size_t component)
{
    double value = condition->value[axis];
    if (value == 0)
        return 0;
    if (condition->motion[axis] == AXIS_VELOCITY)
        return value * amplitude_at(job, condition, clock->time + clock->dt / 2);
    double goal = value * amplitude_at(job, condition, clock->time + clock->dt);
    return (goal - (job->position[component] - job->reference[component])) / clock->dt;
}

KERNEL void hold_entry(const Job *job, const Clock *clock, double mass, int index, size_t at)
{
    const BoundaryEntry *entry = &job->entries[index];
    BoundarySums *sums = &job->entry_sums[index];
    const Condition *condition = &job->conditions[entry->condition];
    UNROLLED (i, DIM) {
        size_t component = at + (size_t)i;
        // A node whose elements are all deleted has no mass left, and stays where it is.
        if (!(entry->holds >> i & 1) || job->inverse_mass[component] == 0)
            continue;
        double wanted = wanted_velocity(job, clock, condition, i, component);
        if (clock->step == 1)
            job->velocity[component] = wanted;
        double inertia = mass * (wanted - job->velocity[component]) / mean_step(clock);
        sums->force[i] += job->force[component] + inertia;
        job->force[component] = -inertia;
    }
}

KERNEL void apply_boundary(const Job *job, const Clock *clock, const BoundaryNode *node)
{
    size_t at = STRIDE * (size_t)node->node;
    const double *velocity = job->velocity + at;
    for (int m = node->first_entry; m >= 0; m = job->entries[m].next) {
        sum_half_step(clock, &job->entry_sums[m], velocity);
        load_entry(job, clock, m, at);
    }
    double dt = clock->previous_dt;
    for (int m = node->first_entry; m >= 0; m = job->entries[m].next) {
        BoundarySums *sums = &job->entry_sums[m];
        hold_entry(job, clock, node->mass, m, at);
        sum_half_step(clock, sums, velocity);
        UNROLLED (i, DIM) {
            double displacement = job->position[at + (size_t)i] - job->reference[at + (size_t)i];
            sums->displacement_integral[i] += (displacement - velocity[i] * dt / 2) * dt;
        }
    }
}
