#include "curve_file.h"

#include <stdlib.h>
#include <string.h>

#include "../../host/base/file_kind.h"
#include "cells.h"

typedef struct {
    Case *spec;
    const TableRequest *request;
    const Layout *layout;
    const SheetTable *source;
    Indices columns;
    char mark;
    Units *units;
    CaseTable *table;
    Error *error;
} Reader;

#define fail_on(reader, ...) fail_at((reader)->error, (reader)->request->path, __VA_ARGS__)

static const SheetRow *row_of(const Reader *reader, int index)
{
    return &reader->layout->sheet->rows[index];
}

static const char *keep(const Reader *reader, const char *text)
{
    return pool_text(&reader->spec->pool, text, strlen(text));
}

static const char *unit_remedy(const Reader *reader)
{
    return reader->request->measures ? "correct the header, or give both units in the key 'units'"
                                     : "correct the header";
}

static bool is_in_header(const SheetTable *table, int index)
{
    for (int k = 0; k < table->header_count; k++)
        if (table->header[k].index == index)
            return true;
    return false;
}

// A column with no unit is in the case's, unless a title, a note or a column of units suggests
// another.
static bool check_notes(const Reader *reader, int column, Dimension dimension)
{
    const SheetTable *source = reader->source;
    int end = source->repeats.count > 0 ? source->rows.items[source->repeats.items[0] - 1]
                                        : reader->layout->sheet->row_count;
    for (int index = 0, next = 0; index < end; index++) {
        const SheetRow *row = row_of(reader, index);
        bool numbers = next < source->rows.count && source->rows.items[next] == index;
        next += numbers;
        bool has_values = !numbers && reader->layout->sheet->separator != ' ' && !is_text_row(row);
        if ((numbers && next > 1) || is_in_header(source, index) || has_values)
            continue;
        char line[256] = "";
        for (int k = 0; k < row->count; k++)
            if (!numbers || is_unit(row->cells[k]))
                (void)snprintf(line + strlen(line), sizeof line - strlen(line),
                               numbers ? "(%s) " : "%s ", row->cells[k]);
        HeadingUnit unit;
        if (mentions_unit(line, dimension, reader->units, &unit))
            return fail_on(reader, row->line,
                           "'%s' might be the unit of column %d, but is not in its header; %s",
                           unit.text, column + 1, unit_remedy(reader));
    }
    return true;
}

// A unit of the right dimension outweighs the name, as in "Strain (mm)".
static bool check_name(const Reader *reader, const Measure *measure, const Heading *heading,
                       int column)
{
    Quantity named = heading_quantity(heading);
    if (!measure || measure->choice || !named || named == measure->quantity)
        return true;
    bool engineering = named == NAMES_STRAIN || named == NAMES_STRESS;
    return fail_on(
        reader, heading->lines[0], "column %d, '%s', is %s and not %s; %s", column + 1,
        heading_text(heading).text, quantity_text(named), quantity_text(measure->quantity),
        engineering && measure->quantity < NAMES_STRAIN
            ? "for a curve of strain and stress, give 'engineering: true' and the gauge_length"
            : "choose the columns by name if it is right");
}

// The case's own word comes first.
static bool find_unit(const Reader *reader, int k, Dimension dimension, HeadingUnit *unit)
{
    const Measure *measure = reader->request->measures ? &reader->request->measures[k] : NULL;
    int column = reader->columns.items[k];
    const Heading heading = table_heading(reader->source, column);
    int line = 0;
    Error cause;
    bool understood = heading_unit(&heading, dimension, reader->units, unit, &line, &cause);
    if (!(understood && *unit->text) && !check_name(reader, measure, &heading, column))
        return false;
    if (measure && measure->unit) {
        const HeadingUnit written = *unit;
        (void)snprintf(unit->text, sizeof unit->text, "%s", measure->unit);
        bool ok =
            units_factor(reader->units, measure->unit, dimension, &unit->factor, reader->error);
        if (ok && understood && *written.text && written.factor != unit->factor)
            warn(reader->spec->warnings,
                 "%.200s: column %d is read in %s, as the key 'units' says, though its header says "
                 "%s",
                 reader->request->path, column + 1, unit->text, written.text);
        return ok;
    }
    if (!understood && cause.status != STATUS_BAD_INPUT)
        return fail(reader->error, cause.status, "%s", cause.text);
    if (!understood)
        return fail_on(reader, line, "in the header of column %d, '%s': %.300s; %s", column + 1,
                       heading_text(&heading).text, cause.text, unit_remedy(reader));
    return *unit->text || check_notes(reader, column, dimension);
}

