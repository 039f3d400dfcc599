#include "curve_file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "../../host/base/sheet.h"
#include "../../host/base/text.h"

enum { WIDEST_ROWS = 6 };

// A header names a unit in brackets or after an underscore, or is one.
// Other text is passed over, but a bracketed unit
// of the wrong kind means that the columns are not what we take them for.
static bool cell_unit(Units *units, const char *cell, Dimension dimension, double *factor,
                      Error *error)
{
    char unit[64];
    const char *bracket = strpbrk(cell, "([");
    const char *suffix = strrchr(cell, '_');
    const char *start = bracket ? bracket + 1 : suffix ? suffix + 1 : cell;
    (void)snprintf(unit, sizeof unit, "%.*s", (int)strcspn(start, ")]"), start);
    double found = 1;
    if (*unit && units_factor(units, unit, dimension, &found, error)) {
        *factor = found;
        return true;
    }
    return !bracket || !*unit || !strstr(error->text, "wrong unit");
}

static bool column_factor(const Sheet *sheet, int first_row, int column, Units *units,
                          Dimension dimension, double *factor, Error *error)
{
    *factor = 1;
    for (int index = first_row < 2 ? 0 : first_row - 2; index < first_row; index++) {
        const SheetRow *row = &sheet->rows[index];
        if (row->count >= (sheet->rows[first_row].count > 1 ? 2 : 1) && column < row->count &&
            !cell_unit(units, row->cells[column], dimension, factor, error)) {
            error_locate(error, sheet->name, row->line);
            return false;
        }
    }
    return true;
}

static bool read_cell(const Sheet *sheet, const SheetRow *row, int column, double factor,
                      double *value, Error *error)
{
    if (!sheet_number(row, column, value))
        return fail_at(error, sheet->name, row->line, "column %d holds '%.60s', not a number",
                       column + 1, column < row->count ? row->cells[column] : "");
    *value *= factor;
    return true;
}

static bool read_points(const Sheet *sheet, int first_row, const double factors[2], Table *table,
                        Error *error)
{
    double *point = table->points;
    for (const SheetRow *row = sheet->rows + first_row; row < sheet->rows + sheet->row_count;
         row++, point += 2) {
        for (int k = 0; k < 2; k++) {
            if (!read_cell(sheet, row, k, factors[k], &point[k], error))
                return false;
        }
        if (table->count++ > 0 && point[0] <= point[-2])
            return fail_at(error, sheet->name, row->line,
                           "the first column must rise, and does not at %s", row->cells[0]);
        if (!(point[1] > 0))
            return fail_at(error, sheet->name, row->line,
                           "the second column must be above 0, not %s", row->cells[1]);
    }
    return true;
}

static bool read_sheet(const Sheet *sheet, Units *units, const Dimension dimensions[2], Pool *pool,
                       Table *table, Error *error)
{
    int first = sheet_first_data_row(sheet);
    if (first == sheet->row_count)
        return fail_at(error, sheet->name, 0, "no row starts with two numbers");
    // A row that starts with a number is data with a slip in it, not a header to pass over.
    for (double value = 0; first > 0 && sheet_number(&sheet->rows[first - 1], 0, &value);)
        first--;
    *table = (Table){0, POOL_ARRAY(pool, 2 * (sheet->row_count - first), double)};
    if (!table->points)
        return fail_memory(error);
    double factors[2];
    return sheet_check_decimal_marks(sheet, first, error) &&
           column_factor(sheet, first, 0, units, dimensions[0], &factors[0], error) &&
           column_factor(sheet, first, 1, units, dimensions[1], &factors[1], error) &&
           read_points(sheet, first, factors, table, error);
}

bool curve_read(const char *path, Units *units, const Dimension dimensions[2], Pool *pool,
                Table *table, Error *error)
{
    Sheet sheet;
    bool ok = sheet_read(path, &sheet, error) &&
              read_sheet(&sheet, units, dimensions, pool, table, error);
    sheet_free(&sheet);
    return ok;
}

