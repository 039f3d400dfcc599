#include "listing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_GROUPS = 10000 };

bool listing_add_node(Listing *listing, ListedNode node, Error *error)
{
    if (listing->node_count == MOST_NODES)
        return fail_at(error, listing->path, node.line, "more than %d nodes", MOST_NODES);
    if (!(fabs(node.position[0]) + fabs(node.position[1]) + fabs(node.position[2]) < 1e30))
        return fail_at(error, listing->path, node.line, "node %lld has an impossible coordinate",
                       (long long)node.id);
    if (!GROW(listing->nodes, listing->node_count))
        return fail_memory(error);
    listing->nodes[listing->node_count++] = node;
    return true;
}

bool listing_add_cell(Listing *listing, int64_t id, const CellShape *shape, const int64_t *nodes,
                      int line, Error *error)
{
    if (listing->cell_count == MOST_ELEMENTS)
        return fail_at(error, listing->path, line, "more than %d elements", MOST_ELEMENTS);
    if (!GROW(listing->cells, listing->cell_count))
        return fail_memory(error);
    listing->cells[listing->cell_count++] = (ListedCell){id, shape, listing->cell_node_count, line};
    for (int k = 0; k < shape->corner_count; k++) {
        if (!GROW(listing->cell_nodes, listing->cell_node_count))
            return fail_memory(error);
        listing->cell_nodes[listing->cell_node_count++] = nodes[k];
    }
    return true;
}

bool listing_find_group(Listing *listing, const char *name, int *index, Error *error)
{
    for (*index = 0; *index < listing->group_count; ++*index)
        if (strcmp(listing->groups[*index].name, name) == 0)
            return true;
    if (listing->group_count == MOST_GROUPS)
        return fail_at(error, listing->path, 0, "more than %d sets", MOST_GROUPS);
    if (!GROW(listing->groups, listing->group_count))
        return fail_memory(error);
    listing->groups[listing->group_count++] = (ListedGroup){.name = strdup(name)};
    return listing->groups[*index].name || fail_memory(error);
}

void listing_free(Listing *listing)
{
    for (int index = 0; index < listing->group_count; index++) {
        free(listing->groups[index].name);
        free(listing->groups[index].cells.items);
    }
    free(listing->groups);
    free(listing->nodes);
    free(listing->cells);
    free(listing->cell_nodes);
}
