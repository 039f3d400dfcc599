#include "ordering.h"

#include <stdlib.h>
#include <string.h>

#include "../../kernels/job/arrays.h"
#include "geometry.h"

// A small mesh is cut into this many patches, so that threads can share it evenly. A large one
// is cut until a patch's nodes fit in the second-level cache.
enum { FEWEST_PATCHES = 8, SMALLEST_PATCH = 128, LARGEST_PATCH = 2048 };

typedef struct {
    int32_t element, material;
    float centre[3];
    float key;
} Item;

typedef struct {
    Item *items;
    int patch_size;
    Indices ends; // of each patch, in `items`
} Cutter;

static int compare_items(const void *a, const void *b)
{
    const Item *first = a;
    const Item *second = b;
    if (first->material != second->material)
        return first->material < second->material ? -1 : 1;
    if (first->key != second->key)
        return first->key < second->key ? -1 : 1;
    return (first->element > second->element) - (first->element < second->element);
}

// Moves the `rank` lowest items to the front, in linear time (Hoare's selection).
static void partition(Item *items, int count, int rank)
{
    for (int low = 0, high = count - 1; low < high;) {
        const Item pivot = items[rank];
        int i = low;
        int j = high;
        while (i <= j) {
            while (compare_items(&items[i], &pivot) < 0)
                i++;
            while (compare_items(&pivot, &items[j]) < 0)
                j--;
            if (i <= j) {
                Item swapped = items[i];
                items[i++] = items[j];
                items[j--] = swapped;
            }
        }
        low = j < rank ? i : low;
        high = rank < i ? j : high;
    }
}

static int longest_axis(const Item *items, int count)
{
    Box box = empty_box();
    for (int i = 0; i < count; i++)
        box_include(&box, (double[3]){items[i].centre[0], items[i].centre[1], items[i].centre[2]});
    int axis = 0;
    for (int i = 1; i < 3; i++)
        if (box.high[i] - box.low[i] > box.high[axis] - box.low[axis])
            axis = i;
    return axis;
}

static int round_to_tiles(int count)
{
    return (count + TILE - 1) / TILE * TILE;
}

// Recursive coordinate bisection. It goes on inside a patch, down to single tiles, so that the
// lanes of a vector are neighbours and tend to yield together.
static bool bisect(Cutter *cutter, int first, int count, bool in_patch)
{
    if (!in_patch && count <= cutter->patch_size) {
        if (!indices_add(&cutter->ends, first + count))
            return false;
        in_patch = true;
    }
    Item *items = cutter->items + first;
    int axis = longest_axis(items, count);
    for (int i = 0; i < count; i++)
        items[i].key = items[i].centre[axis];
    if (count <= TILE) {
        qsort(items, (size_t)count, sizeof *items, compare_items);
        return true;
    }
    int half = round_to_tiles(count / 2);
    partition(items, count, half);
    return bisect(cutter, first, half, in_patch) &&
           bisect(cutter, first + half, count - half, in_patch);
}

static bool cut_patches(const Mesh *mesh, const int32_t *material, Cutter *cutter)
{
    Item *items = cutter->items;
    Box bounds = mesh_bounds(mesh);
    for (int element = 0; element < mesh->element_count; element++) {
        double centre[3];
        element_centre(mesh, element, centre);
        items[element] = (Item){.element = element, .material = material[element]};
        for (int i = 0; i < 3; i++)
            items[element].centre[i] = (float)((centre[i] - bounds.low[i]) / box_diagonal(bounds));
    }
    qsort(items, (size_t)mesh->element_count, sizeof *items, compare_items);
    int size = mesh->element_count / FEWEST_PATCHES + 2 * TILE;
    cutter->patch_size = size < SMALLEST_PATCH  ? SMALLEST_PATCH
                         : size > LARGEST_PATCH ? LARGEST_PATCH
                                                : size;
    for (int first = 0, end = 0; first < mesh->element_count; first = end) {
        while (end < mesh->element_count && items[end].material == items[first].material)
            end++;
        if (!bisect(cutter, first, end - first, false))
            return false;
    }
    return true;
}

static void number_patch(const Mesh *mesh, const Item *items, int count, Job *job,
                         Ordering *ordering)
{
    Patch *patch = &job->patches[job->patch_count++];
    *patch = (Patch){.material = items[0].material,
                     .first_element = job->element_count,
                     .first_node = job->node_count};
    for (int i = 0; i < count; i++) {
        ordering->job_element[items[i].element] = job->element_count;
        ordering->mesh_element[job->element_count++] = items[i].element;
        const int32_t *nodes = mesh_element(mesh, items[i].element);
        for (int corner = 0; corner < mesh_corners(mesh); corner++)
            if (ordering->job_node[nodes[corner]] < 0)
                ordering->job_node[nodes[corner]] = job->node_count++;
    }
    patch->end_element = job->element_count = round_to_tiles(job->element_count);
    patch->end_node = job->node_count = round_to_tiles(job->node_count);
}

static int32_t *unset_indices(int count)
{
    int32_t *indices = malloc(sizeof *indices * (size_t)count);
    return indices ? memset(indices, -1, sizeof *indices * (size_t)count) : NULL;
}

static bool number_patches(const Mesh *mesh, const Cutter *cutter, Job *job, Ordering *ordering)
{
    ordering->job_node = unset_indices(mesh->node_count);
    ordering->job_element = unset_indices(mesh->element_count);
    ordering->mesh_element = unset_indices(mesh->element_count + TILE * cutter->ends.count);
    job->patch_count = cutter->ends.count;
    if (!ordering->job_node || !ordering->job_element || !ordering->mesh_element ||
        !array_allocate(job, ARRAY_patches))
        return false;
    job->patch_count = job->node_count = job->element_count = 0;
    for (int patch = 0, first = 0; patch < cutter->ends.count; first = cutter->ends.items[patch++])
        number_patch(mesh, cutter->items + first, cutter->ends.items[patch] - first, job, ordering);
    return true;
}

bool order_mesh(const Mesh *mesh, const int32_t *material, Job *job, Ordering *ordering,
                Error *error)
{
    Cutter cutter = {.items = calloc((size_t)mesh->element_count, sizeof(Item))};
    bool ok = cutter.items && cut_patches(mesh, material, &cutter) &&
              number_patches(mesh, &cutter, job, ordering);
    free(cutter.items);
    free(cutter.ends.items);
    return ok || fail_memory(error);
}

void ordering_free(Ordering *ordering)
{
    free(ordering->job_node);
    free(ordering->job_element);
    free(ordering->mesh_element);
}
