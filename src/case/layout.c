#include "layout.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cells.h"
#include "column_names.h"

enum { MAX_TABLES = 256, LONGEST_HEADER = 4096, MAX_ROWS_ABOVE = 24 };

static bool has_only_a_unit(const SheetRow *row)
{
    for (int k = 0; k < row->count; k++)
        if (is_only_a_unit(row->cells[k]))
            return true;
    return false;
}

// A 1 among units is the unit of a strain.
bool is_text_row(const SheetRow *row)
{
    for (int k = 0; k < row->count; k++)
        if (cell_kind(row->cells[k]) == CELL_NUMBER &&
            !(strcmp(row->cells[k], "1") == 0 && has_only_a_unit(row)))
            return false;
    return true;
}

static int first_filled(const SheetRow *row)
{
    int column = 0;
    while (!*row->cells[column])
        column++;
    return column;
}

static bool names_a_quantity(const SheetRow *row)
{
    for (int k = 0; k < row->count; k++)
        if (named_quantity(row->cells[k]))
            return true;
    return false;
}

// A row with a slip in it is still one of numbers, so that it is refused and not passed over. A
// name and a value are a note.
static bool is_number_row(const SheetRow *row)
{
    int counts[CELL_TEXT + 1] = {0};
    for (int k = 0; k < row->count && counts[CELL_NUMBER] < 2; k++)
        counts[cell_kind(row->cells[k])]++;
    if (counts[CELL_NUMBER] == 2)
        return true;
    const char *first = row->cells[first_filled(row)];
    if (counts[CELL_NUMBER] == 1)
        return (cell_kind(first) != CELL_TEXT || *first == '#') && !is_text_row(row);
    return counts[CELL_TEXT] == 0 && (counts[CELL_ERROR] > 0 || counts[CELL_GARBLED] > 1);
}

static bool has_statistic(const SheetRow *row)
{
    static const char *const WORDS[] = {"mean",    "average", "avg",     "median",     "max",
                                        "maximum", "min",     "minimum", "total",      "sum",
                                        "sd",      "std",     "stdev",   "mittelwert", "summe"};
    for (int k = 0; k < row->count; k++) {
        size_t length = strcspn(row->cells[k], " .:");
        for (int word = 0; word < COUNT_OF(WORDS); word++)
            if (length == strlen(WORDS[word]) &&
                strncasecmp(row->cells[k], WORDS[word], length) == 0)
                return true;
    }
    return false;
}

// As "Mean, 0.07, 10.3" is, or any text under a number at the start of a row.
static bool is_footer(const SheetRow *row, const SheetRow *first)
{
    int column = first_filled(row);
    return (has_statistic(row) && !has_statistic(first)) ||
           (cell_kind(row->cells[column]) == CELL_TEXT && *row->cells[column] != '#' &&
            cell_kind(sheet_cell(first, column)) == CELL_NUMBER);
}

// The pieces of a header's line, which lie one after another in `text`.
typedef struct {
    char *text;
    const char *pieces[MAX_COLUMNS];
    int count;
} Pieces;

// Brackets and quotes keep their contents together. `gap` is how many separators make one.
static void cut_line(Pieces *cut, const char *line, const char *separators, size_t gap)
{
    char *to = cut->text;
    cut->count = 0;
    for (const char *at = line; *(at += strspn(at, separators)) && *at != '\n' &&
                                at < line + LONGEST_HEADER && cut->count < MAX_COLUMNS;) {
        at += strspn(at, " ");
        cut->pieces[cut->count++] = to;
        for (int depth = 0, quoted = 0; *at && *at != '\n' && at < line + LONGEST_HEADER &&
                                        (depth > 0 || quoted || strspn(at, separators) < gap);
             at++) {
            depth += !!strchr("([{", *at) - (depth > 0 && strchr(")]}", *at));
            quoted ^= *at == '"';
            *to = *at;
            to += *at != '"';
        }
        *to++ = '\0';
    }
}

static bool belongs_to_last(const char *piece)
{
    return (*piece && strchr("([{/", *piece)) || strcmp(piece, "in") == 0 || is_only_a_unit(piece);
}

// A unit always joins the name before it. The words of a name may be joined too, up to its unit, or
// up to the word for its quantity, as in "Plastic strain True stress".
typedef enum { JOINS_NOTHING, JOINS_UNITS, JOINS_TO_UNIT, JOINS_TO_QUANTITY } Joining;

