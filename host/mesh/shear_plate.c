// A plate with two slots, which run in from opposite edges and end in half circles on its middle
// line. A pull along y shears the ligament between their ends.
//
//     +-------+       The upper slot comes from the left. The lower half is the upper one, turned
//     +---.   |       half way round the middle.
//     +---'   |
//     |   .---+       The upper half is a grid, with a box cut out around the slot. Layers of
//     |   '---+       elements then run from the box to the slot's outline.
//     +-------+
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "profile.h"

enum { SMOOTHING_PASSES = 6 };

typedef struct {
    double x, y, radius; // the centre of its half circle
    int layers;
    int right, bottom, top; // the box, in lines of the grid
    int across;             // the nodes in a row of the grid
} Slot;

// The lines of x are those of the right half and their images, so that the two halves meet.
static Slot plan_lines(const Specimen *plate, Lines *x, Lines *y)
{
    double size = plate->element_size;
    Slot slot = {-plate->notch_offset, plate->ligament_length / 2 + plate->notch_radius,
                 plate->notch_radius};
    double margin = fmin(fmax(slot.radius / 3, 2 * size), plate->ligament_length / 4);
    double reach = slot.radius + margin;
    Lines half = {0};
    lines_add(&half, 0);
    lines_even(&half, slot.x + reach, size);
    lines_even(&half, fabs(slot.x) + reach + (slot.x < 0 ? size / 2 : 0), size);
    lines_growing(&half, plate->width / 2, size);
    for (int k = 1 - half.count; k < half.count; k++)
        lines_add(x, k < 0 ? -half.at[-k] : half.at[k]);
    x->failed |= half.failed;
    free(half.at);
    lines_add(y, 0);
    lines_even(y, slot.y - reach, size);
    lines_even(y, slot.y + reach, 1.25 * size);
    y->widest = fmax(plate->width / (8 * size), 1);
    lines_growing(y, plate->length / 2, 1.25 * size);
    slot.layers = divisions(margin, size);
    slot.right = lines_nearest(x, slot.x + reach);
    slot.bottom = lines_nearest(y, slot.y - reach);
    slot.top = lines_nearest(y, slot.y + reach);
    slot.across = x->count;
    return slot;
}

static int spoke_count(const Slot *slot)
{
    return 2 * slot->right + slot->top - slot->bottom + 1;
}

// The grid's node at the start of a spoke. They go anticlockwise round the box from its lower left.
static int box_node(const Slot *slot, int spoke)
{
    int up = spoke - slot->right;
    if (up <= 0)
        return slot->bottom * slot->across + spoke;
    if (up <= slot->top - slot->bottom)
        return (slot->bottom + up) * slot->across + slot->right;
    return slot->top * slot->across + spoke_count(slot) - 1 - spoke;
}

static bool is_in_box(const Slot *slot, int i, int j)
{
    return i < slot->right && j >= slot->bottom && j < slot->top;
}

// Each spoke ends at the nearest point of the outline.
static void place_spoke(const Slot *slot, const double start[3], double (*nodes)[3])
{
    const double centre[2] = {fmin(start[0], slot->x), slot->y};
    double share = slot->radius / hypot(start[0] - centre[0], start[1] - centre[1]);
    for (int layer = 1; layer <= slot->layers; layer++)
        for (int i = 0; i < 2; i++)
            nodes[layer - 1][i] =
                start[i] + (1 - share) * (centre[i] - start[i]) * layer / slot->layers;
}

// `numbers` gives each node of the grid its place in the mesh.
static void carve_slot(const Slot *slot, const Mesh *grid, int32_t *numbers, Mesh *half)
{
    int nodes = 0;
    int elements = 0;
    for (int node = 0; node < grid->node_count; node++) {
        numbers[node] = nodes;
        if (node / slot->across == slot->bottom ||
            !is_in_box(slot, node % slot->across, node / slot->across))
            memcpy(half->coordinates[nodes++], grid->coordinates[node], sizeof(double[3]));
    }
    for (int element = 0; element < grid->element_count; element++) {
        int first = mesh_element(grid, element)[0];
        if (is_in_box(slot, first % slot->across, first / slot->across))
            continue;
        for (int k = 0; k < 4; k++)
            mesh_element(half, elements)[k] = numbers[mesh_element(grid, element)[k]];
        elements++;
    }
    for (int spoke = 0; spoke < spoke_count(slot); spoke++, nodes += slot->layers) {
        place_spoke(slot, grid->coordinates[box_node(slot, spoke)], half->coordinates + nodes);
        for (int layer = 0; spoke > 0 && layer < slot->layers; layer++) {
            int32_t *corners = mesh_element(half, elements++);
            corners[2] = nodes + layer;
            corners[3] = corners[2] - slot->layers;
            corners[0] = layer > 0 ? corners[3] - 1 : numbers[box_node(slot, spoke - 1)];
            corners[1] = layer > 0 ? corners[2] - 1 : numbers[box_node(slot, spoke)];
        }
    }
    half->node_count = nodes;
    half->element_count = elements;
}

