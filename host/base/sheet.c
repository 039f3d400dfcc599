#include "sheet.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "text.h"
#include "workbook.h"

// In the order of their claim: a line with a semicolon may have decimal commas too.
static const char SEPARATORS[] = ";|\t, ";
enum { SEPARATOR_COUNT = sizeof SEPARATORS - 1, LINES_SAMPLED = 2000 };

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

// As in "0,05 10,15": no word has two commas, a point with its comma, or a comma at its end.
static bool has_decimal_commas_between_blanks(const char *line, const char *end)
{
    int words = 0;
    for (const char *at = line + strspn(line, " "); at < end; at += strspn(at, " "), words++) {
        at += strspn(at, "+-0123456789");
        if (*at == ',' && isdigit((unsigned char)at[1]))
            at += 1 + strspn(at + 1, "+-0123456789eE");
        if (at < end && *at != ' ')
            return false;
    }
    return words > 1;
}

// An index of SEPARATORS. A blank or a tab after a comma is only for show.
static int separator_of_line(const char *line, const char *end)
{
    bool seen[256] = {false};
    bool quoted = false;
    for (const char *at = line; at < end; at++) {
        quoted ^= *at == '"';
        seen[(unsigned char)*at] |= !quoted && !(at > line && at[-1] == ',' && is_blank(*at));
    }
    seen[','] = seen[','] && !has_decimal_commas_between_blanks(line, end);
    int index = 0;
    while (index < SEPARATOR_COUNT - 1 && !seen[(unsigned char)SEPARATORS[index]])
        index++;
    return index;
}

// Titles and footers may hold anything, so the lines that are mostly digits decide. A line of one
// cell has no say.
static char find_separator(const char *text)
{
    if (strncmp(text, "sep=", 4) == 0 && text[4] && strchr(SEPARATORS, text[4]))
        return text[4];
    long votes[SEPARATOR_COUNT] = {0};
    int sampled = 0;
    for (const char *line = text, *end = NULL; *line && sampled < LINES_SAMPLED;
         line = end + (*end == '\n')) {
        end = line + strcspn(line, "\n");
        long balance = 0;
        for (const char *at = line; at < end; at++)
            balance += !!isdigit((unsigned char)*at) - !!isalpha((unsigned char)*at);
        int index = separator_of_line(line, end);
        if (*line != '#' && memchr(line, SEPARATORS[index], (size_t)(end - line)))
            votes[index] += balance > 0 ? LINES_SAMPLED : 1;
        sampled += balance > 0;
    }
    int best = 0;
    for (int index = 1; index < SEPARATOR_COUNT; index++)
        best = votes[index] > votes[best] ? index : best;
    return (char)(votes[best] > 0 ? SEPARATORS[best] : ' ');
}

// The cells are cut out of a copy of the sheet's text, which starts at `copy`.
typedef struct {
    char *at;
    const char *copy;
    int line;
    char separator;
    char endings[4]; // of a cell
} Cursor;

static bool ends_cell(const Cursor *cursor, char c)
{
    return strchr(cursor->endings, c) != NULL;
}

// A quote that is not closed at the end of a cell is a sign for inches, or a slip. It must not
// swallow the rows below.
static bool opens_quoted_cell(const Cursor *cursor)
{
    const char *at = cursor->at;
    if (*at != '"')
        return false;
    while ((at = strchr(at + 1, '"')) && at[1] == '"')
        at++;
    while (at && is_blank(*++at) && !ends_cell(cursor, *at))
        continue;
    return at && ends_cell(cursor, *at);
}

// Copies a quoted cell's text down to `to`, and returns the new end.
static char *unquote(Cursor *cursor, char *to)
{
    char *from = cursor->at + 1;
    for (; from[0] != '"' || from[1] == '"'; from++) {
        from += *from == '"';
        cursor->line += *from == '\n';
        *to++ = *from;
    }
    cursor->at = from + 1;
    return to;
}

