// The small-strain elastic stiffness of the undeformed mesh, for the host's static estimates.
#pragma once

#include "../job/record.h"
#include "../materials/update.h"
#include "hourglass.h"
#include "piece.h"

// Adds the elements' internal force under `displacement` to the job's force slots, and
// returns their stress.
KERNEL Sym apply_stiffness(const Job *job, const Material *material, const double *displacement,
                           int first)
{
    size_t corners = tiled(first, CORNERS);
    int geometry = kernel_geometry(job, material);
    Modes x = gather_modes(job->reference, job->connectivity + corners);
    Modes u = gather_modes(displacement, job->connectivity + corners);
    Shape shape = shape_of(job, geometry, first, &x, splat(job->thickness));
    real volume = where(bears_load(element_record(job, first)), shape.volume);
    Matrix gradient = mean_gradient(&shape, geometry, &u);
    Sym strain = symmetric_part(gradient);
    if (job->geometry == PLANE_STRESS)
        strain.c[ZZ] = R(-thinning_ratio(&material->solid)) * trace(strain);
    Sym stress = undamaged_stress(&material->solid, strain);

    Hourglass motion;
    UNROLLED (h, HOURGLASS_MODES)
        motion.mode[h] = hourglass_motion(&x, &u, gradient, h);
    const Hourglass dotted = dotted_with_edges(&x, &motion);
    const Hourglass forces =
        bending_forces(&material->hourglass, edge_weights(&x, volume > 0), &dotted);
    Sym spring =
        sym_scale(R(material->hourglass.spring) * volume, gradient_metric(&shape, geometry));
    Hourglass resistance;
    UNROLLED (h, HOURGLASS_MODES)
        resistance.mode[h] = job->legacy ? sym_apply(spring, motion.mode[h])
                                         : vector_scale(volume, along_edges(&x, forces.mode[h]));
    Modes force = modal_forces(&shape, geometry, &x, sym_scale(volume, stress), &resistance);
    scatter_modes(job->force, job->slots + corners, &force);
    return stress;
}
