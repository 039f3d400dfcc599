#include "least_squares.h"

#include <stdlib.h>
#include <string.h>

#include "../../../host/base/linear.h"

// The longest step at first, and the reweightings with which the linear problem is solved.
#define FIRST_RADIUS 0.4
enum { REWEIGHTINGS = 30 };
// A step that promises less than this share of the objective is not worth its trials.
#define LEAST_GAIN 0.003
// Two descents that come so near to each other end in the same place.
#define SAME_VALLEY 0.1

typedef struct {
    const LeastSquares *problem;
    Minimum *at;
    double *points, *residuals; // of a batch
    double *linear, *weights;   // the residuals that the Jacobian predicts, and their weights
    double *normal, *matrix;
    double radius;
    int trials;
} Descent;

static double *row_of(double *rows, int row, int width)
{
    return rows + (size_t)row * (size_t)width;
}

static double objective_of(const LeastSquares *problem, const double *residuals)
{
    double objective = problem->objective(problem->context, residuals, NULL);
    return isnan(objective) ? INFINITY : objective;
}

// J^T W J
static void normal_matrix(const LeastSquares *problem, double *jacobian, const double *weights,
                          double *normal)
{
    int n = problem->count;
    for (int k = 0; k < n * n; k++) {
        const double *first = row_of(jacobian, k / n, problem->size);
        const double *second = row_of(jacobian, k % n, problem->size);
        normal[k] = 0;
        for (int i = 0; i < problem->size; i++)
            normal[k] += first[i] * weights[i] * second[i];
    }
}

// Each parameter is moved toward the middle of its range. One whose trial fails stays where it is
// in the next step.
static bool find_jacobian(Descent *descent, Error *error)
{
    const LeastSquares *problem = descent->problem;
    Minimum *at = descent->at;
    int n = problem->count;
    for (int row = 0; row <= n; row++)
        memcpy(row_of(descent->points, row, n), at->point, sizeof(double) * (size_t)n);
    for (int k = 0; k < n; k++)
        row_of(descent->points, k + 1, n)[k] += copysign(problem->probe, 0.5 - at->point[k]);
    if ((problem->arrive && !problem->arrive(problem->context, at->point, error)) ||
        !problem->evaluate(problem->context, descent->points, n + 1, descent->residuals, error))
        return false;
    descent->trials += n;
    memcpy(at->residuals, descent->residuals, sizeof(double) * (size_t)problem->size);
    at->objective = objective_of(problem, at->residuals);
    for (int k = 0; k < n; k++) {
        const double *moved = row_of(descent->residuals, k + 1, problem->size);
        bool sound = isfinite(objective_of(problem, moved));
        for (int i = 0; i < problem->size; i++)
            row_of(at->jacobian, k, problem->size)[i] =
                sound ? (moved[i] - at->residuals[i]) / copysign(problem->probe, 0.5 - at->point[k])
                      : 0;
    }
    return true;
}

// Solves (J^T W J + damping I) step = -J^T W r. A parameter that would leave the cube is held on
// its face, and the others are solved for again. Returns the length of the step.
static double damped_step(const Descent *descent, const double *gradient, double damping,
                          double *step)
{
    int n = descent->problem->count;
    double held[MAX_PARAMETERS];
    for (int k = 0; k < MAX_PARAMETERS; k++)
        held[k] = NAN;
    double length = 0;
    for (int worst = 0; worst >= 0;) {
        for (int k = 0; k < n * n; k++)
            descent->matrix[k] = isnan(held[k / n])
                                     ? descent->normal[k] + (k / n == k % n ? damping : 0)
                                     : k / n == k % n;
        for (int k = 0; k < n; k++)
            step[k] = isnan(held[k]) ? -gradient[k] : held[k];
        if (!solve_linear(descent->matrix, step, n))
            memset(step, 0, sizeof(double) * (size_t)n);
        double most = 1e-12;
        worst = -1;
        length = 0;
        for (int k = 0; k < n; k++) {
            double beyond = fabs(descent->at->point[k] + step[k] - 0.5) - 0.5;
            worst = isnan(held[k]) && beyond > most ? k : worst;
            most = worst == k ? beyond : most;
            length = hypot(length, step[k]);
        }
        if (worst >= 0)
            held[worst] = (step[worst] > 0) - descent->at->point[worst];
    }
    return length;
}