// Another test's columns may be longer, and leave these empty. One of ours may also end before the
// other, as when an extensometer is taken off.
static bool choose_rows(const Reader *reader, Indices *rows)
{
    const Indices *all = &reader->source->rows;
    int whole = 0;
    for (int k = 0; k < all->count; k++) {
        int filled = 0;
        for (int c = 0; c < reader->columns.count; c++)
            filled += *sheet_cell(row_of(reader, all->items[k]), reader->columns.items[c]) != '\0';
        if (filled > 0 && !indices_add(rows, all->items[k]))
            return fail_memory(reader->error);
        whole = filled == reader->columns.count ? rows->count : whole;
    }
    if (whole > 0 && whole < rows->count && reader->source->width > 2 &&
        reader->request->measures) {
        warn(reader->spec->warnings,
             "%.200s:%d: one of the two columns ends before this line, so the last %d rows are "
             "left out",
             reader->request->path, row_of(reader, rows->items[whole])->line, rows->count - whole);
        rows->count = whole;
    }
    return rows->count > 0 || fail_on(reader, 0, "the columns that are chosen hold no numbers");
}

// A cell's own unit comes before its column's. It is looked up only when it changes.
static bool read_column(const Reader *reader, const Indices *rows, int k, HeadingUnit unit)
{
    CaseTable *table = reader->table;
    TableColumn *column = &table->columns[k];
    HeadingUnit own = {.factor = 1};
    for (int index = 0; index < rows->count; index++) {
        const SheetRow *row = row_of(reader, rows->items[index]);
        const char *cell = sheet_cell(row, column->number - 1);
        CellNumber number;
        if (!cell_number(cell, reader->mark, &number))
            return fail_on(reader, row->line, "column %d holds '%.60s', not a number",
                           column->number, cell);
        if (*number.unit && strcmp(number.unit, own.text) != 0) {
            memcpy(own.text, number.unit, sizeof own.text);
            if (!units_factor(reader->units, own.text, column->dimension, &own.factor,
                              reader->error)) {
                error_locate(reader->error, reader->request->path, row->line);
                return false;
            }
        }
        double value = number.value * (*number.unit ? own.factor : unit.factor);
        if (!(fabs(value) <= 1e30))
            return fail_on(reader, row->line, "'%.60s' is too large", cell);
        table->rows.values[(size_t)index * (size_t)table->rows.width + (size_t)k] = value;
        table->lines[index] = row->line;
        column->low = value < column->low ? value : column->low;
        column->high = value > column->high ? value : column->high;
    }
    return (column->unit = keep(reader, *own.text ? own.text : unit.text)) ||
           fail_memory(reader->error);
}

static bool read_columns(const Reader *reader, const Indices *rows)
{
    CaseTable *table = reader->table;
    Pool *pool = &reader->spec->pool;
    int width = reader->columns.count;
    table->rows =
        (Rows){rows->count, width, POOL_ARRAY(pool, (size_t)rows->count * (size_t)width, double)};
    table->lines = POOL_ARRAY(pool, rows->count, int);
    bool ok = (table->rows.values && table->lines) || fail_memory(reader->error);
    for (int k = 0; ok && k < width; k++) {
        const Measure *measure = reader->request->measures ? &reader->request->measures[k] : NULL;
        const Heading heading = table_heading(reader->source, reader->columns.items[k]);
        HeadingUnit unit;
        table->columns[k] =
            (TableColumn){reader->columns.items[k] + 1,
                          measure ? measure->key : "value",
                          keep(reader, heading_text(&heading).text),
                          .dimension = measure ? dimension_of(measure->quantity) : PURE_NUMBER,
                          INFINITY,
                          -INFINITY};
        ok = (table->columns[k].heading || fail_memory(reader->error)) &&
             find_unit(reader, k, table->columns[k].dimension, &unit) &&
             read_column(reader, rows, k, unit);
    }
    return ok;
}

// Numbers that go on after some text would otherwise be taken for a footer.
static bool check_strays(const Reader *reader)
{
    const Indices *strays = &reader->source->strays;
    for (int k = 0; k < strays->count; k++) {
        bool numbers = true;
        for (int c = 0; c < reader->columns.count; c++)
            numbers = numbers && cell_kind(sheet_cell(row_of(reader, strays->items[k]),
                                                      reader->columns.items[c])) == CELL_NUMBER;
        const SheetRow *text = row_of(reader, strays->items[0] - 1);
        if (numbers)
            return fail_on(reader, text->line,
                           "'%.60s' is not a number, but more numbers follow; put # before this "
                           "line to pass over it",
                           text->cells[*text->cells[0] ? 0 : text->count - 1]);
    }
    return true;
}

