#include <stdlib.h>
#include <string.h>

#include "profile.h"

static bool add_images(const MeshSet *from, const int32_t *image, const char *name, Mesh *whole)
{
    MeshSet *set = mesh_make_set(whole, name);
    bool ok = set != NULL;
    for (int i = 0; ok && i < from->nodes.count; i++)
        ok = indices_add(&set->nodes, image ? image[from->nodes.items[i]] : from->nodes.items[i]);
    return ok;
}

static bool fill_whole(const Mesh *half, int axis, const int32_t *image, Mesh *whole)
{
    for (int node = 0; node < half->node_count; node++) {
        memcpy(whole->coordinates[image[node]], half->coordinates[node], sizeof(double[3]));
        whole->coordinates[image[node]][axis] *= -1;
        memcpy(whole->coordinates[node], half->coordinates[node], sizeof(double[3]));
    }
    for (int element = 0; element < half->element_count; element++) {
        for (int corner = 0; corner < mesh_corners(half); corner++) {
            int32_t node = mesh_element(half, element)[corner];
            mesh_element(whole, element)[corner] = node;
            mesh_element(whole, half->element_count + element)[corner] = image[node];
        }
        mesh_flip(whole, half->element_count + element);
    }
    bool ok = true;
    for (const MeshSet *set = half->sets; ok && set < half->sets + half->set_count; set++) {
        bool opposite = axis == 1 && strcmp(set->name, "top") == 0;
        ok = add_images(set, NULL, set->name, whole) &&
             add_images(set, image, opposite ? "bottom" : set->name, whole);
        for (int k = 0; ok && k < 2 * set->elements.count; k++)
            ok = indices_add(&mesh_find_set(whole, set->name)->elements,
                             set->elements.items[k / 2] + k % 2 * half->element_count);
    }
    return ok;
}

bool mirror_mesh(Mesh *mesh, int axis, Error *error)
{
    if (!check_element_count(2.0 * mesh->element_count, error))
        return false;
    int32_t *image = calloc((size_t)mesh->node_count, sizeof *image);
    if (!image)
        return fail_memory(error);
    int nodes = mesh->node_count;
    for (int node = 0; node < mesh->node_count; node++)
        image[node] = mesh->coordinates[node][axis] == 0 ? node : nodes++;
    Mesh whole;
    bool ok = mesh_allocate(&whole, mesh->dimension, nodes, 2 * mesh->element_count, error) &&
              (fill_whole(mesh, axis, image, &whole) || fail_memory(error));
    free(image);
    mesh_free(mesh);
    *mesh = whole;
    return ok;
}
