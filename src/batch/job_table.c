#include "job_table.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "../../host/base/file_kind.h"
#include "../../host/base/text.h"
#include "../case/cells.h"
#include "../case/column_names.h"
#include "../case/schema.h"

enum { TITLE_SIZE = 512 };

// A cell of the header, as in "mesh.diameter (cm)" or "mesh.diameter / cm".
typedef struct {
    char path[TITLE_SIZE], unit[TITLE_SIZE];
} Title;

typedef struct {
    Sheet sheet;
    int header, unit_row; // the second is -1 if there is none
    Indices rows, columns, number_columns;
    char mark;
    Design *design;
    Error *error;
} JobTable;

// Leaves out what introduces or encloses the unit.
static void copy_unit(const char *text, char unit[TITLE_SIZE])
{
    text += strspn(text, " ,/");
    text += strncmp(text, "in ", 3) == 0 ? 3 : 0;
    size_t length = strlen(text);
    if (length > 1 && strchr("([{", *text) && strchr(")]}", text[length - 1])) {
        text++;
        length -= 2;
    }
    (void)snprintf(unit, TITLE_SIZE, "%.*s", length == 1 && *text == '-' ? 0 : (int)length, text);
}

// A material's name may have blanks in it, so the path ends at the first after its last key.
static Title split_title(const char *cell)
{
    Title title;
    cell += strspn(cell, "# ");
    size_t end = strcspn(cell, "([{");
    size_t last = 0;
    for (size_t at = 0; at + 1 < end; at++)
        last = cell[at] == '.' && isalnum((unsigned char)cell[at + 1]) ? at : last;
    end = last + strcspn(cell + last, " \n,/%([{");
    (void)snprintf(title.path, TITLE_SIZE, "%.*s", (int)end, cell);
    copy_unit(cell + end + (cell[end] == '\n'), title.unit);
    return title;
}

// Whether it starts with a key of a case. The rest is checked with each job.
static bool is_path(const char *cell)
{
    const Title title = split_title(cell);
    size_t length = strcspn(title.path, ".");
    const Key *key = case_schema()->keys;
    while (key->name &&
           (strlen(key->name) != length || strncmp(key->name, title.path, length) != 0))
        key++;
    return title.path[length] ? key->name && !strpbrk(title.path, ";\t")
                              : strcmp(title.path, "title") == 0 && !*title.unit;
}

static int count_paths(const SheetRow *row)
{
    int count = 0;
    for (int k = 0; k < row->count; k++)
        count += is_path(row->cells[k]);
    return count;
}

// The header is the row near the top that has the most paths. Returns how many that is.
static int find_header(JobTable *table)
{
    int most = 0;
    for (int index = 0; index < table->sheet.row_count && index < 100; index++) {
        const SheetRow *row = &table->sheet.rows[index];
        int score = 2 * count_paths(row);
        score -= score > 0 && is_comment(row);
        table->header = score > most ? index : table->header;
        most = score > most ? score : most;
    }
    return (most + 1) / 2;
}

// The rows may be mostly text, so it is the header that shows the separator. A header of one path
// has none, and then commas and blanks belong to the cells.
static bool split_at_header(JobTable *table)
{
    Sheet *sheet = &table->sheet;
    char best = sheet->separator;
    int most = 0;
    for (const char *separator = ";\t,| "; sheet->text && *separator; separator++) {
        if (!sheet_split(sheet, *separator, table->error))
            continue;
        int paths = find_header(table);
        const SheetRow *header = paths > 0 ? &sheet->rows[table->header] : NULL;
        bool alone = paths == 1 && (header->fields == 1 || *separator == ' ');
        int score = header ? 2 * paths + !alone : 0;
        best = (char)(score <= most ? best : alone ? WHOLE_LINES : *separator);
        most = score > most ? score : most;
    }
    return (!sheet->text || sheet_split(sheet, best, table->error)) &&
           (find_header(table) > 0 ||
            fail_at(
                table->error, sheet->name, sheet->row_count ? sheet->rows[0].line : 0,
                "expected a header of paths, spelled as in the case, such as mesh.notch_radius"));
}

static bool is_text_column(const JobTable *table, int column)
{
    return is_text_path(split_title(sheet_cell(&table->sheet.rows[table->header], column)).path);
}

