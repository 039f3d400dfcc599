#include "json.h"

#include <math.h>
#include <string.h>

#include "../base/file.h"

json_t *json_number_or_null(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

void json_put_number(json_t *object, const char *key, double value)
{
    json_object_set_new(object, key, json_number_or_null(value));
}

void json_put_count(json_t *object, const char *key, json_int_t value)
{
    json_object_set_new(object, key, json_integer(value));
}

json_t *json_text(const char *text)
{
    json_t *string = NULL;
    for (size_t length = strlen(text); !string && length > 0; length--)
        string = json_stringn(text, length);
    return string ? string : json_string("");
}

json_t *json_warnings(const Warnings *warnings)
{
    json_t *list = json_array();
    for (int i = 0; i < warnings->count; i++)
        json_array_append_new(list, json_text(warnings->text[i]));
    return list;
}

bool json_save(const json_t *json, const char *directory, const char *name, Error *error)
{
    Draft draft;
    if (!draft_open(&draft, directory, name, error))
        return false;
    json_dumpf(json, draft.stream, JSON_INDENT(2));
    (void)fputc('\n', draft.stream);
    return draft_commit(&draft, error);
}

json_t *json_numbers(const double *values, int count, size_t stride, double shift)
{
    json_t *list = json_array();
    for (int k = 0; k < count; k++)
        json_array_append_new(list, json_number_or_null(values[stride * (size_t)k] + shift));
    return list;
}

json_t *json_columns(const Series *series)
{
    json_t *columns = json_object();
    for (int k = 0; k < series->column_count; k++) {
        json_t *values = json_array();
        for (int row = 0; row < series->row_count; row++)
            json_array_append_new(values, json_number_or_null(series_row(series, row)[k]));
        json_object_set_new(columns, series->names[k], values);
    }
    return columns;
}