static void join_pieces(Pieces *cut, Joining joining)
{
    int count = 0;
    bool open = false;
    for (int k = 0; k < cut->count; k++) {
        const char *piece = cut->pieces[k];
        bool unit = belongs_to_last(piece) || (k > 0 && strcmp(cut->pieces[k - 1], "/") == 0);
        if (count > 0 && (unit || open))
            cut->text[piece - cut->text - 1] = ' ';
        else
            cut->pieces[count++] = piece;
        open = joining >= JOINS_TO_UNIT && !unit && !strpbrk(piece, "([{/%") &&
               !(joining == JOINS_TO_QUANTITY && named_quantity(piece));
    }
    cut->count = count;
}

// A header need not use the separator of the numbers, and its names may have blanks in them. So
// each way to cut it is tried, until one gives a piece for each column.
static bool cut_to_width(Pieces *cut, const char *line, int width)
{
    static const struct {
        const char *separators;
        size_t gap;
    } WAYS[] = {{"\t", 1}, {";", 1}, {",", 1}, {" ", 2}, {" \t,", 1}};
    for (int way = 0; way < COUNT_OF(WAYS); way++) {
        for (Joining joining = JOINS_NOTHING; joining <= JOINS_TO_QUANTITY; joining++) {
            cut_line(cut, line, WAYS[way].separators, WAYS[way].gap);
            if (joining != JOINS_NOTHING)
                join_pieces(cut, joining);
            if (cut->count == width)
                return true;
        }
    }
    return false;
}

static int count_filled(const SheetRow *row)
{
    int count = 0;
    for (int k = 0; k < row->count; k++)
        count += *row->cells[k] != '\0';
    return count;
}

// Whether the row's own cells stand above the columns. They do not if commas have cut a unit from
// its name, or if tabs are only for show.
static bool is_aligned(const Sheet *sheet, const SheetRow *row, const SheetRow *numbers)
{
    if (sheet->separator == ' ')
        return false;
    bool split = row->count > numbers->fields && has_only_a_unit(row) && names_a_quantity(row);
    bool spread = row->fields < numbers->count && count_filled(row) == count_filled(numbers);
    return !row->text || (row->count >= 2 && !split && !spread) || numbers->count == 1;
}

// Leaves `aligned` with no cells if the row is only a title. False if memory runs out.
static bool align_row(Layout *layout, const SheetRow *row, const SheetRow *numbers,
                      SheetRow *aligned)
{
    *aligned = *row;
    // R writes the number of each row first, in quotes, and no header above it.
    int unnamed = numbers->text && strncmp(numbers->text, "\"1\"", 3) == 0 &&
                  row->count + 1 == numbers->count;
    if (!unnamed && is_aligned(layout->sheet, row, numbers)) {
        aligned->count = row->count >= 2 || numbers->count == 1 ? row->count : 0;
        aligned->fields = row->text ? row->fields : MAX_COLUMNS;
        return true;
    }
    const char *line = row->text + strspn(row->text, "# \t");
    size_t length = strcspn(line, "\n");
    // MATLAB starts a comment so. Without other units on the line, it could be a per cent sign.
    if (strncmp(line, "% ", 2) == 0 && strcspn(line, "([/") < length)
        line++;
    Pieces cut = {.text = pool_allocate(&layout->pool,
                                        2 * (length < LONGEST_HEADER ? length : LONGEST_HEADER) + 2,
                                        1)};
    *aligned = (SheetRow){row->line, 0, MAX_COLUMNS,
                          POOL_ARRAY(&layout->pool, numbers->count, const char *)};
    if (!cut.text || !aligned->cells)
        return false;
    if (cut_to_width(&cut, line, count_filled(numbers) - unnamed))
        for (int piece = 0; aligned->count < numbers->count; aligned->count++)
            aligned->cells[aligned->count] =
                *numbers->cells[aligned->count] && aligned->count >= unnamed ? cut.pieces[piece++]
                                                                             : "";
    return true;
}

static bool has_bracketed_unit(const SheetRow *row)
{
    for (int k = 0; k < row->count; k++) {
        const char *bracket = strpbrk(row->cells[k], "([");
        if (bracket && is_unit(bracket))
            return true;
    }
    return false;
}

// Goes up from the block to the row of names. Above that, only units are still part of the header.
// A comment is part of it only if it looks so.
static bool find_header(Layout *layout, int top, int first, SheetTable *table)
{
    const SheetRow *rows = layout->sheet->rows;
    bool named = false;
    for (int index = first - 1;
         index >= top && index >= first - MAX_ROWS_ABOVE && table->header_count < MAX_HEADER_ROWS;
         index--) {
        HeaderRow *header = &table->header[table->header_count];
        if (!is_text_row(&rows[index]) && (named || !is_comment(&rows[index])))
            break;
        if (!align_row(layout, &rows[index], &rows[first], &header->row))
            return false;
        bool names = names_a_quantity(&header->row);
        header->index = index;
        header->of_units = has_only_a_unit(&header->row) && !names;
        bool telling = names || header->of_units || has_bracketed_unit(&header->row);
        if (named && !header->of_units)
            break;
        table->header_count += header->row.count > 0 && is_text_row(&header->row) &&
                               (telling || !is_comment(&rows[index]));
        named = named || (names && is_text_row(&header->row));
    }
    return true;
}