// A machine repeats its header as the test goes on. Under it, a curve that starts again is another
// specimen's, and one with other units or columns cannot be joined on.
static bool check_later_blocks(const Reader *reader)
{
    const SheetTable *source = reader->source;
    const CaseTable *table = reader->table;
    for (int k = 0, row = 0; k < source->repeats.count; k++) {
        int line = row_of(reader, source->rows.items[source->repeats.items[k]])->line;
        while (row < table->rows.count - 1 && table->lines[row] < line)
            row++;
        const double *x = table->rows.values + (size_t)row * (size_t)table->rows.width;
        double fall = row > 0 ? fabs(x[-table->rows.width] - table->rows.values[0]) -
                                    fabs(*x - table->rows.values[0])
                              : 0;
        if (fall > (table->columns[0].high - table->columns[0].low) / 4)
            return fail_on(reader, line,
                           "a second curve starts here; keep one curve to a file or a sheet");
    }
    for (const SheetTable *other = reader->layout->tables;
         other < reader->layout->tables + reader->layout->table_count; other++) {
        bool alike = other != source && other->width == source->width;
        for (int c = 0; alike && c < reader->columns.count; c++) {
            const Heading headings[2] = {table_heading(source, reader->columns.items[c]),
                                         table_heading(other, reader->columns.items[c])};
            alike = heading_quantity(&headings[1]) == heading_quantity(&headings[0]) &&
                    other->header_count > 0 && source->header_count > 0;
        }
        if (alike)
            return fail_on(
                reader, other->header[other->header_count - 1].row.line,
                "this header differs from that on line %d; keep one curve to a file or a sheet",
                source->header[source->header_count - 1].row.line);
    }
    return true;
}

static bool find_columns(Reader *reader)
{
    const Sheet *sheet = reader->layout->sheet;
    const Measure *measures = reader->request->measures;
    int32_t pair[2];
    reader->source = choose_table(reader->layout, measures);
    if (!reader->source)
        return fail_on(reader, 0, "there are no rows of numbers%s%.60s%s",
                       sheet->part ? " in the sheet '" : "", sheet->part ? sheet->part : "",
                       !sheet->part             ? ""
                       : sheet->other_parts > 0 ? "'; choose another with the key 'sheet'"
                                                : "'");
    if (measures)
        return choose_columns(sheet, reader->source, measures, reader->units, pair,
                              reader->spec->warnings, reader->error) &&
               (indices_copy(&reader->columns, pair, 2) || fail_memory(reader->error));
    return list_number_columns(sheet, reader->source, 1, &reader->columns, reader->error) &&
           (reader->columns.count <= MAX_TABLE_COLUMNS ||
            fail_on(reader, row_of(reader, reader->source->rows.items[0])->line,
                    "a row may have at most %d columns", MAX_TABLE_COLUMNS));
}

static bool read_sheet(Reader *reader)
{
    const Sheet *sheet = reader->layout->sheet;
    CaseTable *table = reader->table;
    Indices rows = {0};
    *table = (CaseTable){keep(reader, reader->request->key), reader->request->path,
                         keep(reader, sheet->part ? sheet->part : "")};
    bool ok = ((table->key && table->sheet) || fail_memory(reader->error)) &&
              find_columns(reader) && check_strays(reader) && choose_rows(reader, &rows) &&
              check_for_error_cells(sheet, &rows, &reader->columns, reader->error) &&
              find_decimal_mark(sheet, &rows, &reader->columns, &reader->mark,
                                reader->spec->warnings, reader->error) &&
              read_columns(reader, &rows) && check_later_blocks(reader);
    free(rows.items);
    free(reader->columns.items);
    return ok;
}

const CaseTable *table_read(Case *spec, const TableRequest *request, Units *units, Error *error)
{
    Sheet sheet;
    Layout layout = {0};
    Reader reader = {spec,
                     request,
                     &layout,
                     .units = units,
                     .table = POOL_ARRAY(&spec->pool, 1, CaseTable),
                     .error = error};
    bool ok = sheet_read(request->path, request->sheet, &sheet, error) &&
              (reader.table || fail_memory(error)) && layout_find(&sheet, &layout, error) &&
              read_sheet(&reader);
    layout_free(&layout);
    sheet_free(&sheet);
    if (!ok) {
        name_other_kind(request->path, FILE_TABLE, "a table", error);
        return NULL;
    }
    CaseTable **link = &spec->tables;
    while (*link)
        link = &(*link)->next;
    return *link = reader.table;
}
