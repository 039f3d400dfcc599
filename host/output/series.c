#include "series.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool series_add_column(Series *series, const char *owner, const char *name)
{
    size_t size = (owner ? strlen(owner) + 1 : 0) + strlen(name) + 1;
    char *full = pool_allocate(&series->pool, size, 1);
    if (!full || !GROW(series->names, series->column_count))
        return false;
    (void)snprintf(full, size, "%s%s%s", owner ? owner : "", owner ? "." : "", name);
    series->names[series->column_count++] = full;
    return true;
}

double *series_add_row(Series *series)
{
    size_t width = (size_t)series->column_count;
    if (!grow(&series->values, (size_t)series->row_count, sizeof(double) * width))
        return NULL;
    return memset(series->values + width * (size_t)series->row_count++, 0, sizeof(double) * width);
}

void series_free(Series *series)
{
    free(series->names);
    free(series->values);
    pool_free(&series->pool);
    *series = (Series){0};
}

int series_find(const Series *series, const char *owner, const char *name)
{
    size_t length = strlen(owner);
    for (int k = 0; k < series->column_count; k++)
        if (strncmp(series->names[k], owner, length) == 0 && series->names[k][length] == '.' &&
            strcmp(series->names[k] + length + 1, name) == 0)
            return k;
    return -1;
}

void csv_text(FILE *stream, const char *text)
{
    bool formula = text[0] && strchr("=+-@\t\r", text[0]);
    bool quoted = strpbrk(text, ",;\"\n\r\t") != NULL;
    (void)fprintf(stream, "%s%s", quoted ? "\"" : "", formula ? "'" : "");
    for (; *text; text++) {
        if (*text == '"')
            (void)fputc('"', stream);
        (void)fputc(*text, stream);
    }
    (void)fputs(quoted ? "\"" : "", stream);
}

static void print_line(const Series *series, const double *row, FILE *stream)
{
    for (int k = 0, printed = 0; k < series->column_count; k++) {
        if (series_omits(series, k))
            continue;
        if (printed++ > 0)
            (void)fputc(',', stream);
        if (!row)
            csv_text(stream, series->names[k]);
        else if (row[k] == 0)
            (void)fputc('0', stream);
        else if (!isnan(row[k]))
            (void)fprintf(stream, "%.17g", row[k]);
    }
    (void)fputc('\n', stream);
}

void series_print(Series *series, FILE *stream)
{
    if (series->rows_written == 0)
        print_line(series, NULL, stream);
    for (; series->rows_written < series->row_count; series->rows_written++)
        print_line(series, series_row(series, series->rows_written), stream);
}

bool series_append(Series *series, const char *path, Error *error)
{
    FILE *stream = fopen(path, series->rows_written == 0 ? "wb" : "ab");
    if (!stream)
        return fail_writing(error, path);
    series_print(series, stream);
    bool written = !ferror(stream);
    return (fclose(stream) == 0 && written) || fail_writing(error, path);
}

bool series_save(Series *series, const char *directory, const char *name, Error *error)
{
    Draft draft;
    if (!draft_open(&draft, directory, name, error))
        return false;
    series->rows_written = 0;
    series_print(series, draft.stream);
    return draft_commit(&draft, error);
}