// A row of units has no number in it, where the next row has.
static bool is_unit_row(const JobTable *table, int index)
{
    const Sheet *sheet = &table->sheet;
    bool numbers_follow = false;
    for (int k = 0; index + 1 < sheet->row_count && k < sheet->rows[index].count; k++) {
        char unit[TITLE_SIZE];
        copy_unit(sheet->rows[index].cells[k], unit);
        bool above_number = cell_kind(sheet_cell(&sheet->rows[index + 1], k)) == CELL_NUMBER;
        if (*unit && (is_text_column(table, k) || !is_unit(unit)))
            return false;
        numbers_follow = numbers_follow || above_number || *unit;
    }
    return numbers_follow;
}

static bool repeats(const SheetRow *row, const SheetRow *earlier)
{
    bool same = row->count == earlier->count;
    for (int k = 0; same && k < row->count; k++)
        same = strcmp(row->cells[k], earlier->cells[k]) == 0;
    return same;
}

// In a column of text, "#1 annealed" is a name. It is a comment only if its row lacks the other
// cells, or in a table of one column if a blank follows the #.
static bool is_job(const JobTable *table, const SheetRow *row)
{
    const SheetRow *header = &table->sheet.rows[table->header];
    if (repeats(row, header) ||
        (table->unit_row >= 0 && repeats(row, &table->sheet.rows[table->unit_row])))
        return false;
    return !is_comment(row) || (is_text_column(table, 0) &&
                                (header->count > 1 ? row->fields >= header->count || !row->text
                                                   : row->cells[0][1] > ' '));
}

static bool list_rows(JobTable *table)
{
    const Sheet *sheet = &table->sheet;
    const SheetRow *header = &sheet->rows[table->header];
    table->unit_row = is_unit_row(table, table->header + 1) ? table->header + 1 : -1;
    for (int index = table->header + 1; index < sheet->row_count; index++) {
        const SheetRow *row = &sheet->rows[index];
        if (!is_job(table, row))
            continue;
        if (row->count > header->count)
            return fail_at(table->error, sheet->name, row->line,
                           "this row has %d cells, and the header has %d", row->count,
                           header->count);
        if (!indices_add(&table->rows, index))
            return fail_memory(table->error);
    }
    return table->rows.count > 0 ||
           fail_at(table->error, sheet->name, header->line, "there are no rows under the header");
}

// An empty column, and the whole numbers that pandas puts first.
static bool is_passed_over(const JobTable *table, int column)
{
    const char *title = table->sheet.rows[table->header].cells[column];
    bool counts = column == 0 && names_index(title);
    bool idle = counts || !*title;
    for (int k = 0; idle && k < table->rows.count; k++) {
        const char *cell = sheet_cell(&table->sheet.rows[table->rows.items[k]], column);
        idle = !cell[counts ? strspn(cell, "0123456789") : 0];
    }
    return idle;
}

static bool list_columns(JobTable *table)
{
    const SheetRow *header = &table->sheet.rows[table->header];
    for (int column = 0; column < header->count; column++) {
        if (is_passed_over(table, column))
            continue;
        if (!is_path(header->cells[column]))
            return fail_at(table->error, table->sheet.name, header->line,
                           "the header of column %d, '%.80s', is not a path of the case, such as "
                           "mesh.notch_radius; notes can go in a column 'title'",
                           column + 1, header->cells[column]);
        if (!indices_add(&table->columns, column) ||
            (!is_text_column(table, column) && !indices_add(&table->number_columns, column)))
            return fail_memory(table->error);
    }
    return true;
}

// A number is written as YAML reads it, with the unit of its column unless it has its own.
static bool read_value(const JobTable *table, const SheetRow *row, int column, const Title *title,
                       const char **value)
{
    char text[TITLE_SIZE + 40];
    CellNumber number;
    const char *cell = sheet_cell(row, column);
    bool word = !*cell || strcmp(cell, "auto") == 0 || strcmp(cell, "null") == 0;
    double plain = 0;
    if (cell_number(cell, table->mark, &number)) {
        const char *unit = *number.unit ? number.unit : title->unit;
        const char *rest = number_parse(cell, &plain);
        (void)snprintf(text, sizeof text, "%s%s%s", number_format(number.value).text,
                       *unit ? " " : "", unit);
        cell = *number.unit && rest && plain == number.value && is_unit(rest) ? cell : text;
    } else if (*cell == '#' || (*title->unit && !word)) {
        return fail_at(table->error, table->sheet.name, row->line,
                       "column %d holds '%.60s', not a number", column + 1, cell);
    }
    return (*value = pool_text(&table->design->pool, cell, strlen(cell))) ||
           fail_memory(table->error);
}

