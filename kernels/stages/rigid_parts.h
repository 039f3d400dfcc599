// Keeps a meshed part rigid, by projecting its nodes' velocities on those of a rigid body.
//
// With q the body's velocity and angular velocity, a node at the arm r moves with B q = v + w x r.
// The projection minimises sum m |B q - velocity|^2, so that (sum m B'B) q = sum m B' velocity,
// which keeps momentum and angular momentum. An axis that is held counts as a very heavy one.
#pragma once

#include "../job/triple.h"
#include "work.h"

#define HELD_MASS 1e8

typedef struct {
    NodeMotion *motion;
    Triple arm, mass;
} RigidNode;

KERNEL RigidNode rigid_node(const Job *job, const RigidPart *part, int term)
{
    const double *mesh = job->finite ? job->position : job->reference;
    RigidNode node;
    node.motion = &job->motions[job->terms[term].point];
    node.arm =
        job->finite
            ? triple_add(triple_of(node.motion->position), -1,
                         triple_of(job->motions[job->terms[part->first_term].point].position))
            : nodal_triple(job, mesh, job->surface[job->terms[term].point].node);
    UNROLLED (i, 3)
        node.mass.c[i] = job->terms[term].weight * (node.motion->mobility[i] > 0 ? 1 : HELD_MASS);
    return node;
}

// A step is a straight line, so it needs dt/2 w x (w x r) more to end on the node's circle.
KERNEL Triple rigid_velocity(const Clock *clock, const RigidPart *part, Triple arm)
{
    Triple spin = triple_of(part->spin);
    Triple velocity =
        triple_add(triple_of(part->motion), 1, triple_cross(triple_of(part->motion + 3), arm));
    return triple_add(velocity, clock->dt / 2, triple_cross(spin, triple_cross(spin, arm)));
}

// A ring moves only along its axis.
KERNEL bool has_mode(const Job *job, int mode)
{
    return job->geometry == SOLID || mode == 1 ||
           (job->geometry != AXISYMMETRIC && (mode == 0 || mode == 5));
}

// A column of B.
KERNEL Triple mode_shape(int mode, Triple arm)
{
    Triple unit = {{(double)(mode % 3 == 0), (double)(mode % 3 == 1), (double)(mode % 3 == 2)}};
    return mode < 3 ? unit : triple_cross(unit, arm);
}

KERNEL Triple times_mass(const RigidNode *node, Triple velocity)
{
    UNROLLED (i, 3)
        velocity.c[i] *= node->mass.c[i];
    return velocity;
}

// Sums B' m (velocity) for a velocity that is the mode `mode`, or with -1 that which each node has
// beyond the part's. Unless the sum is `whole`, it is only of what other constraints can change.
CALLED void sum_momenta(const Job *job, const Clock *clock, const RigidPart *part, bool whole,
                        int mode, double total[6])
{
    Triple linear = triple_zero();
    Triple angular = linear;
    EACH_ITEM (term, part->first_term, whole ? part->end_term : part->end_shared) {
        const RigidNode node = rigid_node(job, part, term);
        Triple velocity = mode >= 0 ? mode_shape(mode, node.arm)
                                    : triple_add(triple_of(node.motion->velocity), -1,
                                                 rigid_velocity(clock, part, node.arm));
        UNROLLED (i, 3)
            if (!whole && node.motion->mobility[i] == 0)
                velocity.c[i] = 0;
        linear = triple_add(linear, 1, times_mass(&node, velocity));
        angular = triple_add(angular, 1, triple_cross(node.arm, times_mass(&node, velocity)));
    }
    UNROLLED (k, 6)
        total[k] = has_mode(job, k) ? worker_sum(k < 3 ? linear.c[k % 3] : angular.c[k % 3]) : 0;
}

// Cholesky's method, a row at a time.
KERNEL void factorise_masses(const Job *job, const Clock *clock, RigidPart *part)
{
    ROLLED
    for (int i = 0; i < 6; i++) {
        double row[6] = {0};
        if (has_mode(job, i))
            sum_momenta(job, clock, part, true, i, row);
        EACH_ITEM (first, 0, 1) {
            ROLLED
            for (int j = 0; j <= i; j++) {
                double rest = row[j];
                ROLLED
                for (int k = 0; k < j; k++)
                    rest -= part->factor[i][k] * part->factor[j][k];
                part->factor[i][j] = j < i              ? rest / part->factor[j][j]
                                     : has_mode(job, i) ? sqrt(rest)
                                                        : 1;
            }
        }
    }
}

// Adds to the part's motion what its nodes have beyond it.
CALLED void absorb_momenta(const Job *job, const Clock *clock, RigidPart *part, bool whole)
{
    double q[6];
    sum_momenta(job, clock, part, whole, -1, q);
    EACH_ITEM (first, 0, 1) {
        UNROLLED (i, 6) {
            UNROLLED (k, i)
                q[i] -= part->factor[i][k] * q[k];
            q[i] /= part->factor[i][i];
        }
        UNROLLED (back, 6) {
            int i = 5 - back;
            UNROLLED (k, back)
                q[i] -= part->factor[5 - k][i] * q[5 - k];
            q[i] /= part->factor[i][i];
            part->motion[i] += q[i];
        }
    }
    sync_lanes();
}

// Gives the nodes before `end` the part's motion. With `reacts`, those that are held take the
// impulse that would have moved them.
CALLED void impose_motion(const Job *job, const Clock *clock, const RigidPart *part, int end,
                          bool reacts)
{
    EACH_ITEM (term, part->first_term, end) {
        const RigidNode node = rigid_node(job, part, term);
        Triple change =
            triple_add(rigid_velocity(clock, part, node.arm), -1, triple_of(node.motion->velocity));
        UNROLLED (i, 3) {
            bool moves = node.motion->mobility[i] > 0;
            node.motion->impulse[i] += moves || reacts ? node.mass.c[i] * change.c[i] : 0;
            node.motion->velocity[i] += moves ? change.c[i] : 0;
        }
    }
    sync_lanes();
}

// The first projection finds the spin, and the second allows for it.
CALLED void open_rigid_part(const Job *job, const Clock *clock, RigidPart *part)
{
    EACH_ITEM (k, 0, 6)
        part->motion[k] = 0;
    EACH_ITEM (k, 0, 3)
        part->spin[k] = 0;
    sync_lanes();
    factorise_masses(job, clock, part);
    absorb_momenta(job, clock, part, true);
    EACH_ITEM (k, 0, job->finite ? 3 : 0)
        part->spin[k] = part->motion[3 + k];
    sync_lanes();
    absorb_momenta(job, clock, part, true);
    impose_motion(job, clock, part, part->end_shared, false);
}
