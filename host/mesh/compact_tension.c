// The upper half of a compact tension specimen in the proportions of ASTM E399, with its load
// line at x = 0. The pin is solid with the specimen and is pulled by its upright diameter, which
// leaves it free to turn.
#include <math.h>
#include <stdlib.h>

#include "profile.h"

// In widths, which are measured from the load line.
#define PIN_BOTTOM 0.15
#define PIN_TOP 0.4
#define HALF_HEIGHT 0.6
#define COARSEST 0.025
// The faces of the crack part by this slope, so that the plane of symmetry does not hold them.
#define CRACK_SLOPE 1e-6

static void specimen_lines(const Specimen *specimen, Lines *x, Lines *y)
{
    double width = specimen->width;
    double size = fmin(specimen->element_size, 2 * COARSEST * width);
    double coarse = fmax(COARSEST * width, size);
    x->widest = y->widest = coarse / size;
    lines_add(x, -MOUTH_OFFSET * width);
    lines_even(x, 0, coarse);
    if (specimen->notch_length > 8 * size)
        lines_shrinking(x, specimen->notch_length - 4 * size, size);
    lines_even(x, specimen->notch_length, size);
    lines_even(x, width, size);
    lines_add(y, 0);
    if (PIN_BOTTOM * width > 12 * size)
        lines_even(y, 8 * size, size);
    lines_growing(y, PIN_BOTTOM * width, size);
    lines_even(y, PIN_TOP * width, coarse);
    lines_even(y, HALF_HEIGHT * width, coarse);
}

bool compact_tension_mesh(const Specimen *specimen, Mesh *mesh, Error *error)
{
    double width = specimen->width;
    if (!check_element_count(30 * width / specimen->element_size, error))
        return false;
    Lines x = {0};
    Lines y = {0};
    specimen_lines(specimen, &x, &y);
    int pin = lines_nearest(&x, 0);
    bool ok = grid_mesh(&x, &y, 0, 0, mesh, error) &&
              (add_node_run(mesh, "top", pin + x.count * lines_nearest(&y, PIN_BOTTOM * width),
                            pin + x.count * lines_nearest(&y, PIN_TOP * width), x.count) ||
               fail_memory(error));
    for (int node = 0; ok && node < x.count; node++)
        mesh->coordinates[node][1] = CRACK_SLOPE * fmax(specimen->notch_length - x.at[node], 0);
    free(x.at);
    free(y.at);
    return ok;
}
