// The wire's mesh as fibres along y, each with the same rows from the back to the front.
#pragma once

#include "../../solver/simulation.h"

// Elements and nodes are the mesh's, a fibre at a time. A fibre of nodes has rows + 1.
typedef struct {
    Pool pool;
    const Simulation *simulation;
    int rows, fibre_count, node_fibre_count;
    int32_t *elements, *nodes;
    int ray_count;
    int *ray;          // the fibres along the x axis, from the middle outward
    double row_height; // on the undrawn wire
    int rows_passed;   // that a window has let go at the front
} Wire;

// Free the wire's pool whether or not this succeeds.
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

static inline double wire_depth(const Wire *wire, int row)
{
    return (wire->rows_passed + wire->rows - row - 0.5) * wire->row_height;
}

// These read the job's positions on the host.
double element_height(const Job *job, int element);
double element_radius(const Job *job, int element);
// The hindmost row whose middle has passed `y`; `rows` if none has.
int wire_row_at(const Wire *wire, const Job *job, double y);
