// Solves a phi - div(c grad phi) = b on the nodes by Jacobi sweeps with Chebyshev weights,
// starting from the last solution. Dead elements are left out, so their faces pass no flux.
//
// An element's Laplacian is kept as a conductance between each pair of its corners. The terms
// a and b are lumped, so the residual over a bounds the error in phi.
#pragma once

#include "elements/one_point.h"
#include "record.h"

enum { LINKS = CORNERS * (CORNERS - 1) / 2 };

KERNEL int link_index(int high, int low)
{
    return high * (high - 1) / 2 + low;
}

// The mean gradient of each corner's shape function.
KERNEL void corner_gradients(const Shape *shape, Vector gradient[CORNERS])
{
    UNROLLED (i, DIM) {
        real value[CORNERS];
        UNROLLED (k, CORNERS)
            value[k] =
                k <= GRADIENT_MODES ? shape->gradient[k % (GRADIENT_MODES + 1)].c[i] : splat(0);
        modes_to_corners(value);
        UNROLLED (corner, CORNERS)
            gradient[corner].c[i] = value[corner];
    }
}

// The hourglass modes are given the energy that integration at the corners would. A box of any
// proportions then has the classic five- or seven-point stencil, which cannot overshoot.
KERNEL void unit_conductances(const Modes *x, const Shape *shape, real link[LINKS])
{
    Vector gradient[CORNERS];
    corner_gradients(shape, gradient);
    UNROLLED (i, CORNERS)
        UNROLLED (j, CORNERS)
            if (j < i)
                link[link_index(i, j)] = -dot(gradient[i], gradient[j]);
    UNROLLED (h, HOURGLASS_MODES) {
        int k = hourglass_mode(h);
        real stiffness = splat(0);
        UNROLLED (axis, DIM)
            if (k >> axis & 1)
                stiffness += dot(shape->gradient[1 << axis], shape->gradient[1 << axis]);
        real gamma[CORNERS];
        UNROLLED (i, CORNERS)
            gamma[i] = R(mode_sign(k, i)) - dot(x->mode[k], gradient[i]);
        UNROLLED (i, CORNERS)
            UNROLLED (j, CORNERS)
                if (j < i)
                    link[link_index(i, j)] -= stiffness * gamma[i] * gamma[j];
    }
}

typedef struct {
    real reaction, conductivity, source; // a, c and b
} Coefficients;

KERNEL Coefficients diffusion_coefficients(const Material *material, const double *record)
{
    Coefficients nonlocal = {splat(1), splat(material->nonlocal_length * material->nonlocal_length),
                             load(record + column(DAMAGE))};
    return nonlocal;
}

// Builds the elements' part of the problem from the mesh and the state as they are now.
KERNEL void prepare_elements(const Job *job, const Material *material, int first)
{
    const double *record = job->records + tiled(first, RECORD_WIDTH);
    const int32_t *slots = job->slots + tiled(first, CORNERS);
    bool current = job->finite && material->configuration == ON_CURRENT_MESH;
    Modes x = gather_modes(current ? job->position : job->reference,
                           job->connectivity + tiled(first, CORNERS));
    Shape shape = element_shape(&x, job->geometry, splat(job->thickness));
    Coefficients terms = diffusion_coefficients(material, record);
    mask active = bears_load(record);

    real link[LINKS];
    real share[CORNERS];
    unit_conductances(&x, &shape, link);
    corner_shares(&x, job->geometry, share);
    UNROLLED (l, LINKS) {
        link[l] = where(active, terms.conductivity * shape.volume * link[l]);
        store(job->conductance + tiled(first, LINKS) + column(l), link[l]);
    }
    UNROLLED (i, CORNERS) {
        // A corner that folds in on itself still keeps a share, so that a stays positive.
        real volume = where(active, shape.volume * real_max(share[i], splat(0.1 / CORNERS)));
        real diagonal = terms.reaction * volume;
        UNROLLED (j, CORNERS)
            if (j != i)
                diagonal += real_abs(link[i > j ? link_index(i, j) : link_index(j, i)]);
        scatter(job->reaction, slots + column(i), terms.reaction * volume);
        scatter(job->source, slots + column(i), terms.source * volume);
        scatter(job->diagonal, slots + column(i), diagonal);
    }
}

// Follows the assembly of reaction, source and diagonal.
KERNEL void prepare_nodes(const Job *job, int first, real peaks[PEAKS])
{
    real reaction = load(job->reaction + first);
    real stiffness = where(reaction > 0, load(job->diagonal + first) / reaction);
    peaks[PEAK_STIFFNESS] = real_max(peaks[PEAK_STIFFNESS], stiffness);
    store_wide(job->last_field + first, load_wide(job->field + first));
}

KERNEL void conduct_elements(const Job *job, int first)
{
    const double *conductance = job->conductance + tiled(first, LINKS);
    size_t corners = tiled(first, CORNERS);
    real value[CORNERS];
    real outflow[CORNERS];
    UNROLLED (i, CORNERS) {
        value[i] = gather(job->field, job->connectivity + corners + column(i));
        outflow[i] = splat(-0.0);
    }
    UNROLLED (i, CORNERS) {
        UNROLLED (j, CORNERS) {
            if (j < i) {
                real flow = load(conductance + column(link_index(i, j))) * (value[i] - value[j]);
                outflow[i] += flow;
                outflow[j] -= flow;
            }
        }
    }
    UNROLLED (i, CORNERS)
        scatter(job->outflow, job->slots + corners + column(i), outflow[i]);
}

// Follows the assembly of outflow, and clears it.
KERNEL void relax_nodes(const Job *job, const Clock *clock, int first, real peaks[PEAKS])
{
    real value = load(job->field + first);
    real last = load(job->last_field + first);
    real reaction = load(job->reaction + first);
    mask present = reaction > 0;
    real residual = load(job->source + first) - reaction * value - load(job->outflow + first);
    real jacobi =
        value + R(2 / (2 + clock->lowest_eigenvalue)) * residual / load(job->diagonal + first);
    store(job->field + first,
          choose(present, last + R(clock->chebyshev_weight) * (jacobi - last), value));
    store(job->last_field + first, value);
    store(job->outflow + first, splat(0));

    // A residual that is not a number must not pass for a small one.
    real error = where(present, real_abs(residual) / reaction);
    peaks[PEAK_RESIDUAL] = real_max(peaks[PEAK_RESIDUAL], choose(error < 1, error, splat(1)));
}

// Hands the solution to the material points.
KERNEL void publish_elements(const Job *job, int first)
{
    double *record = job->records + tiled(first, RECORD_WIDTH);
    const int32_t *nodes = job->connectivity + tiled(first, CORNERS);
    real sum = splat(0);
    UNROLLED (i, CORNERS)
        sum += gather(job->field, nodes + column(i));
    real mean = real_clamp(R(1.0 / CORNERS) * sum, splat(0), splat(1));
    double *stored = record + column(NONLOCAL_DAMAGE);
    store(stored, choose(bears_load(record), mean, load(stored)));
}
