// A mesh as a file lists it: numbered nodes, cells of any shape, and groups of cells.
// Every reader fills one, and listing_to_mesh applies the rules that they share.
#pragma once

#include "mesh.h"

typedef struct {
    const char *name;
    int dimension, node_count;
    bool supported; // as an element of the body
    int corner_count;
} CellShape;

typedef struct {
    int64_t id;
    double position[3];
    int line;
} ListedNode;

typedef struct {
    int64_t id;
    const CellShape *shape;
    size_t first_node; // in `cell_nodes`, which holds its corners
    int line;
} ListedCell;

typedef struct {
    char *name;
    Indices cells;
} ListedGroup;

typedef struct {
    const char *path;
    int node_count, cell_count, group_count;
    size_t cell_node_count;
    ListedNode *nodes;
    ListedCell *cells;
    int64_t *cell_nodes;
    ListedGroup *groups;
    bool repeats_cells; // the format lists a cell once for each of its groups
} Listing;

bool listing_add_node(Listing *listing, ListedNode node, Error *error);
bool listing_add_cell(Listing *listing, int64_t id, const CellShape *shape, const int64_t *nodes,
                      int line, Error *error);
// Gives the index of the group of this name, which is made if need be.
bool listing_find_group(Listing *listing, const char *name, int *index, Error *error);
void listing_free(Listing *listing);

// The cells of the highest dimension become the body, and the others only define sets. Nodes
// that the body does not use are dropped, and elements that are inside out are turned.
bool listing_to_mesh(Listing *listing, Mesh *mesh, Error *error);
