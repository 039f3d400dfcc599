#include "memory.h"

#include <stdarg.h>
#include <stdio.h>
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

void *copy_and_extend(const void *items, size_t count, size_t new_count, size_t size)
{
    char *copy = malloc(new_count * size + 1);
    if (copy && count > 0)
        memcpy(copy, items, count * size);
    if (copy)
        memset(copy + count * size, 0, (new_count - count) * size);
    return copy;
}

bool indices_copy(Indices *list, const int32_t *items, int count)
{
    size_t room = 1;
    while (room < (size_t)count)
        room *= 2;
    *list = (Indices){count > 0 ? malloc(room * sizeof *items) : NULL, 0};
    if (!list->items)
        return count == 0;
    memcpy(list->items, items, (size_t)count * sizeof *items);
    list->count = count;
    return true;
}

char *pool_format(Pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = pool_allocate(pool, size, 1);
    va_start(arguments, format);
    if (text)
        (void)vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}
