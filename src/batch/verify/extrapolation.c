// Richardson's extrapolation, with margins in the manner of Roache's grid convergence index.
//
// If the error is C h^p, each change from one mesh to the next is q = ratio^-p times the last. What
// is left after the change d is then the geometric series d (q + q^2 + ...) = d q / (1 - q).
#include "extrapolation.h"

#include <math.h>

// Linear elements are of second order at best. Below the lowest order, the series is too slow to
// sum.
#define HIGHEST_ORDER 2.0
#define LOWEST_ORDER 0.5
// Two meshes show no order, so the correction takes this one, and the uncertainty the first.
#define ASSUMED_ORDER 1.5
// A fracture moves by about this share with any change of the mesh, so less than that is no trend.
#define SCATTER 0.02
// Values that go up and down have settled if they keep within this share.
#define WIDEST_SCATTER 0.06

static double rest_of_series(double change, double q)
{
    return change * q / (1 - q);
}

static Estimate from_two_meshes(const double *values, double ratio)
{
    double change = values[1] - values[0];
    return (Estimate){change + rest_of_series(change, pow(ratio, -ASSUMED_ORDER)),
                      fabs(rest_of_series(change, 1 / ratio)),
                      fabs(change) <= SCATTER * fabs(values[1])};
}

Estimate estimate_for_mesh(const double *values, int count, double ratio)
{
    if (count == 2)
        return from_two_meshes(values, ratio);
    double first = values[1] - values[0];
    double second = values[2] - values[1];
    double scale = fabs(values[2]);
    if (first * second <= 0) {
        double range = fmax(fabs(first), fabs(second));
        return (Estimate){first + second, range, range <= WIDEST_SCATTER * scale};
    }
    if (second / first > pow(ratio, -LOWEST_ORDER))
        return (Estimate){first + second, 2 * fabs(first + second),
                          fabs(first + second) <= SCATTER * scale};
    // A second change that is small by chance must not make the margin small.
    double rest = rest_of_series(second, fmax(second / first, pow(ratio, -HIGHEST_ORDER)));
    return (Estimate){first + second + rest, fmax(fabs(rest), fabs(first)) / 2, true};
}

// Inertia delays a neck by about the speed, and raises a force by its square. The correction takes
// the first order, which is the larger.
Estimate estimate_for_rate(double value, double slow_value, double slowdown)
{
    double change = slow_value - value;
    double rest = rest_of_series(change, 1 / slowdown);
    return (Estimate){change + rest, fabs(rest), true};
}