static bool read_columns(const Sheet *sheet, Units *units, Pool *pool, Rows *rows, Error *error)
{
    int first = 0;
    for (double value = 0;
         first < sheet->row_count && !sheet_number(&sheet->rows[first], 0, &value);)
        first++;
    if (first == sheet->row_count)
        return fail_at(error, sheet->name, 0, "no row starts with a number");
    *rows = (Rows){sheet->row_count - first, sheet->rows[first].count, NULL};
    if (rows->width > WIDEST_ROWS)
        return fail_at(error, sheet->name, sheet->rows[first].line,
                       "a row may have at most %d columns", WIDEST_ROWS);
    rows->values = POOL_ARRAY(pool, rows->count * rows->width, double);
    bool ok =
        (rows->values || fail_memory(error)) && sheet_check_decimal_marks(sheet, first, error);
    for (int k = 0; ok && k < rows->width; k++) {
        double factor = 1;
        ok = column_factor(sheet, first, k, units, PURE_NUMBER, &factor, error);
        for (int row = 0; ok && row < rows->count; row++)
            ok = read_cell(sheet, &sheet->rows[first + row], k, factor,
                           &rows->values[row * rows->width + k], error);
    }
    return ok;
}

bool rows_read(const char *path, Units *units, Pool *pool, Rows *rows, Error *error)
{
    Sheet sheet;
    bool ok = sheet_read(path, &sheet, error) && read_columns(&sheet, units, pool, rows, error);
    sheet_free(&sheet);
    return ok;
}

// A name matches a header, with or without the unit in brackets after it.
static bool names_cell(const char *name, const char *cell)
{
    size_t length = strlen(name);
    return strncasecmp(name, cell, length) == 0 &&
           strchr("([", cell[length + strspn(cell + length, " ")]);
}

// `header` becomes the last row that holds a name.
static bool find_column(const Sheet *sheet, const char *name, int *column, int *header,
                        Error *error)
{
    if (!name)
        return true;
    char list[300] = "";
    double value = 0;
    for (int index = 0; index < sheet->row_count; index++) {
        const SheetRow *row = &sheet->rows[index];
        for (int k = 0; k < row->count; k++) {
            if (sheet_number(row, k, &value))
                continue;
            list_append(list, sizeof list, row->cells[k]);
            if (names_cell(name, row->cells[k])) {
                *column = k;
                *header = index;
                return true;
            }
        }
    }
    char *end = NULL;
    long number = strtol(name, &end, 10);
    *column = (int)number - 1;
    return (!*end && number >= 1 && number < 1 << 20) ||
           fail_at(error, sheet->name, 0, "there is no column '%.60s'; the headers are: %s", name,
                   list);
}

static bool read_measures(const Sheet *sheet, Units *units, const Measure measures[2], Pool *pool,
                          Rows *rows, Error *error)
{
    int columns[2] = {0, 1};
    int first = 0;
    if (!find_column(sheet, measures[0].column, &columns[0], &first, error) ||
        !find_column(sheet, measures[1].column, &columns[1], &first, error))
        return false;
    for (double value = 0;
         first < sheet->row_count && !sheet_number(&sheet->rows[first], columns[0], &value);)
        first++;
    if (first == sheet->row_count)
        return fail_at(error, sheet->name, 0, "column %d holds no numbers", columns[0] + 1);
    *rows = (Rows){sheet->row_count - first, 2, POOL_ARRAY(pool, 2 * sheet->row_count, double)};
    bool ok =
        (rows->values || fail_memory(error)) && sheet_check_decimal_marks(sheet, first, error);
    for (int k = 0; ok && k < 2; k++) {
        double factor = 1;
        ok = measures[k].unit
                 ? units_factor(units, measures[k].unit, measures[k].dimension, &factor, error)
                 : column_factor(sheet, first, columns[k], units, measures[k].dimension, &factor,
                                 error);
        for (int row = 0; ok && row < rows->count; row++)
            ok = read_cell(sheet, &sheet->rows[first + row], columns[k], factor,
                           &rows->values[2 * row + k], error);
    }
    return ok;
}

bool measures_read(const char *path, Units *units, const Measure measures[2], Pool *pool,
                   Rows *rows, Error *error)
{
    Sheet sheet;
    bool ok = sheet_read(path, &sheet, error) &&
              read_measures(&sheet, units, measures, pool, rows, error);
    sheet_free(&sheet);
    return ok;
}