// Cuts the next cell out in place, and says whether the row has more.
static char *next_cell(Cursor *cursor, bool *more)
{
    while (is_blank(*cursor->at) && (*cursor->at == ' ' || cursor->separator != '\t'))
        cursor->at++;
    char *cell = cursor->at;
    char *end = opens_quoted_cell(cursor) ? unquote(cursor, cell) : NULL;
    cursor->at += strcspn(cursor->at, cursor->endings);
    end = end ? end : cursor->at;
    *more = *cursor->at && *cursor->at != '\n';
    cursor->at += *cursor->at != '\0';
    while (end > cell && is_blank(end[-1]))
        end--;
    *end = '\0';
    while (is_blank(*cell))
        cell++;
    return cell;
}

bool sheet_add_row(Sheet *sheet, SheetRow row, Error *error)
{
    for (row.count = row.fields; row.count > 0 && !*row.cells[row.count - 1];)
        row.count--;
    if (row.count == 0)
        return true;
    if (sheet->spare_count < row.count) {
        sheet->spare = POOL_ARRAY(&sheet->pool, MAX_COLUMNS, const char *);
        sheet->spare_count = sheet->spare ? MAX_COLUMNS : 0;
    }
    if (!sheet->spare || !GROW(sheet->rows, sheet->row_count))
        return fail_memory(error);
    row.cells = memcpy(sheet->spare, row.cells, sizeof(char *) * (size_t)row.count);
    sheet->spare += row.count;
    sheet->spare_count -= row.count;
    sheet->rows[sheet->row_count++] = row;
    return true;
}

static bool read_row(Sheet *sheet, Cursor *cursor, Error *error)
{
    const char *cells[MAX_COLUMNS];
    SheetRow row = {cursor->line, .cells = cells,
                    .text = sheet->text + (cursor->at - cursor->copy)};
    for (bool more = true; more; row.fields++) {
        if (row.fields == MAX_COLUMNS)
            return fail_at(error, sheet->name, row.line, "more than %d columns", MAX_COLUMNS);
        cells[row.fields] = next_cell(cursor, &more);
    }
    cursor->line++;
    // Excel's hint of the separator, and the fence around a table that was copied from Markdown.
    return strncmp(row.text, "sep=", 4) == 0 || strncmp(row.text, "```", 3) == 0 ||
           sheet_add_row(sheet, row, error);
}

static bool start_cursor(Sheet *sheet, char separator, Cursor *cursor, Error *error)
{
    pool_free(&sheet->pool);
    sheet->row_count = sheet->spare_count = 0;
    sheet->separator = separator;
    char *copy = pool_text(&sheet->pool, sheet->text, strlen(sheet->text));
    *cursor = (Cursor){copy, copy, 1, separator, {'\n', separator, separator == ' ' ? '\t' : '\0'}};
    return copy || fail_memory(error);
}

bool sheet_split(Sheet *sheet, char separator, Error *error)
{
    Cursor cursor;
    bool ok = start_cursor(sheet, separator, &cursor, error);
    while (ok && *cursor.at)
        ok = read_row(sheet, &cursor, error);
    return ok;
}

bool sheet_read(const char *path, const char *part, Sheet *sheet, Error *error)
{
    *sheet = (Sheet){.name = path};
    Bytes bytes;
    if (!file_read(path, LARGEST_SHEET, &bytes, error))
        return false;
    if (is_zip_archive(&bytes)) {
        bool ok = workbook_read(&bytes, part, sheet, error);
        free(bytes.data);
        return ok;
    }
    if (!text_decode(path, &bytes, error))
        return false;
    sheet->text = bytes.data;
    return (!part ||
            fail_at(error, path, 0, "this is no workbook, so it has no sheet '%.60s'", part)) &&
           sheet_split(sheet, find_separator(sheet->text), error);
}

bool sheet_sample(const char *path, int rows, Sheet *sheet, Error *error)
{
    *sheet = (Sheet){.name = path};
    Bytes text;
    Cursor cursor;
    if (!file_read(path, LARGEST_SHEET, &text, error))
        return false;
    sheet->text = text.data;
    bool ok = start_cursor(sheet, ',', &cursor, error) && read_row(sheet, &cursor, error);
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
    free(sheet->text);
    pool_free(&sheet->pool);
}
