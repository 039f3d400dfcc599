// The stages that solve contacts, ties and rigid parts together; see sweeps.h.
#pragma once

#include "constraint_heat.h"
#include "contact.h"

// How far the surfaces have come since the last search. The first node looks after the shapes.
KERNEL void watch_constraints(const Work *work)
{
    const Job *job = work->job;
    double travel = 0;
    EACH_SURFACE_NODE (k, work) {
        const SurfaceNode *own = &job->surface[k];
        Triple moved =
            triple_add(nodal_triple(job, job->position, own->node), -1, triple_of(own->anchor));
        travel = fmax(travel, triple_dot(moved, moved));
        ROLLED
        for (int index = 0; k == 0 && index < job->interface_count; index++) {
            const ShapeState *shape = &job->shapes[index];
            moved = triple_add(triple_add(triple_of(shape->offset), -1, triple_of(shape->anchor)),
                               work->clock->dt, triple_of(shape->velocity));
            travel = fmax(travel, triple_dot(moved, moved));
        }
    }
    if (job->interface_count > 0)
        work->maxima[MAXIMUM_TRAVEL] = real_max(R(sqrt(travel)), work->maxima[MAXIMUM_TRAVEL]);
}

KERNEL void predict_motions(const Work *work)
{
    const Job *job = work->job;
    EACH_SURFACE_NODE (k, work) {
        const Motion motion = node_motion(job, work->clock, job->surface[k].node);
        NodeMotion *own = &job->motions[k];
        triple_store(own->position, nodal_triple(job, job->position, job->surface[k].node));
        triple_store(own->last, motion.last);
        triple_store(own->velocity, motion.next);
        triple_store(own->mobility, motion.mobility);
        triple_store(own->impulse, triple_zero());
        own->touches = 0;
    }
}

// The forces start from zero after each scheduled sync, so that a checkpoint need not hold them.
KERNEL void locate_constraints(const Work *work)
{
    const Job *job = work->job;
    EACH_ITEM (k, work->first, work->end) {
        Constraint *own = &job->constraints[k];
        int touching = IDLE;
        if (own->kind == TIE) {
            locate_tie(job, work->clock, own);
            touching = TIED;
        } else if (own->kind != NO_CONSTRAINT && locate_pair(job, work->clock, own, work->sums)) {
            touching = own->interface + 1;
        }
        job->touching[k] = touching;
        bool cold = work->clock->step % SYNC_STEPS == 1;
        const MeanPressure none = {0};
        if (touching <= 0 || cold)
            own->mean = none;
        else if (job->interfaces[own->interface].friction > 0)
            update_mean_pressure(own, triple_length(last_velocity(job, own)), work->clock->dt);
        if (touching == IDLE || cold) {
            own->pressure = 0;
            triple_store(own->friction, triple_zero());
        }
    }
}

KERNEL void solve_constraints(const Work *work)
{
    if (work->first >= work->end)
        return;
    solve_together(work->job, work->clock, work->sums);
    if (work->job->heats_surfaces)
        heat_constraints(work->job, work->clock);
}

KERNEL void apply_constraints(const Work *work)
{
    const Job *job = work->job;
    EACH_SURFACE_NODE (k, work) {
        Triple force = triple_scale(1 / mean_step(work->clock), triple_of(job->motions[k].impulse));
        if (triple_dot(force, force) > 0)
            work->sums[column(CONTACT_WORK)] -= triple_dot(
                force, take_contact_force(job, work->clock, job->surface[k].node, force));
    }
}
