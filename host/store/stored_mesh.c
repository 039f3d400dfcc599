#include "stored_mesh.h"

#include <stdlib.h>

static void transfer_arrays(Store *store, const Mesh *mesh)
{
    size_t row = sizeof(int32_t) * (size_t)mesh_corners(mesh);
    TRANSFER_ARRAY(store, "mesh/coordinates", mesh->coordinates, mesh->node_count);
    TRANSFER_ARRAY(store, "mesh/node_ids", mesh->node_ids, mesh->node_count);
    TRANSFER_ARRAY(store, "mesh/element_ids", mesh->element_ids, mesh->element_count);
    store_transfer(store, "mesh/connectivity",
                   (Held){mesh->connectivity, HELD_INT32, (size_t)mesh->element_count, row, row});
}

// Each index must be below `end`.
static void transfer_list(Store *store, int set, const char *kind, Indices *list, int end)
{
    const char *name = store_name(store, "mesh/sets/%d/%s", set, kind);
    for (size_t k = store->reading ? store_rows(store, name) : 0; k > 0 && !store->out_of_memory;
         k--)
        store->out_of_memory = !indices_add(list, 0);
    TRANSFER_ARRAY(store, name, list->items, list->count);
    for (int k = 0; k < list->count; k++)
        if (list->items[k] < 0 || list->items[k] >= end)
            store_refuse(store, name);
}

static void transfer_set(Store *store, const Mesh *mesh, int index)
{
    MeshSet *set = &mesh->sets[index];
    transfer_list(store, index, "nodes", &set->nodes, mesh->node_count);
    transfer_list(store, index, "elements", &set->elements, mesh->element_count);
    transfer_list(store, index, "faces", &set->faces, SIDES * mesh->element_count);
    TRANSFER(store, store_name(store, "mesh/sets/%d/unused_nodes", index), set->unused_nodes);
    for (int k = 0; k < set->faces.count; k++)
        if (set->faces.items[k] % SIDES >= 2 * mesh->dimension)
            store_refuse(store, "mesh/sets");
}

void store_put_mesh(Store *store, const Mesh *mesh)
{
    transfer_arrays(store, mesh);
    for (int index = 0; index < mesh->set_count; index++) {
        store_put_text(store, store_name(store, "mesh/sets/%d/name", index),
                       mesh->sets[index].name);
        transfer_set(store, mesh, index);
    }
}

// Every corner must be a node, and every node a corner.
static void check_connectivity(Store *store, const Mesh *mesh)
{
    bool *used = POOL_ARRAY(&store->pool, mesh->node_count, bool);
    int unused = mesh->node_count;
    store->out_of_memory = store->out_of_memory || !used;
    for (size_t k = 0; used && k < (size_t)mesh->element_count << mesh->dimension; k++) {
        int32_t node = mesh->connectivity[k];
        if (node < 0 || node >= mesh->node_count) {
            unused = -1;
            break;
        }
        unused -= !used[node];
        used[node] = true;
    }
    if (unused != 0)
        store_refuse(store, "mesh/connectivity");
}

bool store_get_mesh(Store *store, Mesh *mesh)
{
    const StoredArray *cells = store_find(store, "mesh/connectivity");
    size_t nodes = store_rows(store, "mesh/coordinates");
    *mesh = (Mesh){0};
    if (!cells || cells->rows == 0 || cells->rows > MAX_ELEMENTS || nodes == 0 || nodes > MAX_NODES)
        return store_refuse(store, "mesh");
    Error error;
    store->out_of_memory =
        !mesh_allocate(mesh, cells->columns == 8 ? 3 : 2, (int)nodes, (int)cells->rows, &error);
    if (store->out_of_memory)
        return false;
    transfer_arrays(store, mesh);
    check_connectivity(store, mesh);
    const char *name = NULL;
    for (int index = 0;
         (name = store_get_text(store, store_name(store, "mesh/sets/%d/name", index))); index++) {
        if (mesh_find_set(mesh, name))
            return store_refuse(store, "mesh/sets");
        store->out_of_memory = store->out_of_memory || !mesh_make_set(mesh, name);
        if (store->out_of_memory)
            return false;
        transfer_set(store, mesh, index);
    }
    return !store->misfit && !store->out_of_memory;
}