// Minimises the objective of the linear model, within the radius, by reweighted least squares.
// Returns the objective that it predicts.
static double plan_step(const Descent *descent, double radius, double *point)
{
    const LeastSquares *problem = descent->problem;
    const Minimum *at = descent->at;
    int n = problem->count;
    double step[MAX_PARAMETERS] = {0};
    double gradient[MAX_PARAMETERS] = {0};
    memcpy(descent->linear, at->residuals, sizeof(double) * (size_t)problem->size);
    for (int round = 0; round < REWEIGHTINGS; round++) {
        problem->objective(problem->context, descent->linear, descent->weights);
        normal_matrix(problem, at->jacobian, descent->weights, descent->normal);
        double damping = 1e-300;
        for (int k = 0; k < n; k++) {
            gradient[k] = 0;
            for (int i = 0; i < problem->size; i++)
                gradient[k] += row_of(at->jacobian, k, problem->size)[i] * descent->weights[i] *
                               at->residuals[i];
            damping = fmax(damping, 1e-7 * descent->normal[k * n + k]);
        }
        while (damped_step(descent, gradient, damping, step) > radius)
            damping *= 1.5;
        for (int i = 0; i < problem->size; i++) {
            descent->linear[i] = at->residuals[i];
            for (int k = 0; k < n; k++)
                descent->linear[i] += row_of(at->jacobian, k, problem->size)[i] * step[k];
        }
    }
    for (int k = 0; k < n; k++)
        point[k] = fmin(fmax(at->point[k] + step[k], 0), 1);
    return objective_of(problem, descent->linear);
}

static double distance(const double *a, const double *b, int count)
{
    double length = 0;
    for (int k = 0; k < count; k++)
        length = hypot(length, a[k] - b[k]);
    return length;
}

// Tries ever shorter steps until one gains. The minimum is settled if none is worth trying.
static bool take_step(Descent *descent, Error *error)
{
    const LeastSquares *problem = descent->problem;
    Minimum *at = descent->at;
    for (;;) {
        double promised = at->objective - plan_step(descent, descent->radius, descent->points);
        double length = distance(descent->points, at->point, problem->count);
        at->settled = length < problem->tolerance || !(promised > LEAST_GAIN * at->objective);
        if (at->settled)
            return true;
        if (!problem->evaluate(problem->context, descent->points, 1, descent->residuals, error))
            return false;
        descent->trials++;
        double gain = at->objective - objective_of(problem, descent->residuals);
        descent->radius = gain > 0.6 * promised   ? fmax(descent->radius, 2 * length)
                          : gain > 0.2 * promised ? length
                                                  : length / 3;
        if (gain > 0) {
            memcpy(at->point, descent->points, sizeof(double) * (size_t)problem->count);
            at->objective -= gain;
            return true;
        }
    }
}

bool descend(const LeastSquares *problem, int budget, const Minimum *known, Minimum *minimum,
             Error *error)
{
    Pool pool = {0};
    size_t n = (size_t)problem->count;
    size_t size = (size_t)problem->size;
    Descent descent = {problem,
                       minimum,
                       POOL_ARRAY(&pool, (n + 1) * n + 1, double),
                       POOL_ARRAY(&pool, (n + 1) * size, double),
                       POOL_ARRAY(&pool, size, double),
                       POOL_ARRAY(&pool, size, double),
                       POOL_ARRAY(&pool, n * n + 1, double),
                       POOL_ARRAY(&pool, n * n + 1, double),
                       FIRST_RADIUS};
    minimum_free(minimum);
    minimum->residuals = calloc(size, sizeof(double));
    minimum->jacobian = calloc(n * size + 1, sizeof(double));
    minimum->settled = false;
    bool ok = (descent.points && descent.residuals && descent.linear && descent.weights &&
               descent.normal && descent.matrix && minimum->residuals && minimum->jacobian) ||
              fail_memory(error);
    while (ok && !minimum->settled) {
        if (known && minimum->objective > known->objective &&
            distance(minimum->point, known->point, problem->count) < SAME_VALLEY)
            break;
        ok = find_jacobian(&descent, error);
        if (!ok || descent.trials > budget || !isfinite(minimum->objective))
            break;
        ok = take_step(&descent, error);
    }
    pool_free(&pool);
    return ok;
}

void minimum_free(Minimum *minimum)
{
    free(minimum->residuals);
    free(minimum->jacobian);
    minimum->residuals = minimum->jacobian = NULL;
}

// The inverse of J^T W J, with a little added that keeps it from being singular.
bool find_covariance(const LeastSquares *problem, const Minimum *minimum, const double *weights,
                     double *covariance)
{
    int n = problem->count;
    double *matrix = calloc((size_t)n * (size_t)n + 1, sizeof *matrix);
    for (int column = 0; matrix && column < n; column++) {
        normal_matrix(problem, minimum->jacobian, weights, matrix);
        for (int k = 0; k < n; k++) {
            matrix[k * n + k] += 1e-4 + 1e-12 * matrix[k * n + k];
            row_of(covariance, column, n)[k] = k == column;
        }
        solve_linear(matrix, row_of(covariance, column, n), n);
    }
    free(matrix);
    return matrix != NULL;
}
