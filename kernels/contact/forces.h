// Contact by prediction and correction. A node that the coming step would carry through a surface
// gets just the force that lands it there, and the friction that stops its slip, up to Coulomb's
// limit. There is no penalty stiffness, so nothing to tune and no loss of time step.
//
// Against another surface each node is solved for alone, with its facet's nodes made lighter by
// their crowding. What that leaves undone comes back as gap or slip in the next step.
#pragma once

#include "../nodes.h"
#include "shapes.h"

// Per step, as a share of a face's size. It keeps an overlap at the start from exploding.
#define FASTEST_RECOVERY 0.02

// The member of a boundary set that holds this axis of the node, or NULL.
KERNEL Member *holder_of(const Job *job, int node, int axis)
{
    int boundary = job->node_boundary[node];
    int m = boundary < 0 ? -1 : job->boundary_nodes[boundary].first_member;
    while (m >= 0 && !(job->members[m].holds >> axis & 1))
        m = job->members[m].next;
    return m < 0 ? NULL : &job->members[m];
}

// Velocities over the last step and, were there no contact, the next; and the inverse mass along
// each axis that is free. A pair's are those of its node relative to what it touches.
typedef struct {
    Triple last, next, mobility;
} Motion;

KERNEL Motion node_motion(const Job *job, const Clock *clock, int node)
{
    Triple velocity = nodal_triple(job, job->velocity, node);
    Triple force = nodal_triple(job, job->force, node);
    Motion motion = {velocity, velocity, nodal_triple(job, job->inverse_mass, node)};
    UNROLLED (i, 3) {
        motion.next.c[i] -= mean_step(clock) * force.c[i] * motion.mobility.c[i];
        motion.mobility.c[i] = holder_of(job, node, i) ? 0 : motion.mobility.c[i];
    }
    return motion;
}

KERNEL double mobility_along(Triple mobility, Triple unit)
{
    return mobility.c[0] * unit.c[0] * unit.c[0] + mobility.c[1] * unit.c[1] * unit.c[1] +
           mobility.c[2] * unit.c[2] * unit.c[2];
}

KERNEL Triple tangential(Triple v, Triple normal)
{
    return triple_add(v, -triple_dot(v, normal), normal);
}

// Sets the touch's forces. Returns whether the node sticks.
KERNEL bool resolve_touch(const Clock *clock, double friction, double size, Clearance clearance,
                          Motion motion, Triple slip, Touch *touch)
{
    double reach = clock->dt * mean_step(clock); // how far a unit acceleration carries a node
    double overlap = fmin(-clearance.gap, FASTEST_RECOVERY * size) -
                     clock->dt * triple_dot(motion.next, clearance.normal);
    double give = mobility_along(motion.mobility, clearance.normal);
    // A node that is held along the normal cannot be moved clear by any force.
    if (!(overlap > 0 && give > 1e-3 * triple_length(motion.mobility)))
        return false;
    double pressure = overlap / (reach * give);
    triple_store(touch->normal_force, triple_scale(pressure, clearance.normal));
    Triple drift = tangential(triple_add(slip, clock->dt, motion.next), clearance.normal);
    double distance = triple_length(drift);
    if (friction == 0 || distance == 0)
        return friction > 0;
    Triple along = triple_scale(1 / distance, drift);
    double sticking = distance / (reach * mobility_along(motion.mobility, along));
    triple_store(touch->friction_force, triple_scale(-fmin(sticking, friction * pressure), along));
    return sticking <= friction * pressure;
}

// Returns the gap.
KERNEL double touch_rigid(const Job *job, const Clock *clock, const SurfaceNode *own, Touch *touch,
                          double *tally)
{
    const Interface *interface = &job->interfaces[touch->interface];
    Triple offset = shape_offset(job, interface, clock->time);
    Clearance clearance =
        rigid_clearance(job, interface, nodal_triple(job, job->position, own->node), offset);
    if (clearance.gap > own->size)
        return clearance.gap;
    Triple velocity =
        triple_scale(1 / clock->dt,
                     triple_add(shape_offset(job, interface, clock->time + clock->dt), -1, offset));
    Motion motion = node_motion(job, clock, own->node);
    motion.next = triple_add(motion.next, -1, velocity);
    resolve_touch(clock, interface->friction, own->size, clearance, motion, triple_scale(0, offset),
                  touch);
    double pressing = mean_step(clock) * triple_dot(triple_of(touch->normal_force), velocity);
    double rubbing = mean_step(clock) * triple_dot(triple_of(touch->friction_force), velocity);
    touch->work += pressing + rubbing;
    tally[column(CONTACT_WORK)] += pressing;
    tally[column(FRICTION_WORK)] += rubbing;
    return clearance.gap;
}

// No point of a facet is further from the middle of a diagonal than that diagonal is long.
KERNEL bool is_beyond(const Job *job, const Facet *facet, Triple point, double distance)
{
    Triple first = facet_corner(job, facet, 0);
    Triple diagonal = triple_add(facet_corner(job, facet, facet_corners(job) / 2), -1, first);
    return triple_length(triple_add(triple_add(point, -1, first), -0.5, diagonal)) >
           triple_length(diagonal) + distance;
}

// Sets the touch's facet and weights to the nearest that is left.
KERNEL Clearance nearest_facet(const Job *job, const SurfaceNode *own, Touch *touch)
{
    Triple point = nodal_triple(job, job->position, own->node);
    Clearance clearance = no_clearance();
    double least = 0.5 * own->size;
    for (int k = touch->first_candidate; k < touch->end_candidate; k++) {
        const Facet *facet = &job->facets[job->candidates[k]];
        if (is_beyond(job, facet, point, least) ||
            element_record(job, facet->element)[column(STATUS)] >= ELEMENT_DELETED)
            continue;
        Foot foot = foot_on_facet(job, facet, point);
        if (!(triple_length(foot.away) < least))
            continue;
        least = triple_length(foot.away);
        clearance = foot_clearance(&foot, own->size);
        touch->facet = job->candidates[k];
        UNROLLED (corner, 4)
            touch->weight[corner] = foot.weight[corner];
    }
    return clearance;
}

