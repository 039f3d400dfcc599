#include "sheet.h"

#include <stdlib.h>
#include <string.h>

#include "text.h"

enum { LARGEST_SHEET = 256 << 20, MAX_COLUMNS = 4096 };

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

// Titles may hold anything, so the separator is the one that the last row uses.
static char find_separator(const char *text)
{
    if (strncmp(text, "sep=", 4) == 0 && text[4] && strchr(",;\t", text[4]))
        return text[4];
    bool seen[256] = {false};
    for (const char *line = text; *line; line += *line == '\n') {
        size_t length = strcspn(line, "\n");
        bool counts = *line != '#' && strspn(line, " \t,;") < length;
        if (counts)
            memset(seen, 0, sizeof seen);
        bool quoted = false;
        for (size_t i = 0; counts && i < length; i++) {
            quoted ^= line[i] == '"';
            seen[(unsigned char)line[i]] |= !quoted;
        }
        line += length;
    }
    return (char)(seen[';'] ? ';' : seen['\t'] ? '\t' : seen[','] ? ',' : ' ');
}

typedef struct {
    char *at;
    int line;
    char separator;
} Cursor;

// Copies a quoted cell's text down to `to`, and returns the new end.
static char *unquote(Cursor *cursor, char *to)
{
    char *from = cursor->at + 1;
    for (; *from && (from[0] != '"' || from[1] == '"'); from++) {
        from += *from == '"';
        cursor->line += *from == '\n';
        *to++ = *from;
    }
    cursor->at = from + (*from == '"');
    return to;
}

static bool ends_cell(const Cursor *cursor)
{
    char c = *cursor->at;
    return !c || c == '\n' || c == cursor->separator;
}

// Cuts the next cell out in place, and gives in `ending` the character that ended it.
static char *next_cell(Cursor *cursor, char *ending)
{
    while (is_blank(*cursor->at) && (*cursor->at == ' ' || cursor->separator != '\t'))
        cursor->at++;
    char *cell = cursor->at;
    char *end = *cell == '"' ? unquote(cursor, cell) : cell;
    while (!ends_cell(cursor))
        *end++ = *cursor->at++;
    *ending = *cursor->at;
    cursor->at += *ending != '\0';
    while (end > cell && is_blank(end[-1]))
        end--;
    *end = '\0';
    return cell;
}

static bool read_row(Sheet *sheet, Cursor *cursor, Error *error)
{
    char *cells[MAX_COLUMNS];
    SheetRow row = {.line = cursor->line};
    char ending = cursor->separator;
    for (int column = 0; ending == cursor->separator; column++) {
        if (column == MAX_COLUMNS)
            return fail_at(error, sheet->name, row.line, "more than %d columns", MAX_COLUMNS);
        cells[column] = next_cell(cursor, &ending);
        row.count = cells[column][0] ? column + 1 : row.count;
    }
    cursor->line++;
    if (row.count == 0 || cells[0][0] == '#' || strcmp(cells[0], "sep=") == 0)
        return true;
    row.cells = POOL_ARRAY(&sheet->pool, row.count, char *);
    if (!row.cells || !GROW(sheet->rows, sheet->row_count))
        return fail_memory(error);
    memcpy(row.cells, cells, sizeof(char *) * (size_t)row.count);
    sheet->rows[sheet->row_count++] = row;
    return true;
}

bool sheet_read(const char *path, Sheet *sheet, Error *error)
{
    *sheet = (Sheet){.name = path};
    Bytes text;
    if (!text_read(path, LARGEST_SHEET, &text, error))
        return false;
    Cursor cursor = {pool_text(&sheet->pool, text.data, text.size), 1, find_separator(text.data)};
    free(text.data);
    sheet->separator = cursor.separator;
    bool ok = cursor.at || fail_memory(error);
    while (ok && *cursor.at)
        ok = read_row(sheet, &cursor, error);
    return ok;
}

bool sheet_sample(const char *path, int rows, Sheet *sheet, Error *error)
{
    *sheet = (Sheet){.name = path, .separator = ','};
    Bytes text;
    if (!file_read(path, LARGEST_SHEET, &text, error))
        return false;
    Cursor cursor = {pool_text(&sheet->pool, text.data, text.size), 1, ','};
    free(text.data);
    bool ok = (cursor.at || fail_memory(error)) && read_row(sheet, &cursor, error);
    int lines = 0;
    for (const char *at = cursor.at; ok && (at = strchr(at, '\n')); at++)
        lines++;
    for (int line = 0; ok && line < lines && *cursor.at; line++) {
        char *end = strchr(cursor.at, '\n');
        if (line % (lines / rows + 1) == 0 || line == lines - 1 || !end)
            ok = read_row(sheet, &cursor, error);
        else
            cursor.at = end + 1;
    }
    return ok;
}

void sheet_free(Sheet *sheet)
{
    free(sheet->rows);
    pool_free(&sheet->pool);
}

bool sheet_number(const SheetRow *row, int column, double *value)
{
    char number[64];
    if (column >= row->count || strlen(row->cells[column]) >= sizeof number)
        return false;
    (void)snprintf(number, sizeof number, "%s", row->cells[column]);
    char *comma = strchr(number, ',');
    if (comma)
        *comma = '.';
    const char *rest = number_parse(number, value);
    return rest && !*rest;
}

// Whether the mark could separate thousands: one to three digits, not a zero, then three.
static bool could_group(const char *cell, const char *mark)
{
    const char *digits = cell + (*cell == '-' || *cell == '+');
    return mark > digits && mark - digits <= 3 && *digits != '0' &&
           strspn(mark + 1, "0123456789") == 3 && !mark[4];
}

// A cell such as 0,25 shows what its mark means. A point is decimal unless a comma shows itself.
bool sheet_check_decimal_marks(const Sheet *sheet, int first_row, Error *error)
{
    const char *sample[2] = {NULL, NULL}; // with a point; with a comma
    int line[2] = {0, 0};
    bool comma_is_decimal = false;
    for (const SheetRow *row = sheet->rows + first_row; row < sheet->rows + sheet->row_count;
         row++) {
        for (int column = 0; column < row->count; column++) {
            double value = 0;
            const char *mark = strpbrk(row->cells[column], ".,");
            if (!mark || !sheet_number(row, column, &value))
                continue;
            comma_is_decimal |= *mark == ',' && !could_group(row->cells[column], mark);
            line[*mark == ','] = sample[*mark == ','] ? line[*mark == ','] : row->line;
            sample[*mark == ','] = sample[*mark == ','] ? sample[*mark == ','] : row->cells[column];
        }
    }
    if (sample[0] && sample[1])
        return fail_at(
            error, sheet->name, line[1],
            "'%s' has a comma, but '%s' on line %d has a point; use one decimal mark, and "
            "no separator of thousands",
            sample[1], sample[0], line[0]);
    if (sample[1] && !comma_is_decimal)
        return fail_at(error, sheet->name, line[1],
                       "the comma in '%s' could be a decimal mark or separate thousands; write "
                       "numbers with a decimal point",
                       sample[1]);
    return true;
}

int sheet_first_data_row(const Sheet *sheet)
{
    int index = 0;
    double value = 0;
    while (index < sheet->row_count && !(sheet_number(&sheet->rows[index], 0, &value) &&
                                         sheet_number(&sheet->rows[index], 1, &value)))
        index++;
    return index;
}
