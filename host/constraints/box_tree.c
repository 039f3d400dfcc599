#include "box_tree.h"

enum { LEAVES_PER_BRANCH = 4 };

// Branches lie in depth-first order, so a search that misses one goes on at its `next`.
typedef struct TreeBranch {
    Box box;
    int32_t first, end; // leaves; none if it has branches
    int32_t next;
} TreeBranch;

bool box_tree_open(BoxTree *tree, int count, Pool *pool)
{
    *tree = (BoxTree){POOL_ARRAY(pool, count + 1, TreeLeaf),
                      POOL_ARRAY(pool, 2 * count + 1, TreeBranch), count};
    return tree->leaves && tree->branches;
}

// Parts the leaves at the middle of the box's longest side, or else in halves.
static int split(const BoxTree *tree, const Box *box, int first, int end)
{
    int axis = 0;
    for (int i = 1; i < 3; i++)
        axis = box->high[i] - box->low[i] > box->high[axis] - box->low[axis] ? i : axis;
    int middle = first;
    for (int k = first; k < end; k++) {
        const TreeLeaf leaf = tree->leaves[k];
        if (leaf.box.low[axis] + leaf.box.high[axis] < box->low[axis] + box->high[axis]) {
            tree->leaves[k] = tree->leaves[middle];
            tree->leaves[middle++] = leaf;
        }
    }
    return middle == first || middle == end ? (first + end) / 2 : middle;
}

// Returns the place after the branch and all below it.
static int grow_branch(const BoxTree *tree, int place, int first, int end)
{
    TreeBranch *branch = &tree->branches[place];
    *branch = (TreeBranch){empty_box(), first, end, place + 1};
    for (const TreeLeaf *leaf = tree->leaves + first; leaf < tree->leaves + end; leaf++) {
        for (int i = 0; i < 3; i++) {
            Box *box = &branch->box;
            box->low[i] = leaf->box.low[i] < box->low[i] ? leaf->box.low[i] : box->low[i];
            box->high[i] = leaf->box.high[i] > box->high[i] ? leaf->box.high[i] : box->high[i];
        }
    }
    if (end - first > LEAVES_PER_BRANCH) {
        int middle = split(tree, &branch->box, first, end);
        branch->end = first;
        branch->next = grow_branch(tree, grow_branch(tree, place + 1, first, middle), middle, end);
    }
    return branch->next;
}

void box_tree_build(const BoxTree *tree)
{
    grow_branch(tree, 0, 0, tree->count);
}

static bool meet(const Box *a, const Box *b)
{
    return a->low[0] <= b->high[0] && b->low[0] <= a->high[0] && a->low[1] <= b->high[1] &&
           b->low[1] <= a->high[1] && a->low[2] <= b->high[2] && b->low[2] <= a->high[2];
}

bool box_tree_find(const BoxTree *tree, Box box, double margin, Indices *found)
{
    for (int i = 0; i < 3; i++) {
        box.low[i] -= margin;
        box.high[i] += margin;
    }
    found->count = 0;
    for (int place = 0; place < tree->branches[0].next;) {
        const TreeBranch *branch = &tree->branches[place];
        bool near = meet(&branch->box, &box);
        for (int k = branch->first; near && k < branch->end; k++)
            if (meet(&tree->leaves[k].box, &box) && !indices_add(found, tree->leaves[k].item))
                return false;
        place = near ? place + 1 : branch->next;
    }
    return true;
}
