// A plate from the origin, with a sharp notch that runs in from its left edge.
#include <math.h>
#include <stdlib.h>

#include "profile.h"

// A gap too narrow for an element joins the fine part.
static double fine_edge(double wanted, double limit, double size)
{
    return fabs(limit - wanted) < 2 * size ? limit : wanted;
}

static void plate_lines(const Specimen *plate, Lines *x, Lines *y)
{
    double size = plate->element_size;
    double reach = plate->fine_height / 2;
    double level = plate->notch_height;
    lines_add(x, 0);
    // A band over the whole plate asks for an even mesh, as waves need.
    double behind = reach >= plate->length / 2 ? reach : fmin(reach, 8 * size);
    lines_shrinking(x, fine_edge(fmax(plate->notch_length - behind, 0), 0, size), size);
    lines_even(x, plate->notch_length, size);
    lines_even(x, plate->width, size);
    lines_add(y, 0);
    lines_shrinking(y, fine_edge(fmax(level - reach, 0), 0, size), size);
    lines_even(y, level, size);
    lines_even(y, fine_edge(fmin(level + reach, plate->length), plate->length, size), size);
    lines_growing(y, plate->length, size);
}

static bool add_plate_sets(Mesh *mesh, int across, int rows, int notch_row)
{
    int regular = across * rows;
    return add_node_run(mesh, "top", regular - across, regular - 1, 1) &&
           add_node_run(mesh, "bottom", 0, across - 1, 1) &&
           add_node_run(mesh, "right", across - 1, regular - 1, across) &&
           add_node_run(mesh, "left_below", 0, notch_row * across, across) &&
           add_node_run(mesh, "left_above", (notch_row + 1) * across, regular, across);
}

bool plate_mesh(const Specimen *plate, Mesh *mesh, Error *error)
{
    double size = plate->element_size;
    if (!check_element_count((plate->width / size + 10) * (plate->length / size + 10) / 100, error))
        return false;
    Lines x = {0};
    Lines y = {0};
    plate_lines(plate, &x, &y);
    int row = lines_nearest(&y, plate->notch_height);
    int slit = lines_nearest(&x, plate->notch_length);
    bool ok = ((slit > 0 && slit < x.count - 1 && row > 0 && row < y.count - 1) ||
               fail(error, STATUS_BAD_INPUT,
                    "this size is too coarse for the notch; choose a smaller one")) &&
              grid_mesh(&x, &y, row, slit, mesh, error) &&
              (add_plate_sets(mesh, x.count, y.count, row) || fail_memory(error));
    free(x.at);
    free(y.at);
    return ok;
}
