// Conjugate gradients, with a diagonal preconditioner.
#include "statics.h"

// The solve ends when a quarter more iterations change the energy by less than this.
#define ENERGY_TOLERANCE 2e-3
enum { MAX_ITERATIONS = 100 * 1000 };

typedef struct {
    size_t size;
    double *weight; // about 1 / the diagonal; zero where the displacement is given
    double *load, *residual, *direction, *product;
} Iteration;

static void weigh_nodes(const Model *model, const Job *job, double *weight)
{
    for (int element = 0; element < job->element_count; element++) {
        if (model->ordering.mesh_element[element] < 0)
            continue;
        double stiffness = 1 / (element_record(job, element)[column(INVERSE_MASS)] *
                                square(model->stable_step[element]));
        for (int corner = 0; corner < corner_count(job); corner++) {
            int node = corner_node(job, element, corner);
            for (size_t k = nodal_total(job, node); k < nodal_total(job, node + 1); k++)
                weight[k] += stiffness;
        }
    }
    for (size_t k = 0; k < nodal_total(job, job->node_count); k++)
        weight[k] = job->inverse_mass[k] > 0 ? 1 / weight[k] : 0;
}

static void impose_motions(const Job *job, double *displacement, double *weight)
{
    for (const BoundaryNode *node = job->boundary_nodes;
         node < job->boundary_nodes + job->boundary_count; node++) {
        for (int m = node->first_entry; m >= 0; m = job->entries[m].next) {
            for (int axis = 0; axis < job_dimension(job); axis++) {
                size_t at = nodal_total(job, node->node) + (size_t)axis;
                if (job->entries[m].holds >> axis & 1) {
                    displacement[at] = job->conditions[job->entries[m].condition].value[axis];
                    weight[at] = 0;
                }
            }
        }
    }
}

static double inner(const double *a, const double *b, size_t size)
{
    double sum = 0;
    for (size_t k = 0; k < size; k++)
        sum += a[k] * b[k];
    return sum;
}

// Turns the direction toward the residual, and returns the residual's weighted square.
static double turn(const Iteration *it, double last_square)
{
    double sum = 0;
    for (size_t k = 0; k < it->size; k++)
        sum += it->weight[k] * square(it->residual[k]);
    double kept = last_square > 0 ? sum / last_square : 0;
    for (size_t k = 0; k < it->size; k++)
        it->direction[k] = it->weight[k] * it->residual[k] + kept * it->direction[k];
    return sum;
}

// Returns whether it settled. With nothing to hold the body, the energy falls without end.
static bool iterate(const Iteration *it, Statics *statics)
{
    double *u = statics->displacement;
    elastic_operator_apply(&statics->stiffness, u, it->product);
    for (size_t k = 0; k < it->size; k++)
        it->residual[k] = it->load[k] - it->product[k];
    double energy = inner(u, it->product, it->size) / 2 - inner(u, it->load, it->size);
    double first_square = turn(it, 0);
    double residual_square = first_square;
    double checked_energy = INFINITY;
    for (int count = 0, check = 0; count < MAX_ITERATIONS && residual_square < 1e16 * first_square;
         count++) {
        if (residual_square <= 1e-20 * first_square ||
            (count == check && checked_energy - energy < ENERGY_TOLERANCE * fabs(energy)))
            return true;
        if (count == check) {
            checked_energy = energy;
            check += 10 + count / 4;
        }
        elastic_operator_apply(&statics->stiffness, it->direction, it->product);
        double length = residual_square / inner(it->direction, it->product, it->size);
        if (!(length > 0 && length < 1e14))
            return false;
        for (size_t k = 0; k < it->size; k++) {
            u[k] += length * it->direction[k];
            it->residual[k] -= length * it->product[k];
        }
        energy -= length * residual_square / 2;
        residual_square = turn(it, residual_square);
    }
    return first_square == 0;
}

bool statics_solve(const Model *model, const Job *job, Statics *statics)
{
    *statics = (Statics){0};
    size_t size = nodal_total(job, job->node_count);
    double *u = statics->displacement = POOL_ARRAY(&statics->pool, 6 * size, double);
    if (!elastic_operator_open(&statics->stiffness, job) || !u)
        return false;
    const Iteration it = {size, u + size, u + 2 * size, u + 3 * size, u + 4 * size, u + 5 * size};
    weigh_nodes(model, job, it.weight);
    impose_motions(job, u, it.weight);
    statics->stiffness.stages->add_loads(job, it.load);
    statics->supported = iterate(&it, statics);

    elastic_operator_apply(&statics->stiffness, u, it.product);
    statics->work = inner(u, it.product, size);
    for (size_t k = 0; k < size; k++)
        statics->inertia += model->node_mass[k / node_stride(job)] * square(u[k]);
    return true;
}

void statics_free(Statics *statics)
{
    elastic_operator_close(&statics->stiffness);
    pool_free(&statics->pool);
}
