// Conjugate gradients, with a diagonal preconditioner.
#include "statics.h"

#include "../../kernels/job/turning.h"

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
                const Condition *condition = &job->conditions[job->entries[m].condition];
                if (job->entries[m].holds >> axis & 1) {
                    displacement[at] =
                        condition->value[axis] +
                        turned_node(job, condition, node->node, triple_of(condition->turn), false)
                            .c[axis];
                    weight[at] = 0;
                }
            }
        }
    }
}

// Sums are taken in a tile's width of parts, which the compiler can keep in vectors. A job's nodal
// vectors are whole tiles.
static double sum_of(const double parts[TILE])
{
    double sum = 0;
    UNROLLED (k, TILE)
        sum += parts[k];
    return sum;
}

static double inner(const double *a, const double *b, size_t size)
{
    double parts[TILE] = {0};
    for (const double *end = a + size; a < end; a += TILE, b += TILE)
        UNROLLED (k, TILE)
            parts[k] += a[k] * b[k];
    return sum_of(parts);
}

// to = keep to + factor from
static void combine(double *restrict to, double keep, double factor, const double *restrict from,
                    size_t size)
{
    for (const double *end = to + size; to < end; to += TILE, from += TILE)
        UNROLLED (k, TILE)
            to[k] = keep * to[k] + factor * from[k];
}

static void multiply(double *restrict to, const double *restrict a, const double *restrict b,
                     size_t size)
{
    for (const double *end = to + size; to < end; to += TILE, a += TILE, b += TILE)
        UNROLLED (k, TILE)
            to[k] = a[k] * b[k];
}

// Turns the direction toward the residual, and returns the residual's weighted square. It spoils
// the product.
static double turn(const Iteration *it, double last_square)
{
    double *weighted = it->product;
    multiply(weighted, it->weight, it->residual, it->size);
    double sum = inner(weighted, it->residual, it->size);
    combine(it->direction, last_square > 0 ? sum / last_square : 0, 1, weighted, it->size);
    return sum;
}

// Returns whether it settled. With nothing to hold the body, the energy falls without end.
static bool iterate(const Iteration *it, Statics *statics)
{
    double *u = statics->displacement;
    elastic_operator_apply(&statics->stiffness, u, it->product, NULL);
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
        elastic_operator_apply(&statics->stiffness, it->direction, it->product, NULL);
        double length = residual_square / inner(it->direction, it->product, it->size);
        if (!(length > 0 && length < 1e14))
            return false;
        combine(u, 1, length, it->direction, it->size);
        combine(it->residual, 1, -length, it->product, it->size);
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

    elastic_operator_apply(&statics->stiffness, u, it.product, statics->stiffness.mises);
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
