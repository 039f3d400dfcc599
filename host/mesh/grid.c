#include "grid.h"

#include <math.h>

// Each step is this much longer than the last, up to a multiple of the first.
#define GROWTH 1.2
#define LONGEST_STEP 10.0

bool check_element_count(double count, Error *error)
{
    return count <= MAX_ELEMENTS ||
           fail(error, STATUS_BAD_INPUT,
                "this size gives about %.2g elements, and the limit is %d; choose a larger one",
                count, MAX_ELEMENTS);
}

int divisions(double length, double size)
{
    return (int)fmax(ceil(length / size - 1e-6), 1);
}

void lines_add(Lines *lines, double at)
{
    lines->failed = lines->failed || !GROW(lines->at, lines->count);
    if (!lines->failed)
        lines->at[lines->count++] = at;
}

static double last_line(const Lines *lines)
{
    return lines->count > 0 ? lines->at[lines->count - 1] : 0;
}

void lines_even(Lines *lines, double end, double size)
{
    double start = last_line(lines);
    int count = end > start + 1e-6 * size ? divisions(end - start, size) : 0;
    for (int k = 1; k <= count; k++)
        lines_add(lines, k == count ? end : start + (end - start) * k / count);
}

static double grown_step(const Lines *lines, int index)
{
    return fmin(pow(GROWTH, index + 1), lines->widest > 0 ? lines->widest : LONGEST_STEP);
}

static void lines_graded(Lines *lines, double end, double size, bool growing)
{
    double start = last_line(lines);
    double total = 0;
    int count = 0;
    while (size * (total + 1e-6) < end - start)
        total += grown_step(lines, count++);
    double covered = 0;
    for (int k = 0; k < count; k++) {
        covered += grown_step(lines, growing ? k : count - 1 - k);
        lines_add(lines, k == count - 1 ? end : start + (end - start) * covered / total);
    }
}

void lines_growing(Lines *lines, double end, double size)
{
    lines_graded(lines, end, size, true);
}

void lines_shrinking(Lines *lines, double end, double size)
{
    lines_graded(lines, end, size, false);
}

int lines_nearest(const Lines *lines, double at)
{
    int nearest = 0;
    for (int k = 1; k < lines->count; k++)
        if (fabs(lines->at[k] - at) < fabs(lines->at[nearest] - at))
            nearest = k;
    return nearest;
}

bool grid_mesh(const Lines *x, const Lines *y, int slit_row, int slit, Mesh *mesh, Error *error)
{
    if (x->failed || y->failed)
        return fail_memory(error);
    int columns = x->count - 1;
    if (!check_element_count((double)columns * (y->count - 1), error))
        return false;
    int regular = x->count * y->count;
    if (!mesh_allocate(mesh, 2, regular + slit, columns * (y->count - 1), error))
        return false;
    for (int node = 0; node < mesh->node_count; node++) {
        mesh->coordinates[node][0] = x->at[node % x->count];
        mesh->coordinates[node][1] = y->at[node < regular ? node / x->count : slit_row];
    }
    for (int element = 0; element < mesh->element_count; element++) {
        int i = element % columns;
        int j = element / columns;
        int32_t *corners = mesh_element(mesh, element);
        for (int k = 0; k < 2; k++) {
            corners[k] = (j == slit_row && i + k < slit ? regular : j * x->count) + i + k;
            corners[3 - k] = (j + 1) * x->count + i + k;
        }
    }
    return true;
}

bool add_node_run(Mesh *mesh, const char *name, int first, int last, int stride)
{
    MeshSet *set = mesh_make_set(mesh, name);
    bool ok = set != NULL;
    for (int node = first; ok && node <= last; node += stride)
        ok = indices_add(&set->nodes, node);
    return ok;
}
