// Newton's method inside a bracket, for a residual that is positive at x = 0 and falls through
// its root. A lane that has converged keeps its x, so its neighbours cannot change its result.
#pragma once

#include "../real.h"

#define ROOT_ITERATIONS 200
#define ROOT_TOLERANCE (sizeof(scalar) == sizeof(double) ? 1e-8 : 2e-6)
#define ROOT_RESOLUTION (sizeof(scalar) == sizeof(double) ? 1e-15 : 5e-7)

typedef struct {
    real x, low, high;
    mask open;
    int iteration;
} Root;

KERNEL Root root_from_zero(mask open, real high)
{
    Root root = {splat(0), splat(0), high, open, 0};
    return root;
}

// Takes the residual and its slope at x. Returns whether to go on, from a new x. Lanes that are
// still open when it returns false have not converged.
KERNEL bool root_seek(Root *root, real residual, real slope, real tolerance)
{
    root->low = choose(residual > 0, root->x, root->low);
    root->high = choose(residual < 0, root->x, root->high);
    root->open &= other_lanes((real_abs(residual) <= tolerance) |
                              (root->high - root->low <= R(ROOT_RESOLUTION) * root->high));
    if (!any_lane(root->open) || ++root->iteration > ROOT_ITERATIONS)
        return false;
    real newton = root->x - residual / slope;
    // Newton's steps creep down an exponential, so after a few every other step is a cut.
    bool cuts = root->iteration > 6 && root->iteration % 2 == 1;
    mask trusted = cuts ? no_lanes() : (newton > root->low) & (newton < root->high);
    real cut = real_min(R(0.5) * (root->low + root->high), 8 * root->low + R(1e-3));
    root->x = choose(root->open, choose(trusted, newton, cut), root->x);
    ASSERT(!any_lane(root->open & ((root->x < root->low) | (root->x > root->high))));
    return true;
}
