// Solves a phi - div(c grad phi) = b on the nodes by Jacobi sweeps with Chebyshev weights,
// starting from the last solution. Dead elements are left out, so their faces pass no flux.
//
// An element's Laplacian is kept as a conductance between each pair of its corners. The terms
// a and b are lumped, so the residual over a bounds the error in phi. A crack is projected, at
// each sweep, between its last solution and 1.
#pragma once

#include "../job/clock.h"
#include "../job/record.h"
#include "piece.h"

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

// Notes in the record the source that is being solved for.
KERNEL Coefficients take_coefficients(const Material *material, double *record)
{
    if (material->has_phase_field) {
        Point point = load_point(record, material, LAW_ELASTIC);
        real drive = crack_drive(&material->phase_field, &point);
        store(record + column(SOLVED_SOURCE), drive);
        return crack_coefficients(&material->phase_field, drive);
    }
    Coefficients nonlocal = {splat(1), splat(material->nonlocal_length * material->nonlocal_length),
                             load(record + column(DAMAGE)), splat(1)};
    store(record + column(SOLVED_SOURCE), nonlocal.source);
    return nonlocal;
}

// Builds the elements' part of the problem from the mesh and the state as they are now.
KERNEL void prepare_elements(const Job *job, const Material *material, int first)
{
    double *record = job->records + tiled(first, RECORD_WIDTH);
    const int32_t *slots = job->slots + tiled(first, CORNERS);
    bool current = job->finite && material->configuration == ON_CURRENT_MESH;
    Modes x = gather_modes(current ? job->position : job->reference,
                           job->connectivity + tiled(first, CORNERS));
    Shape shape = shape_of(job, kernel_geometry(job, material), first, &x,
                           current ? current_thickness(job, record) : splat(job->thickness));
    Coefficients terms = take_coefficients(material, record);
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
        real diagonal = terms.capacity * volume;
        UNROLLED (j, CORNERS)
            if (j != i)
                diagonal += real_abs(link[i > j ? link_index(i, j) : link_index(j, i)]);
        scatter(job->reaction, slots + column(i), terms.reaction * volume);
        scatter(job->source, slots + column(i), terms.source * volume);
        scatter(job->capacity, slots + column(i), terms.capacity * volume);
        scatter(job->diagonal, slots + column(i), diagonal);
    }
}

// Follows the assembly of reaction, source, capacity and diagonal.
KERNEL void prepare_nodes(const Job *job, int first, real maxima[MAXIMA])
{
    real capacity = load(job->capacity + first);
    real stiffness = where(capacity > 0, load(job->diagonal + first) / capacity);
    maxima[MAXIMUM_STIFFNESS] = real_max(maxima[MAXIMUM_STIFFNESS], stiffness);
    store_wide(job->last_field + first, load_wide(job->field + first));
    store_wide(job->least_field + first, load_wide(job->field + first));
    // Sweeps multiply by these.
    store(job->capacity + first, where(capacity > 0, 1 / capacity));
    store(job->diagonal + first, where(capacity > 0, 1 / load(job->diagonal + first)));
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
KERNEL void relax_nodes(const Job *job, const Clock *clock, int first, real maxima[MAXIMA])
{
    real value = load(job->field + first);
    real last = load(job->last_field + first);
    real residual = load(job->source + first) - load(job->reaction + first) * value -
                    load(job->outflow + first);
    real jacobi =
        value + R(2 / (2 + clock->lowest_eigenvalue)) * residual * load(job->diagonal + first);
    real next = last + R(clock->chebyshev_weight) * (jacobi - last);
    real error = residual * load(job->capacity + first);
    if (job->irreversible) {
        real least = load(job->least_field + first);
        next = real_min(splat(1), real_max(least, next));
        error = real_min(1 - value, real_max(least - value, error));
    }
    store(job->field + first, next);
    store(job->last_field + first, value);
    store(job->outflow + first, splat(0));

    error = job->field_scale < 1 ? real_abs(error) / field_scale_at(job, value) : real_abs(error);
    // A residual that is not a number must not pass for a small one.
    maxima[MAXIMUM_RESIDUAL] =
        real_max(maxima[MAXIMUM_RESIDUAL], choose(error < 1, error, splat(1)));
}

// Hands the solution to the material points.
KERNEL void publish_elements(const Job *job, int first)
{
    double *record = job->records + tiled(first, RECORD_WIDTH);
    const int32_t *nodes = job->connectivity + tiled(first, CORNERS);
    real sum = splat(0);
    UNROLLED (i, CORNERS)
        sum += gather(job->field, nodes + column(i));
    real mean = real_clamp(R(1.0 / CORNERS) * sum, splat(0),
                           splat(job->irreversible ? 1 : 1 - RESIDUAL_INTEGRITY));
    double *stored = record + column(NONLOCAL_DAMAGE);
    store(stored, choose(bears_load(record), mean, load(stored)));
}
