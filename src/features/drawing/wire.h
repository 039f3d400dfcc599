// The wire's mesh as fibres along y, each with the same rows from the back to the front.
#pragma once

#include "../../../kernels/job/triple.h"
#include "../../solver/simulation.h"

// Elements and nodes are the mesh's, a fibre at a time. A fibre of nodes has rows + 1.
typedef struct {
    Pool pool;
    const Simulation *simulation;
    int rows, fibre_count, node_fibre_count;
    int32_t *elements, *nodes;
    double *shares,
        *radii;     // of each fibre: its share of the section's area, and its radius as meshed
    int skin_nodes; // the fibre of nodes at the outer end of the ray
    int ray_count;
    int *ray;          // the fibres along the x axis, from the middle outward
    double row_height; // as meshed
    int rows_passed;   // that a window has let go at the front
} Wire;

// Zero-initialise the wire, and free its pool whether or not this succeeds. It may be mapped again.
bool wire_map(const Simulation *simulation, Wire *wire, Error *error);

static inline int wire_mesh_element(const Wire *wire, int fibre, int row)
{
    return wire->elements[(size_t)fibre * (size_t)wire->rows + (size_t)row];
}

// The job's element.
static inline int wire_element(const Wire *wire, int fibre, int row)
{
    return wire->simulation->model->ordering.job_element[wire_mesh_element(wire, fibre, row)];
}

static inline int wire_mesh_node(const Wire *wire, int fibre, int row)
{
    return wire->nodes[(size_t)fibre * (size_t)(wire->rows + 1) + (size_t)row];
}

// The job's node.
static inline int wire_node(const Wire *wire, int fibre, int row)
{
    return wire->simulation->model->ordering.job_node[wire_mesh_node(wire, fibre, row)];
}

// The job's material.
static inline const Material *wire_kernel(const Wire *wire)
{
    return element_material(&wire->simulation->job, wire_element(wire, 0, 0));
}

static inline double wire_depth(const Wire *wire, int row)
{
    return (wire->rows_passed + wire->rows - row - 0.5) * wire->row_height;
}

// These read the job's positions on the host.
Triple element_centre_now(const Job *job, int element);
double element_radius(const Job *job, int element);
// The hindmost row whose middle has passed `y`; `rows` if none has.
int wire_row_at(const Wire *wire, const Job *job, double y);

// Gives the rows before `end` an even temperature. Only the evening out strains them, since a
// sudden change of the mean would make the wire ring.
void set_wire_rise(const Wire *wire, int end, double rise);
