#include "cells.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "../../host/base/digits.h"
#include "../../host/base/text.h"
#include "units.h"

enum { CELL_SIZE = 128, MAX_ERRORS_NAMED = 5 };

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static const char *copy_digits(const char *from, char **to)
{
    while (is_digit(*from))
        *(*to)++ = *from++;
    return from;
}

// Thousands are separated by one sign throughout. The first group has one to three digits and no
// leading zero, and the others have three.
static const char *copy_whole_part(const char *from, char mark, char **to)
{
    const char *end = copy_digits(from, to);
    char sign = *end;
    bool grouped = end > from && end - from <= 3 && *from != '0' && sign != mark &&
                   (sign == ',' || sign == '.' || sign == ' ' || sign == '\'');
    while (grouped && *end == sign && is_digit(end[1]) && is_digit(end[2]) && is_digit(end[3]) &&
           !is_digit(end[4]))
        end = copy_digits(end + 1, to);
    return end;
}

// Writes the number that the text starts with as C would, and returns what follows; or NULL.
// Fortran marks an exponent with a D.
static const char *copy_number(const char *from, char mark, char *to)
{
    if (*from == '-' || *from == '+')
        *to++ = *from++;
    if (!is_digit(from[*from == mark]))
        return NULL;
    from = copy_whole_part(from, mark, &to);
    if (*from == mark) {
        *to++ = '.';
        from = copy_digits(from + 1, &to);
    }
    if (*from && strchr("eEdD", *from) && is_digit(from[1 + (from[1] == '-' || from[1] == '+')])) {
        *to++ = 'e';
        *to++ = from[1];
        from = copy_digits(from + 2, &to);
    }
    *to = '\0';
    return from + (*from == ' ');
}

// Digits with a point between them are by far the most common, and need no copy.
static bool is_plain_number(const char *cell)
{
    const char *start = cell + (*cell == '-');
    const char *at = start;
    while (is_digit(*at))
        at++;
    at += at > start && *at == '.';
    while (is_digit(*at))
        at++;
    return at > start && !*at;
}

// Returns the unit, which may be empty; or NULL if the cell is no number.
static const char *split_cell(const char *cell, char mark, char plain[CELL_SIZE],
                              char digits[CELL_SIZE])
{
    if (strnlen(cell, CELL_SIZE) >= CELL_SIZE / 2)
        return NULL;
    const char *rest = copy_number(cell, mark, digits);
    if (rest && !*rest)
        return rest;
    text_plain(cell, plain, CELL_SIZE);
    rest = copy_number(plain, mark, digits);
    return rest && (!*rest || (!strchr(".-_*", *rest) && is_unit(rest))) ? rest : NULL;
}

static bool is_number(const char *cell, char mark, char digits[CELL_SIZE])
{
    char plain[CELL_SIZE];
    return split_cell(cell, mark, plain, digits) != NULL;
}

bool cell_number(const char *cell, char mark, CellNumber *number)
{
    char plain[CELL_SIZE];
    char digits[CELL_SIZE];
    bool as_it_is = mark == '.' && is_plain_number(cell);
    const char *unit = as_it_is ? "" : split_cell(cell, mark, plain, digits);
    if (!unit || (*unit && strlen(unit) >= sizeof number->unit))
        return false;
    memcpy(number->unit, unit, *unit ? strlen(unit) + 1 : 1);
    number->value = read_digits(as_it_is ? cell : digits);
    return isfinite(number->value);
}

// Each language has its own words for these. Most end in ! or ?, and a column that is too narrow
// shows only hashes.
static bool is_error(const char *cell)
{
    static const char *const BARE[] = {"#N/A", "#NV",  "#N/D",     "#N/B",         "#NA",
                                       "#I/T", "#Н/Д", "#SAKNAS!", "#GETTING_DATA"};
    size_t length = strlen(cell);
    for (int k = 0; k < COUNT_OF(BARE); k++)
        if (strcmp(cell, BARE[k]) == 0)
            return true;
    if (*cell != '#')
        return strncmp(cell, "Err:5", 5) == 0;
    return length > 3 && !strpbrk(cell, " abcdefghijklmnopqrstuvwxyz") &&
           strchr("!?", cell[length - 1]);
}

static bool stands_for_missing(const char *cell)
{
    static const char *const SIGNS[] = {"nan", "-nan", "inf", "-inf", "na", "n/a", "--", "?"};
    for (int k = 0; k < COUNT_OF(SIGNS); k++)
        if (strcasecmp(cell, SIGNS[k]) == 0)
            return true;
    return false;
}

CellKind cell_kind(const char *cell)
{
    char digits[CELL_SIZE];
    if (!*cell)
        return CELL_EMPTY;
    if (is_plain_number(cell))
        return CELL_NUMBER;
    if (is_number(cell, '.', digits) || is_number(cell, ',', digits))
        return CELL_NUMBER;
    if (is_error(cell))
        return CELL_ERROR;
    int balance = 0;
    for (const char *at = cell; *at; at++)
        balance += is_digit(*at) ? 1 : (*at | 0x20) >= 'a' && (*at | 0x20) <= 'z' ? -1 : 0;
    return balance > 0 || stands_for_missing(cell) ? CELL_GARBLED : CELL_TEXT;
}

