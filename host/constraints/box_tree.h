// A bounding volume hierarchy: finds the boxes that meet another.
#pragma once

#include "../../kernels/job/triple.h"
#include "../mesh/geometry.h"

typedef struct {
    Box box;
    int32_t item;
} TreeLeaf;

typedef struct {
    TreeLeaf *leaves;
    struct TreeBranch *branches;
    int count;
} BoxTree;

// Makes room for the leaves, which the caller fills before box_tree_build. False without memory.
bool box_tree_open(BoxTree *tree, int count, Pool *pool);
void box_tree_build(const BoxTree *tree);

// Replaces `found` by the items within `margin` of the box. False if memory runs out.
bool box_tree_find(const BoxTree *tree, Box box, double margin, Indices *found);

static inline Box box_around(const Triple *points, int count)
{
    Box box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (const Triple *point = points; point < points + count; point++) {
        for (int i = 0; i < 3; i++) {
            box.low[i] = point->c[i] < box.low[i] ? point->c[i] : box.low[i];
            box.high[i] = point->c[i] > box.high[i] ? point->c[i] : box.high[i];
        }
    }
    return box;
}
