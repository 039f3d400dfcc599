#include "geometry.h"

#include <math.h>

static const int SIGNS[8][3] = {{-1, -1, -1}, {1, -1, -1}, {1, 1, -1}, {-1, 1, -1},
                                {-1, -1, 1},  {1, -1, 1},  {1, 1, 1},  {-1, 1, 1}};

static double distance(const double a[3], const double b[3])
{
    return sqrt((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) +
                (a[2] - b[2]) * (a[2] - b[2]));
}

// Six times the signed volume of the tetrahedron o, a, b, c.
static double triple(const double *o, const double *a, const double *b, const double *c)
{
    double sum = 0;
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3;
        int k = (i + 2) % 3;
        sum += (a[i] - o[i]) * ((b[j] - o[j]) * (c[k] - o[k]) - (b[k] - o[k]) * (c[j] - o[j]));
    }
    return sum;
}

// The volume under a bilinear face is the mean of those under its two triangulations.
static double hex_volume(const Mesh *mesh, int element)
{
    const double *origin = mesh->coordinates[mesh_element(mesh, element)[0]];
    double sum = 0;
    for (int side = 0; side < SIDES; side++) {
        int32_t n[4];
        mesh_face_nodes(mesh, SIDES * element + side, n);
        for (int k = 0; k < 4; k++)
            sum += triple(origin, mesh->coordinates[n[k]], mesh->coordinates[n[(k + 1) % 4]],
                          mesh->coordinates[n[(k + 2) % 4]]);
    }
    return sum / 12;
}

double element_measure(const Mesh *mesh, int element)
{
    if (mesh->dimension == 3)
        return hex_volume(mesh, element);
    const int32_t *n = mesh_element(mesh, element);
    double(*x)[3] = mesh->coordinates;
    return ((x[n[2]][0] - x[n[0]][0]) * (x[n[3]][1] - x[n[1]][1]) -
            (x[n[3]][0] - x[n[1]][0]) * (x[n[2]][1] - x[n[0]][1])) /
           2;
}

double mesh_measure(const Mesh *mesh)
{
    double sum = 0;
    for (int element = 0; element < mesh->element_count; element++)
        sum += element_measure(mesh, element);
    return sum;
}

void element_centre(const Mesh *mesh, int element, double centre[3])
{
    const int32_t *nodes = mesh_element(mesh, element);
    for (int i = 0; i < 3; i++) {
        centre[i] = 0;
        for (int corner = 0; corner < mesh_corners(mesh); corner++)
            centre[i] += mesh->coordinates[nodes[corner]][i];
        centre[i] /= mesh_corners(mesh);
    }
}

double longest_edge(const Mesh *mesh, int element)
{
    const int32_t *nodes = mesh_element(mesh, element);
    double longest = 0;
    for (int a = 0; a < mesh_corners(mesh); a++) {
        for (int b = 0; b < a; b++) {
            int agreement =
                SIGNS[a][0] * SIGNS[b][0] + SIGNS[a][1] * SIGNS[b][1] + SIGNS[a][2] * SIGNS[b][2];
            if (agreement == 1)
                longest = fmax(longest,
                               distance(mesh->coordinates[nodes[a]], mesh->coordinates[nodes[b]]));
        }
    }
    return longest;
}

Box empty_box(void)
{
    return (Box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

void box_include(Box *box, const double point[3])
{
    for (int i = 0; i < 3; i++) {
        box->low[i] = point[i] < box->low[i] ? point[i] : box->low[i];
        box->high[i] = point[i] > box->high[i] ? point[i] : box->high[i];
    }
}

Box mesh_bounds(const Mesh *mesh)
{
    Box box = empty_box();
    for (int node = 0; node < mesh->node_count; node++)
        box_include(&box, mesh->coordinates[node]);
    return box;
}

double box_diagonal(Box box)
{
    return distance(box.low, box.high);
}

int nearest_node(const Mesh *mesh, const double point[3])
{
    int best = 0;
    for (int node = 1; node < mesh->node_count; node++)
        if (distance(mesh->coordinates[node], point) < distance(mesh->coordinates[best], point))
            best = node;
    return best;
}

static double gap_to_element(const Mesh *mesh, int element, const double point[3])
{
    Box box = empty_box();
    for (int corner = 0; corner < mesh_corners(mesh); corner++)
        box_include(&box, mesh->coordinates[mesh_element(mesh, element)[corner]]);
    double closest[3];
    for (int i = 0; i < 3; i++)
        closest[i] = fmin(fmax(point[i], box.low[i]), box.high[i]);
    return distance(closest, point);
}

int nearest_element(const Mesh *mesh, const double point[3], double *gap)
{
    int best = 0;
    double best_distance = INFINITY;
    *gap = INFINITY;
    for (int element = 0; element < mesh->element_count; element++) {
        double centre[3];
        element_centre(mesh, element, centre);
        double own_gap = gap_to_element(mesh, element, point);
        if (own_gap < *gap || (own_gap == *gap && distance(centre, point) < best_distance)) {
            best = element;
            best_distance = distance(centre, point);
            *gap = own_gap;
        }
    }
    return best;
}

Extremes mesh_extremes(const Mesh *mesh)
{
    Extremes extremes = {0, 0, INFINITY, INFINITY};
    for (int element = 0; element < mesh->element_count; element++) {
        double edge = longest_edge(mesh, element);
        double thickness = element_measure(mesh, element) / pow(edge, mesh->dimension - 1);
        extremes.worst = thickness / edge < extremes.quality ? element : extremes.worst;
        extremes.thinnest = thickness < extremes.thickness ? element : extremes.thinnest;
        extremes.quality = fmin(extremes.quality, thickness / edge);
        extremes.thickness = fmin(extremes.thickness, thickness);
    }
    return extremes;
}