// Hashes alone are a ruled line, unless numbers stand beside them.
bool is_comment(const SheetRow *row)
{
    const char *first = row->cells[0];
    bool overflowed = strlen(first) > 2 && !first[strspn(first, "#")] &&
                      cell_kind(sheet_cell(row, 1)) == CELL_NUMBER;
    return *first == '#' && !is_error(first) && !overflowed;
}

typedef struct {
    const char *cell;
    int line;
} Sample;

// The first cells that are numbers with only one of the marks, and the first that are with both,
// but not the same number. Index 0 is for the point and 1 for the comma.
typedef struct {
    Sample certain[2], doubtful[2];
} Marks;

static void weigh_cell(const char *cell, int line, Marks *marks)
{
    char digits[2][CELL_SIZE];
    if (marks->certain[0].cell && !strchr(cell, ',') && strchr(cell, '.') == strrchr(cell, '.'))
        return;
    const char *sign = strpbrk(cell, ".,");
    int own = sign && *sign == ',';
    if (!sign || (marks->certain[own].cell && !strpbrk(sign + 1, ".,")))
        return;
    bool by_point = is_number(cell, '.', digits[0]);
    bool by_comma = is_number(cell, ',', digits[1]);
    Sample *sample = by_point != by_comma                            ? &marks->certain[by_comma]
                     : by_point && strcmp(digits[0], digits[1]) != 0 ? &marks->doubtful[own]
                                                                     : NULL;
    if (sample && !sample->cell)
        *sample = (Sample){cell, line};
}

static Marks weigh_columns(const Sheet *sheet, const Indices *rows, const Indices *columns)
{
    Marks marks = {0};
    for (int k = 0; k < rows->count; k++) {
        const SheetRow *row = &sheet->rows[rows->items[k]];
        for (int c = 0; c < (columns ? columns->count : row->count); c++)
            weigh_cell(sheet_cell(row, columns ? columns->items[c] : c), row->line, &marks);
    }
    return marks;
}

// Where the columns that are read leave a doubt, the others may settle it. Failing that, a table
// with semicolons comes from a country that writes decimal commas. A workbook's own numbers always
// have a point.
bool find_decimal_mark(const Sheet *sheet, const Indices *rows, const Indices *columns, char *mark,
                       Warnings *warnings, Error *error)
{
    Marks marks = weigh_columns(sheet, rows, columns);
    Sample *point = &marks.certain[0];
    Sample *comma = &marks.certain[1];
    const Sample *doubt = &marks.doubtful[marks.doubtful[1].cell != NULL];
    if (sheet->separator == WORKBOOK_CELLS && !point->cell)
        *point = marks.doubtful[0];
    if (point->cell && comma->cell)
        return fail_at(
            error, sheet->name, comma->line,
            "'%s' has a decimal comma, but '%s' on line %d has a point; use one decimal mark",
            comma->cell, point->cell, point->line);
    if (!point->cell && !comma->cell && doubt->cell)
        memcpy(marks.certain, weigh_columns(sheet, rows, NULL).certain, sizeof marks.certain);
    *mark = comma->cell && !point->cell ? ',' : '.';
    if (!point->cell != !comma->cell || !doubt->cell)
        return true;
    if (marks.doubtful[1].cell && (sheet->separator != ';' || marks.doubtful[0].cell))
        return fail_at(error, sheet->name, doubt->line,
                       "the comma in '%s' could be a decimal mark or separate thousands; write "
                       "numbers with a decimal point",
                       doubt->cell);
    *mark = marks.doubtful[1].cell ? ',' : '.';
    if (*mark == '.' && sheet->separator == ';')
        warn(warnings,
             "%.200s:%d: the point in '%s' is read as a decimal mark, but in a table with "
             "semicolons it may separate thousands; if it does, save the numbers without it",
             sheet->name, doubt->line, doubt->cell);
    return true;
}

bool check_for_error_cells(const Sheet *sheet, const Indices *rows, const Indices *columns,
                           Error *error)
{
    char list[400] = "";
    int count = 0;
    int line = 0;
    for (int k = 0; k < rows->count && count < MAX_ERRORS_NAMED; k++) {
        const SheetRow *row = &sheet->rows[rows->items[k]];
        for (int c = 0; c < columns->count; c++) {
            char item[100];
            const char *cell = sheet_cell(row, columns->items[c]);
            if ((*cell != '#' && *cell != 'E') || !is_error(cell))
                continue;
            (void)snprintf(item, sizeof item, "%.30s in column %d of line %d", cell,
                           columns->items[c] + 1, row->line);
            list_append(list, sizeof list, item);
            line = count++ == 0 ? row->line : line;
        }
    }
    return count == 0 ||
           fail_at(error, sheet->name, line, "the spreadsheet has errors in place of values: %s%s",
                   list,
                   strstr(list, UNCALCULATED_CELL)
                       ? "; open the workbook and save it, so that its formulas have values"
                       : "");
}