// Rounds the box's corners: each node near the half circle moves to the mean of its neighbours.
static void smooth_near_slot(const Slot *slot, Mesh *half, double (*sums)[3])
{
    for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
        memset(sums, 0, sizeof *sums * (size_t)half->node_count);
        for (int k = 0; k < 4 * half->element_count; k++) {
            const int32_t *corners = mesh_element(half, k / 4);
            for (int i = 0; i < 2; i++)
                sums[corners[k % 4]][i] += half->coordinates[corners[(k + 1) % 4]][i];
            sums[corners[k % 4]][2]++;
        }
        for (int node = slot->across; node < half->node_count; node++) {
            double *x = half->coordinates[node];
            double distance = hypot(x[0] - slot->x, x[1] - slot->y);
            for (int i = 0;
                 sums[node][2] > 2 && x[0] > slot->x && distance < 2.5 * slot->radius && i < 2; i++)
                x[i] = sums[node][i] / sums[node][2];
        }
    }
}

// The first `across` nodes lie on y = 0, and are each other's images.
static bool add_lower_half(const Mesh *half, int across, Mesh *mesh, Error *error)
{
    int offset = half->node_count - across;
    if (!mesh_allocate(mesh, 2, half->node_count + offset, 2 * half->element_count, error))
        return false;
    for (int k = 0; k < 2 * mesh->node_count; k++)
        mesh->coordinates[k / 2][k % 2] = k / 2 < half->node_count
                                              ? half->coordinates[k / 2][k % 2]
                                              : -half->coordinates[k / 2 - offset][k % 2];
    for (int k = 0; k < 4 * half->element_count; k++) {
        int32_t node = mesh->connectivity[k] = half->connectivity[k];
        mesh_element(mesh, half->element_count)[k] =
            node < across ? across - 1 - node : node + offset;
    }
    return true;
}

bool shear_plate_mesh(const Specimen *plate, Mesh *mesh, Error *error)
{
    double span = (plate->ligament_length + 6 * plate->notch_radius) / plate->element_size;
    if (!check_element_count(span * span, error))
        return false;
    Lines x = {0};
    Lines y = {0};
    Mesh grid = {0};
    Mesh half = {0};
    Pool pool = {0};
    const Slot slot = plan_lines(plate, &x, &y);
    int added = spoke_count(&slot) * slot.layers;
    bool ok = (slot.across > 1 || fail_memory(error)) && grid_mesh(&x, &y, 0, 0, &grid, error) &&
              mesh_allocate(&half, 2, grid.node_count + added, grid.element_count + added, error);
    int32_t *numbers = POOL_ARRAY(&pool, grid.node_count + 1, int32_t);
    double(*sums)[3] = pool_allocate(&pool, (size_t)half.node_count + 1, sizeof *sums);
    ok = ok && ((numbers && sums) || fail_memory(error));
    if (ok) {
        carve_slot(&slot, &grid, numbers, &half);
        smooth_near_slot(&slot, &half, sums);
        int last = numbers[grid.node_count - 1];
        int image = last + half.node_count - x.count;
        ok = add_lower_half(&half, x.count, mesh, error) &&
             ((add_node_run(mesh, "top", last - x.count + 1, last, 1) &&
               add_node_run(mesh, "bottom", image - x.count + 1, image, 1)) ||
              fail_memory(error));
    }
    pool_free(&pool);
    mesh_free(&grid);
    mesh_free(&half);
    free(x.at);
    free(y.at);
    return ok;
}
