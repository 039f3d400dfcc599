#include "store.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void store_free(Store *store)
{
    free(store->arrays);
    pool_free(&store->pool);
    *store = (Store){0};
}

const StoredArray *store_find(const Store *store, const char *name)
{
    for (int k = 0; k < store->count; k++)
        if (strcmp(store->arrays[k].name, name) == 0)
            return &store->arrays[k];
    return NULL;
}

size_t store_rows(const Store *store, const char *name)
{
    const StoredArray *array = store_find(store, name);
    return array ? array->rows : 0;
}

const char *store_name(Store *store, const char *format, ...)
{
    char name[200];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    const char *kept = pool_text(&store->pool, name, strlen(name));
    store->out_of_memory = store->out_of_memory || !kept;
    return kept ? kept : "";
}

bool store_refuse(Store *store, const char *name)
{
    store->misfit = store->misfit ? store->misfit : store_name(store, "%s", name);
    return false;
}

static void *add_array(Store *store, const char *name, StoredType type, size_t rows, size_t columns)
{
    bool countable = columns == 0 || rows < SIZE_MAX / 16 / columns;
    size_t size = type == STORED_TEXT ? 1 : sizeof(double);
    void *data = countable ? pool_allocate(&store->pool, rows * columns + 1, size) : NULL;
    if (!data || !GROW(store->arrays, store->count)) {
        store->out_of_memory = true;
        return NULL;
    }
    store->arrays[store->count++] =
        (StoredArray){store_name(store, "%s", name), type, rows, columns, data};
    return data;
}

void *store_array(Store *store, const char *name, StoredType type, size_t rows, size_t columns)
{
    if (!store->reading)
        return add_array(store, name, type, rows, columns);
    const StoredArray *array = store_find(store, name);
    bool fits =
        array && ((array->type == type && array->rows == rows && array->columns == columns) ||
                  store_refuse(store, name));
    return fits ? array->data : NULL;
}

void store_put_text(Store *store, const char *name, const char *text)
{
    char *stored = add_array(store, name, STORED_TEXT, strlen(text), 1);
    if (stored)
        memcpy(stored, text, strlen(text) + 1);
}

const char *store_get_text(const Store *store, const char *name)
{
    const StoredArray *array = store_find(store, name);
    return array && array->type == STORED_TEXT ? array->data : NULL;
}

static void exchange_integer(const Store *store, int64_t *stored, HeldType type, void *value)
{
    if (!store->reading)
        *stored = type == HELD_INT64   ? *(int64_t *)value
                  : type == HELD_INT32 ? *(int32_t *)value
                                       : *(unsigned char *)value != 0;
    else if (type == HELD_INT64)
        *(int64_t *)value = *stored;
    else if (type == HELD_INT32)
        *(int32_t *)value = (int32_t)*stored;
    else
        *(bool *)value = *stored != 0;
}

void store_transfer(Store *store, const char *name, Held held)
{
    static const size_t SIZES[] = {sizeof(double), sizeof(int32_t), sizeof(int64_t), sizeof(bool)};
    size_t columns = held.row_bytes / SIZES[held.type];
    void *stored = store_array(store, name, held.type == HELD_DOUBLE ? STORED_REAL : STORED_INTEGER,
                               held.rows, columns);
    for (size_t row = 0; stored && row < held.rows; row++) {
        for (size_t k = 0; k < columns; k++) {
            void *value = (char *)held.first + row * held.stride + k * SIZES[held.type];
            if (held.type == HELD_DOUBLE)
                store_exchange(store, (double *)stored + row * columns + k, value);
            else
                exchange_integer(store, (int64_t *)stored + row * columns + k, held.type, value);
        }
    }
}
