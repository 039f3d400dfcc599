// A history in a checkpoint: its columns by name, and its running totals.
#include <string.h>

#include "history.h"

static const char NAMES[] = "history/columns";
static const char VALUES[] = "history/values";

// Each name ends with a zero, since a set's may hold any other character.
static void put_rows(const Series *series, Store *store)
{
    size_t length = 0;
    size_t columns = 0;
    for (int k = 0; k < series->column_count; k++) {
        length += series_omits(series, k) ? 0 : strlen(series->names[k]) + 1;
        columns += !series_omits(series, k);
    }
    char *names = store_array(store, NAMES, STORED_TEXT, length, 1);
    double *values = store_array(store, VALUES, STORED_REAL, (size_t)series->row_count, columns);
    for (int k = 0; names && values && k < series->column_count; k++) {
        if (series_omits(series, k))
            continue;
        names = stpcpy(names, series->names[k]) + 1;
        for (int row = 0; row < series->row_count; row++)
            values[(size_t)row * columns] = series_row(series, row)[k];
        values++;
    }
}

// Looks from the place `first` on, since two columns may have one name. -1 if there is none.
static int stored_column(const StoredArray *names, const char *name, int first)
{
    const char *text = names->data;
    for (int k = 0; text < (const char *)names->data + names->rows; k++, text += strlen(text) + 1)
        if (k >= first && strcmp(text, name) == 0)
            return k;
    return -1;
}

static void take_rows(Series *series, Store *store)
{
    const StoredArray *names = store_find(store, NAMES);
    const StoredArray *values = store_find(store, VALUES);
    if (!names || names->type != STORED_TEXT || !values || values->type != STORED_REAL ||
        values->rows > INT32_MAX) {
        store_refuse(store, "history");
        return;
    }
    bool ok = (series->omitted = POOL_ARRAY(&series->pool, series->column_count, bool)) != NULL;
    while (ok && (size_t)series->row_count < values->rows)
        ok = series_add_row(series) != NULL;
    store->out_of_memory = store->out_of_memory || !ok;
    for (int k = 0, next = 0; ok && k < series->column_count; k++) {
        int column = stored_column(names, series->names[k], next);
        column = column < 0 ? stored_column(names, series->names[k], 0) : column;
        series->omitted[k] = column < 0 || (size_t)column >= values->columns;
        next = series->omitted[k] ? next : column + 1;
        for (size_t row = 0; !series->omitted[k] && row < values->rows; row++)
            series->values[row * (size_t)series->column_count + (size_t)k] =
                ((const double *)values->data)[row * values->columns + (size_t)column];
    }
}

void history_transfer(History *history, Store *store)
{
    if (store->reading)
        take_rows(&history->series, store);
    else
        put_rows(&history->series, store);
#define AS_RUNNING_TRANSFER(ID, name)                                                              \
    TRANSFER(store, "history/totals/" #name, history->running[ID]);
    EACH_ENERGY_SUM(AS_RUNNING_TRANSFER)
    TRANSFER(store, "history/totals/external_work", history->external_work);
    if (history->extensometer_count > 0)
        TRANSFER_EACH(store, "history/extensometers", history->extensometers,
                      history->extensometer_count, reading);
}
