// Specimen meshes over a range of shapes: their size, their continuity and their sets.
#include "../../host/mesh/geometry.h"
#include "../../host/mesh/specimen.h"
#include "../../kernels/job/job.h"
#include "../check.h"

static double half_width(const Specimen *bar, double y)
{
    double r = bar->notch_radius;
    return y < r ? fmin(bar->notch_width / 2 + r - sqrt(r * r - y * y), bar->width / 2)
                 : bar->width / 2;
}

// Of the half length: the area of the half section, or the volume of a quarter turn.
static double exact_measure(const Specimen *bar, bool solid)
{
    enum { SLICES = 200000 };
    double sum = 0;
    for (int slice = 0; slice < SLICES; slice++) {
        double x = half_width(bar, (slice + 0.5) * bar->length / 2 / SLICES);
        sum += (solid ? PI / 4 * x * x : x) * bar->length / 2 / SLICES;
    }
    return sum;
}

// The area of the polygon around the top, over that of its circle.
static double polygon_share(const Mesh *mesh, const Specimen *bar)
{
    int corners = 0;
    for (int node = 0; node < mesh->node_count; node++) {
        const double *x = mesh->coordinates[node];
        corners += x[1] == bar->length / 2 && hypot(x[0], x[2]) > 0.99999 * bar->width / 2;
    }
    double angle = bar->symmetry ? PI / 2 / (corners - 1) : 2 * PI / corners;
    return sin(angle) / angle;
}

// The least sine of any corner's angle, over the faces of a solid.
static double worst_corner(const Mesh *mesh, int element)
{
    double worst = 1;
    for (int side = 0; side < (mesh->dimension == 2 ? 1 : SIDES); side++) {
        int32_t face[4];
        const int32_t *n = mesh->dimension == 2 ? mesh_element(mesh, element) : face;
        mesh_face_nodes(mesh, SIDES * element + side, face);
        for (int k = 0; k < 4; k++) {
            double aa = 0;
            double bb = 0;
            double ab = 0;
            for (int i = 0; i < 3; i++) {
                double a = mesh->coordinates[n[(k + 1) % 4]][i] - mesh->coordinates[n[k]][i];
                double b = mesh->coordinates[n[(k + 3) % 4]][i] - mesh->coordinates[n[k]][i];
                aa += a * a;
                bb += b * b;
                ab += a * b;
            }
            worst = fmin(worst, sqrt(fmax(1 - ab * ab / (aa * bb), 0)));
        }
    }
    return worst;
}

static void check_bar(const Specimen *bar, bool solid)
{
    Mesh mesh;
    Symmetry symmetry;
    Error error;
    if (CHECK(specimen_mesh(bar, solid ? SOLID : AXISYMMETRIC, &mesh, &symmetry, &error))) {
        double copies = bar->symmetry ? 1 : solid ? 8 : 2;
        double facets = solid ? polygon_share(&mesh, bar) : 1;
        CHECK_RELATIVE(mesh_measure(&mesh), facets * copies * exact_measure(bar, solid), 0.003);
        double smallest = INFINITY;
        double worst = 1;
        for (int element = 0; element < mesh.element_count; element++) {
            smallest = fmin(smallest, element_measure(&mesh, element));
            worst = fmin(worst, worst_corner(&mesh, element));
        }
        CHECK(smallest > 0);
        if (!CHECK(worst > 0.25))
            printf("    %g at a notch radius of %g, width %g\n", worst, bar->notch_radius,
                   bar->notch_width);
        double gap = 0;
        CHECK(longest_edge(&mesh, nearest_element(&mesh, (double[3]){0}, &gap)) <
              1.05 * bar->element_size);
        CHECK(mesh_find_set(&mesh, "top")->faces.count > 0);
        CHECK(mesh_find_set(&mesh, "surface")->faces.count > 0);
        CHECK((mesh_find_set(&mesh, "bottom") == NULL) == bar->symmetry);
        CHECK(symmetry.section_factor == (solid && bar->symmetry ? 4 : 1));
    }
    mesh_free(&mesh);
}

static void notches_from_sharp_to_shallow(void)
{
    static const double RADII[] = {NAN, 0.3, 1, 2, 4, 6, 12, 17, 25, 50};
    static const double WIDTHS[] = {6, 10, 16};
    for (int k = 0; k < 4 * COUNT_OF(RADII) * COUNT_OF(WIDTHS); k++) {
        Specimen bar = {.kind = ROUND_BAR,
                        .length = 60,
                        .width = 18,
                        .element_size = k & 1 ? 0.5 : 0.25,
                        .symmetry = k & 2};
        bar.notch_radius = RADII[k / 4 % COUNT_OF(RADII)];
        bar.notch_width = WIDTHS[k / 4 / COUNT_OF(RADII)];
        if (k % 4 != 1 || bar.notch_radius == 4)
            check_bar(&bar, k & 1);
    }
}

int main(void)
{
    RUN(notches_from_sharp_to_shallow);
    return check_summary();
}
