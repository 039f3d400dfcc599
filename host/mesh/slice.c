#include "slice.h"

#include <math.h>
#include <string.h>

#include "../base/linear.h"

enum { NEWTON_STEPS = 12 };

int face_crossings(const Mesh *mesh, int32_t face, Slice slice, EdgePoint crossings[4])
{
    int32_t nodes[4];
    int corners = mesh_face_nodes(mesh, face, nodes);
    int count = 0;
    for (int k = 0; k < (corners == 2 ? 1 : corners); k++) {
        int32_t next = nodes[(k + 1) % corners];
        double from = mesh->coordinates[nodes[k]][slice.axis] - slice.level;
        double to = mesh->coordinates[next][slice.axis] - slice.level;
        if ((from > 0) != (to > 0))
            crossings[count++] = to > 0 ? (EdgePoint){nodes[k], next, from / (from - to), true}
                                        : (EdgePoint){next, nodes[k], to / (to - from), false};
    }
    return count;
}

bool outermost_point(const Mesh *mesh, Slice slice, int across, double point[3])
{
    double furthest = -1;
    for (int32_t face = 0; face < SIDES * mesh->element_count; face++) {
        EdgePoint crossings[4];
        for (int k = face % SIDES < 2 * mesh->dimension
                         ? face_crossings(mesh, face, slice, crossings)
                         : 0;
             k-- > 0;) {
            const double *lower = mesh->coordinates[crossings[k].lower];
            const double *upper = mesh->coordinates[crossings[k].upper];
            double at[3];
            for (int i = 0; i < 3; i++)
                at[i] = lower[i] + crossings[k].share * (upper[i] - lower[i]);
            // Of two sides that are as far out, the positive one is taken.
            double distance = fabs(at[across]) * (at[across] < 0 ? 1 - 1e-6 : 1);
            if (distance > furthest) {
                furthest = distance;
                memcpy(point, at, sizeof at);
            }
        }
    }
    return furthest >= 0;
}

// At natural coordinates from 0 to 1. With `along` as an axis, it gives the slope along that.
static double shape_function(int dimension, int corner, const double place[3], int along)
{
    const bool high[3] = {corner % 4 == 1 || corner % 4 == 2, corner % 4 >= 2, corner >= 4};
    double value = 1;
    for (int i = 0; i < 3; i++)
        if (i < dimension)
            value *= i == along ? (high[i] ? 1 : -1) : high[i] ? place[i] : 1 - place[i];
    return value;
}

// Newton's method from the centre. It stops at the corner of a collapsed element, where it is
// singular and has arrived.
void corner_weights(const Mesh *mesh, int element, const double point[3], double weights[8])
{
    int n = mesh->dimension == 3 ? 3 : 2;
    double place[3] = {0.5, 0.5, 0.5};
    for (int step = 0; step < NEWTON_STEPS; step++) {
        double slopes[9] = {0};
        double miss[3] = {point[0], point[1], point[2]};
        for (int k = 0; k < n * mesh_corners(mesh); k++) {
            double x = mesh->coordinates[mesh_element(mesh, element)[k / n]][k % n];
            miss[k % n] -= x * shape_function(n, k / n, place, -1);
            for (int j = 0; j < n; j++)
                slopes[k % n * n + j] += x * shape_function(n, k / n, place, j);
        }
        if (!solve_linear(slopes, miss, n))
            break;
        for (int i = 0; i < n; i++)
            place[i] = fmin(fmax(place[i] + miss[i], -1), 2);
    }
    for (int corner = 0; corner < mesh_corners(mesh); corner++)
        weights[corner] = shape_function(n, corner, place, -1);
}