static bool same_header(const SheetTable *a, const SheetTable *b)
{
    bool same = a->header_count == b->header_count;
    for (int k = 0; same && k < a->header_count; k++) {
        same = a->header[k].row.count == b->header[k].row.count;
        for (int c = 0; same && c < a->header[k].row.count; c++)
            same = strcmp(a->header[k].row.cells[c], b->header[k].row.cells[c]) == 0;
    }
    return same;
}

// Returns the list that the block's rows go into, or NULL. `last` is the table of the block before.
static Indices *place_block(Layout *layout, const SheetTable *found, int *last, Error *error)
{
    if (found->header_count == 0 && layout->table_count > 0)
        return &layout->tables[*last].strays;
    for (*last = 0; *last < layout->table_count && !same_header(&layout->tables[*last], found);)
        ++*last;
    if (*last == MAX_TABLES) {
        error_set_at(error, layout->sheet->name, found->header[0].row.line,
                     "more than %d different headers", MAX_TABLES);
        return NULL;
    }
    bool ok = *last < layout->table_count
                  ? indices_add(&layout->tables[*last].repeats, layout->tables[*last].rows.count)
                  : GROW(layout->tables, layout->table_count);
    if (!ok) {
        (void)fail_memory(error);
        return NULL;
    }
    if (*last == layout->table_count)
        layout->tables[layout->table_count++] = *found;
    return &layout->tables[*last].rows;
}

// Returns the row after the block that starts at `first`. Comments within it do not end it.
static int block_end(const Sheet *sheet, int first)
{
    int end = first + 1;
    for (int index = end; index < sheet->row_count &&
                          (is_comment(&sheet->rows[index]) || is_number_row(&sheet->rows[index]));
         index++)
        end = is_comment(&sheet->rows[index]) ? end : index + 1;
    return end;
}

// A row such as "O.O5, 10.1" between the names and the numbers is their first, with a slip in it.
static int block_start(const Sheet *sheet, int top, int first)
{
    const SheetRow *above = &sheet->rows[first > top + 1 ? first - 1 : first];
    bool slip = first > top + 1 && !is_comment(above) && !is_text_row(above) &&
                above->count == above[1].count && is_text_row(above - 1) &&
                above[-1].count == above->count &&
                (names_a_quantity(above - 1) || has_only_a_unit(above - 1));
    return first - slip;
}

static bool add_block(Layout *layout, int top, int first, int end, int *last, Error *error)
{
    const SheetRow *rows = layout->sheet->rows;
    SheetTable found = {0};
    while (end > first + 1 &&
           (is_comment(&rows[end - 1]) || is_footer(&rows[end - 1], &rows[first])))
        end--;
    if (!find_header(layout, top, first, &found))
        return fail_memory(error);
    Indices *list = place_block(layout, &found, last, error);
    for (int index = first; list && index < end; index++) {
        SheetTable *table = &layout->tables[*last];
        if (is_comment(&rows[index]))
            continue;
        if (!indices_add(list, index))
            return fail_memory(error);
        table->width = list == &table->rows && rows[index].count > table->width ? rows[index].count
                                                                                : table->width;
    }
    return list != NULL;
}

bool layout_find(const Sheet *sheet, Layout *layout, Error *error)
{
    *layout = (Layout){.sheet = sheet};
    for (int index = 0, top = 0, last = 0; index < sheet->row_count; index++) {
        if (is_comment(&sheet->rows[index]) || !is_number_row(&sheet->rows[index]))
            continue;
        int end = block_end(sheet, index);
        if (!add_block(layout, top, block_start(sheet, top, index), end, &last, error))
            return false;
        top = end;
        index = end - 1;
    }
    return true;
}

void layout_free(Layout *layout)
{
    for (int k = 0; k < layout->table_count; k++) {
        free(layout->tables[k].rows.items);
        free(layout->tables[k].repeats.items);
        free(layout->tables[k].strays.items);
    }
    free(layout->tables);
    pool_free(&layout->pool);
}

Heading table_heading(const SheetTable *table, int column)
{
    Heading heading = {0};
    for (int k = table->header_count - 1; k >= 0; k--) {
        const char *cell = sheet_cell(&table->header[k].row, column);
        cell += cell[0] == '#' && cell[1] ? strspn(cell, "# ") : 0;
        heading.cells[heading.count] = cell;
        heading.lines[heading.count] = table->header[k].row.line;
        heading.among_units[heading.count] = table->header[k].of_units;
        heading.count += *cell != '\0';
    }
    return heading;
}
