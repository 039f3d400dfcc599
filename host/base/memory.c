#include "memory.h"

#include <stdlib.h>
#include <string.h>

struct PoolBlock {
    struct PoolBlock *next;
    max_align_t data[];
};

void *pool_allocate(Pool *pool, size_t count, size_t size)
{
    if (size > 0 && count > SIZE_MAX / 2 / size)
        return NULL;
    struct PoolBlock *block = calloc(1, sizeof *block + count * size);
    if (!block)
        return NULL;
    block->next = pool->blocks;
    pool->blocks = block;
    return block->data;
}

char *pool_text(Pool *pool, const char *text, size_t length)
{
    char *copy = pool_allocate(pool, length + 1, 1);
    return copy ? memcpy(copy, text, length) : NULL;
}

void pool_free(Pool *pool)
{
    while (pool->blocks) {
        struct PoolBlock *next = pool->blocks->next;
        free(pool->blocks);
        pool->blocks = next;
    }
}

// The capacity is the next power of two, so it need not be stored.
bool grow(void *array, size_t count, size_t size)
{
    if (count & (count - 1))
        return true;
    void *items = NULL;
    memcpy(&items, array, sizeof items);
    items = realloc(items, (count ? 2 * count : 1) * size);
    if (items)
        memcpy(array, &items, sizeof items);
    return items != NULL;
}

bool indices_add(Indices *list, int32_t item)
{
    if (!GROW(list->items, list->count))
        return false;
    list->items[list->count++] = item;
    return true;
}

static int compare_indices(const void *a, const void *b)
{
    int32_t first = *(const int32_t *)a;
    int32_t second = *(const int32_t *)b;
    return (first > second) - (first < second);
}

void indices_tidy(Indices *list)
{
    if (list->count == 0)
        return;
    qsort(list->items, (size_t)list->count, sizeof *list->items, compare_indices);
    int kept = 1;
    for (int i = 1; i < list->count; i++)
        if (list->items[i] != list->items[kept - 1])
            list->items[kept++] = list->items[i];
    list->count = kept;
}