// Returns the gap, and in `slip` what the node has slipped if it sticks.
KERNEL double touch_surface(const Job *job, const Clock *clock, const SurfaceNode *own,
                            Touch *touch, Triple *slip)
{
    Clearance clearance = nearest_facet(job, own, touch);
    if (clearance.gap > own->size)
        return clearance.gap;
    Motion motion = node_motion(job, clock, own->node);
    motion.mobility = triple_scale(1 + own->crowding, motion.mobility);
    for (int corner = 0; corner < facet_corners(job); corner++) {
        const SurfaceNode *other = &job->surface[job->facets[touch->facet].nodes[corner]];
        Motion theirs = node_motion(job, clock, other->node);
        double weight = touch->weight[corner];
        motion.last = triple_add(motion.last, -weight, theirs.last);
        motion.next = triple_add(motion.next, -weight, theirs.next);
        motion.mobility = triple_add(motion.mobility, weight * other->crowding, theirs.mobility);
    }
    Triple slipped = triple_add(triple_of(own->slip), clock->previous_dt, motion.last);
    if (resolve_touch(clock, job->interfaces[touch->interface].friction, own->size, clearance,
                      motion, slipped, touch))
        *slip = slipped;
    return clearance.gap;
}

// The first stage. It needs the other forces of every node, and writes only what is this node's.
KERNEL void touch_node(const Job *job, const Clock *clock, SurfaceNode *own, double *tally)
{
    const Triple zero = {{0, 0, 0}};
    Triple slip = zero;
    bool orphan = triple_length(nodal_triple(job, job->inverse_mass, own->node)) == 0;
    for (Touch *touch = job->touches + own->first_touch; touch < job->touches + own->end_touch;
         touch++) {
        touch->facet = -1;
        triple_store(touch->normal_force, zero);
        triple_store(touch->friction_force, zero);
        if (orphan)
            continue;
        double gap = job->interfaces[touch->interface].shape == SHAPE_SURFACE
                         ? touch_surface(job, clock, own, touch, &slip)
                         : touch_rigid(job, clock, own, touch, tally);
        tally[column(MAX_PENETRATION)] = fmax(tally[column(MAX_PENETRATION)], -gap / own->size);
        UNROLLED (i, 3)
            touch->impulse[i] +=
                mean_step(clock) * (touch->normal_force[i] + touch->friction_force[i]);
    }
    triple_store(own->slip, slip);
}

// Along an axis that is held, the force goes to the reaction. Returns the path that it works over.
KERNEL Triple take_contact_force(const Job *job, const Clock *clock, int node, Triple force)
{
    Triple path = {{0, 0, 0}};
    UNROLLED (i, 3) {
        size_t at = nodal_total(job, node) + (size_t)i;
        if (i == job_dimension(job))
            break;
        Member *holder = holder_of(job, node, i);
        if (holder) {
            holder->force[i] -= force.c[i];
            holder->impulse[i] -= force.c[i] * clock->previous_dt / 2;
            holder->work -= force.c[i] * clock->previous_dt / 2 * job->velocity[at];
        } else {
            job->force[at] -= force.c[i];
        }
        double next = job->velocity[at] - mean_step(clock) * job->force[at] * job->inverse_mass[at];
        path.c[i] = (clock->previous_dt * job->velocity[at] + clock->dt * next) / 2;
    }
    return path;
}

// The second stage. It needs the touches of every node, and adds them up in a fixed order.
KERNEL void push_surface_node(const Job *job, const Clock *clock, int index, double *tally)
{
    const SurfaceNode *own = &job->surface[index];
    Triple normal = {{0, 0, 0}};
    Triple friction = normal;
    for (int k = own->first_touch; k < own->end_touch; k++) {
        normal = triple_add(normal, 1, triple_of(job->touches[k].normal_force));
        friction = triple_add(friction, 1, triple_of(job->touches[k].friction_force));
    }
    for (int k = own->first_share; k < own->end_share; k++) {
        const Touch *touch = &job->touches[job->shares[k]];
        for (int corner = 0; touch->facet >= 0 && corner < facet_corners(job); corner++) {
            double weight =
                job->facets[touch->facet].nodes[corner] == index ? touch->weight[corner] : 0;
            normal = triple_add(normal, -weight, triple_of(touch->normal_force));
            friction = triple_add(friction, -weight, triple_of(touch->friction_force));
        }
    }
    if (triple_dot(normal, normal) == 0)
        return;
    Triple path = take_contact_force(job, clock, own->node, triple_add(normal, 1, friction));
    tally[column(CONTACT_WORK)] -= triple_dot(normal, path);
    tally[column(FRICTION_WORK)] -= triple_dot(friction, path);
}

// How far a surface node has come since the last search. The first looks after the rigid shapes.
KERNEL double surface_travel(const Job *job, const Clock *clock, int index)
{
    const SurfaceNode *own = &job->surface[index];
    double travel = triple_length(
        triple_add(nodal_triple(job, job->position, own->node), -1, triple_of(own->anchor)));
    for (int k = 0; index == 0 && k < job->interface_count; k++) {
        const Interface *interface = &job->interfaces[k];
        Triple moved = triple_add(shape_offset(job, interface, clock->time + clock->dt), -1,
                                  shape_offset(job, interface, clock->search_time));
        travel = fmax(travel, triple_length(moved));
    }
    return travel;
}