static bool read_column(const JobTable *table, int column, Factor *factor)
{
    const Sheet *sheet = &table->sheet;
    Pool *pool = &table->design->pool;
    Title title = split_title(sheet->rows[table->header].cells[column]);
    char below[TITLE_SIZE];
    copy_unit(table->unit_row < 0 ? "" : sheet_cell(&sheet->rows[table->unit_row], column), below);
    if (*below && *title.unit && strcmp(below, title.unit) != 0)
        return fail_at(table->error, sheet->name, sheet->rows[table->unit_row].line,
                       "column %d has two units, '%.60s' and '%.60s'", column + 1, title.unit,
                       below);
    if (*below)
        memcpy(title.unit, below, TITLE_SIZE);
    *factor = (Factor){pool_text(pool, title.path, strlen(title.path)),
                       POOL_ARRAY(pool, table->rows.count, const char *), table->rows.count};
    bool ok = (factor->path && factor->values) || fail_memory(table->error);
    bool is_text = is_text_column(table, column);
    for (int k = 0; ok && k < factor->count; k++) {
        const SheetRow *row = &sheet->rows[table->rows.items[k]];
        const char *cell = sheet_cell(row, column);
        ok = is_text ? (factor->values[k] = pool_text(pool, cell, strlen(cell))) ||
                           fail_memory(table->error)
                     : read_value(table, row, column, &title, &factor->values[k]);
    }
    return ok;
}

// It would otherwise pass for a job with that title.
static void warn_of_summary_row(const JobTable *table)
{
    static const char *const WORDS[] = {"total", "totals",  "sum",       "summe",
                                        "mean",  "average", "mittelwert"};
    const SheetRow *row = &table->sheet.rows[table->rows.items[table->rows.count - 1]];
    const char *first = sheet_cell(row, table->columns.items[0]);
    for (int k = 0; k < COUNT_OF(WORDS); k++)
        if (strcasecmp(first, WORDS[k]) == 0)
            warn(&table->design->warnings,
                 "%.200s:%d: the row '%s' is run as a job; remove it if it only sums up the others",
                 table->sheet.name, row->line, first);
}

static bool note_lines(const JobTable *table)
{
    Design *design = table->design;
    design->row_count = table->rows.count;
    design->lines = POOL_ARRAY(&design->pool, design->row_count, int);
    for (int k = 0; design->lines && k < design->row_count; k++)
        design->lines[k] = table->sheet.rows[table->rows.items[k]].line;
    return design->lines || fail_memory(table->error);
}

// A file whose own name has a # in it comes first.
static bool open_sheet(const char *name, JobTable *table)
{
    const char *hash =
        file_exists(name) ? NULL : strchr(strrchr(name, '/') ? strrchr(name, '/') : name, '#');
    table->design->table =
        pool_text(&table->design->pool, name, hash ? (size_t)(hash - name) : strlen(name));
    return (table->design->table || fail_memory(table->error)) &&
           sheet_read(table->design->table, hash ? hash + 1 : NULL, &table->sheet, table->error);
}

bool job_table_read(const char *name, int more, Design *design, Factor **factors, int *count,
                    Error *error)
{
    JobTable table = {.design = design, .error = error};
    bool ok = open_sheet(name, &table) && split_at_header(&table) && list_rows(&table) &&
              list_columns(&table) && note_lines(&table) &&
              check_for_error_cells(&table.sheet, &table.rows, &table.columns, error) &&
              find_decimal_mark(&table.sheet, &table.rows, &table.number_columns, &table.mark,
                                &design->warnings, error) &&
              ((*factors = POOL_ARRAY(&design->pool, table.columns.count + more, Factor)) ||
               fail_memory(error));
    *count = table.columns.count;
    for (int k = 0; ok && k < *count; k++)
        ok = read_column(&table, table.columns.items[k], &(*factors)[k]);
    if (ok)
        warn_of_summary_row(&table);
    if (!ok && design->table)
        name_other_kind(design->table, FILE_TABLE, "a table", error);
    sheet_free(&table.sheet);
    free(table.rows.items);
    free(table.columns.items);
    free(table.number_columns.items);
    return ok;
}
