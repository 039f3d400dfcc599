// Levenberg and Marquardt's method in the unit cube. The points of a Jacobian are evaluated as one
// batch, and the path depends neither on the threads nor on the hardware.
#pragma once

#include "../../case/case.h"

typedef struct {
    void *context;
    int count, size; // of the parameters, and of the residuals
    double probe;    // the step of a finite difference
    double tolerance;
    // Gives the residuals of each of the points, in turn. Those of a point that fails are NAN.
    bool (*evaluate)(void *context, const double *points, int count, double *residuals,
                     Error *error);
    // The objective; and unless NULL, the weights of a sum of squares that has its slope there.
    double (*objective)(void *context, const double *residuals, double *weights);
    // Is told of each point that the search moves to, and may then change the residuals; or NULL.
    bool (*arrive)(void *context, const double *point, Error *error);
} LeastSquares;

typedef struct {
    double point[MAX_PARAMETERS], objective;
    bool settled; // or else it ran out of trials
    // At that point. The Jacobian has a row of `size` for each parameter.
    double *residuals, *jacobian;
} Minimum;

// Goes downhill from the minimum's point, in at most `budget` trials. It gives up on reaching
// `known`, a minimum that has been found before, unless that is NULL. Free the minimum either way.
bool descend(const LeastSquares *problem, int budget, const Minimum *known, Minimum *minimum,
             Error *error);
void minimum_free(Minimum *minimum);

// The covariance of the parameters, by rows. Each residual has a weight, which is the inverse of
// its variance. A parameter that nothing determines has a variance far above 1.
bool find_covariance(const LeastSquares *problem, const Minimum *minimum, const double *weights,
                     double *covariance);
