#include "columns.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "../../host/base/text.h"
#include "cells.h"

enum { ROWS_SAMPLED = 50, LIST_SIZE = 400 };

Dimension dimension_of(Quantity quantity)
{
    return quantity == NAMES_DISPLACEMENT ? LENGTH
           : quantity == NAMES_FORCE      ? FORCE
           : quantity == NAMES_STRESS     ? STRESS
                                          : PURE_NUMBER;
}

// 3 for the very name, 2 for the name before a bracket, and 1 for the name before some other unit.
static int likeness(const char *name, const char *cell)
{
    size_t length = strlen(name);
    if (strncasecmp(name, cell, length) != 0)
        return 0;
    const char *rest = cell + length + strspn(cell + length, " \n");
    const char *unit = rest + strspn(rest, "/,_ ");
    return !*rest                                                    ? 3
           : strchr("([{", *rest)                                    ? 2
           : is_unit(unit) && (unit > cell + length || *unit == '%') ? 1
                                                                     : 0;
}

// -1 if there is none.
static int find_by_name(const SheetTable *table, const char *name)
{
    int found = -1;
    for (int column = 0, best = 0; name && column < table->width; column++) {
        const Heading heading = table_heading(table, column);
        for (int k = 0; k <= heading.count; k++) {
            int own =
                likeness(name, k < heading.count ? heading.cells[k] : heading_text(&heading).text);
            found = own > best ? column : found;
            best = own > best ? own : best;
        }
    }
    return found;
}

const SheetTable *choose_table(const Layout *layout, const Measure measures[2])
{
    const SheetTable *chosen = NULL;
    long best = 0;
    for (int index = 0; index < layout->table_count; index++) {
        const SheetTable *table = &layout->tables[index];
        long score = table->rows.count + table->strays.count;
        for (int k = 0; measures && k < 2; k++)
            score += find_by_name(table, measures[k].choice) >= 0 ? 1L << 31 : 0;
        chosen = score >= best ? table : chosen;
        best = score >= best ? score : best;
    }
    return chosen;
}

static const char *cell_at(const Sheet *sheet, const SheetTable *table, int row, int column)
{
    return sheet_cell(&sheet->rows[table->rows.items[row]], column);
}

// Both ends of the table are looked at, as a channel may start late or end early.
static bool has_numbers(const Sheet *sheet, const SheetTable *table, int column)
{
    for (int row = 0; row < table->rows.count;
         row += row < ROWS_SAMPLED ? 1 : 1 + table->rows.count / ROWS_SAMPLED) {
        CellKind kind = cell_kind(cell_at(sheet, table, row, column));
        if (kind == CELL_NUMBER || kind == CELL_ERROR)
            return true;
    }
    return false;
}

// Its header shows it to be an index, and it rises in whole numbers.
static bool is_index(const Sheet *sheet, const SheetTable *table, int column)
{
    const Heading heading = table_heading(table, column);
    bool index = table->header_count > 0 && names_index(heading_text(&heading).text);
    for (long row = 0, last = -1; index && row < table->rows.count && row < ROWS_SAMPLED; row++) {
        char *end = NULL;
        long number = strtol(cell_at(sheet, table, (int)row, column), &end, 10);
        index = !*end && number > last;
        last = number;
    }
    return index;
}

// Unquoted commas in numbers make more cells than the header has.
static bool check_width(const Sheet *sheet, const SheetTable *table, Error *error)
{
    int fields = 0;
    for (int k = 0; k < table->header_count; k++)
        fields = table->header[k].row.fields > fields ? table->header[k].row.fields : fields;
    for (int k = 0; fields > 0 && table->width > fields && k < table->rows.count; k++) {
        const SheetRow *row = &sheet->rows[table->rows.items[k]];
        if (cell_kind(sheet_cell(row, fields)) == CELL_NUMBER)
            return fail_at(
                error, sheet->name, row->line, "this row has %d cells, and the header has %d%s",
                row->count, fields,
                sheet->separator == ',' ? "; a comma within a number needs quotes around it" : "");
    }
    return true;
}

bool list_number_columns(const Sheet *sheet, const SheetTable *table, int least, Indices *columns,
                         Error *error)
{
    for (int column = 0; column < table->width; column++)
        if (has_numbers(sheet, table, column) && !indices_add(columns, column))
            return fail_memory(error);
    if (columns->count > least && is_index(sheet, table, columns->items[0]))
        memmove(columns->items, columns->items + 1,
                sizeof *columns->items * (size_t)--columns->count);
    return check_width(sheet, table, error);
}

typedef struct {
    const Sheet *sheet;
    const SheetTable *table;
    const Measure *measures;
    Units *units;
    Indices numeric;
    char list[LIST_SIZE]; // of those columns, for messages
    int line;             // of the header, or of the first row
    Error *error;
} Choice;

static void list_columns(Choice *choice)
{
    for (int k = 0; k < choice->numeric.count; k++) {
        char item[160];
        int column = choice->numeric.items[k];
        const Heading heading = table_heading(choice->table, column);
        if (heading.count > 0)
            (void)snprintf(item, sizeof item, "%d '%s'", column + 1, heading_text(&heading).text);
        else
            (void)snprintf(item, sizeof item, "%d (from %.20s)", column + 1,
                           cell_at(choice->sheet, choice->table, 0, column));
        list_append(choice->list, LIST_SIZE, item);
    }
}

static bool take_choice(const Choice *choice, const char *name, int *column)
{
    char *end = NULL;
    long number = strtol(name, &end, 10);
    *column = !*end && number >= 1 && number <= choice->table->width
                  ? (int)number - 1
                  : find_by_name(choice->table, name);
    return *column >= 0 ||
           fail_at(choice->error, choice->sheet->name, choice->line,
                   "there is no column '%.60s'; the columns are: %s", name, choice->list);
}

// How well a column suits; 0 if nothing speaks for it.
static int suitability(const Choice *choice, const Measure *measure, int column)
{
    const Heading heading = table_heading(choice->table, column);
    const HeadingText name = heading_text(&heading);
    HeadingUnit unit;
    Error unused;
    int line = 0;
    bool fits = heading_unit(&heading, dimension_of(measure->quantity), choice->units, &unit, &line,
                             &unused);
    bool named = heading_quantity(&heading) == measure->quantity;
    if (!named && !(fits && *unit.text))
        return 0;
    return 2 + 16 * named + 8 * fits +
           (measure->preferred && has_any_of(name.text, measure->preferred) ? 4 : 0) -
           (measure->avoided && has_any_of(name.text, measure->avoided));
}

// Returns how many columns suit best, and gives the first.
static int pick(const Choice *choice, const Measure *measure, int taken, int *column)
{
    int ties = 0;
    for (int k = 0, best = 1; k < choice->numeric.count; k++) {
        int own = choice->numeric.items[k] == taken
                      ? 0
                      : suitability(choice, measure, choice->numeric.items[k]);
        ties = own > best ? 0 : ties;
        *column = own >= best && ties++ == 0 ? choice->numeric.items[k] : *column;
        best = own > best ? own : best;
    }
    return ties;
}

static bool ask(const Choice *choice)
{
    bool spaced = choice->sheet->separator == ' ' && choice->numeric.count > 2;
    return fail_at(choice->error, choice->sheet->name, choice->line,
                   "there are %d columns of numbers, and their header does not show which to take: "
                   "%s; choose them with the keys '%s' and '%s'%s",
                   choice->numeric.count, choice->list, choice->measures[0].key,
                   choice->measures[1].key,
                   spaced ? ", or take out any blanks that separate thousands" : "");
}

// Of two columns, one that nothing speaks for is the other. The first two settle a tie. A choice of
// one leaves the other in its usual place, if there is no header to say more.
static bool pick_others(const Choice *choice, int columns[2], Warnings *warnings)
{
    const int32_t *numeric = choice->numeric.items;
    int ties[2] = {1, 1};
    bool chosen = columns[0] >= 0 || columns[1] >= 0;
    for (int k = 0; k < 2; k++)
        ties[k] =
            columns[k] >= 0 ? 1 : pick(choice, &choice->measures[k], columns[1 - k], &columns[k]);
    for (int k = 0; k < 2; k++)
        if (ties[k] == 0 &&
            (choice->numeric.count == 2 || (chosen && choice->table->header_count == 0)))
            columns[k] = columns[1 - k] == numeric[k] && choice->numeric.count == 2 ? numeric[1 - k]
                                                                                    : numeric[k];
    bool usual = columns[0] == numeric[0] && columns[1] == numeric[1];
    bool tied = ties[0] > 1 || ties[1] > 1;
    if (columns[0] < 0 || columns[1] < 0 || columns[0] == columns[1] || (tied && !usual))
        return ask(choice);
    if (!chosen && (tied ? choice->numeric.count > 2 : !usual))
        warn(warnings,
             "%.120s: the %s is taken from column %d and the %s from %d%s, of: %.160s; the keys "
             "'%s' and '%s' choose them",
             choice->sheet->name, choice->measures[0].key, columns[0] + 1, choice->measures[1].key,
             columns[1] + 1,
             tied ? ", though others could be meant"
             : columns[0] == numeric[1] && columns[1] == numeric[0]
                 ? ", since the columns are swapped"
                 : "",
             choice->list, choice->measures[0].key, choice->measures[1].key);
    return true;
}

static bool make_choice(Choice *choice, int columns[2], Warnings *warnings)
{
    list_columns(choice);
    for (int k = 0; k < 2; k++) {
        columns[k] = -1;
        if (choice->measures[k].choice &&
            !take_choice(choice, choice->measures[k].choice, &columns[k]))
            return false;
    }
    if (columns[0] >= 0 && columns[1] >= 0)
        return columns[0] != columns[1] ||
               fail_at(choice->error, choice->sheet->name, choice->line,
                       "the keys '%s' and '%s' choose the same column", choice->measures[0].key,
                       choice->measures[1].key);
    if (choice->numeric.count >= 2)
        return pick_others(choice, columns, warnings);
    const SheetRow *row = &choice->sheet->rows[choice->table->rows.items[0]];
    int other = choice->numeric.count == 1 && choice->numeric.items[0] == 0;
    return fail_at(choice->error, choice->sheet->name, row->line,
                   "column %d holds '%.60s', not a number; two columns of numbers are needed",
                   other + 1, sheet_cell(row, other));
}

bool choose_columns(const Sheet *sheet, const SheetTable *table, const Measure measures[2],
                    Units *units, int columns[2], Warnings *warnings, Error *error)
{
    Choice choice = {sheet, table, measures, units, .error = error};
    choice.line = table->header_count > 0 ? table->header[table->header_count - 1].row.line
                                          : sheet->rows[table->rows.items[0]].line;
    bool ok = list_number_columns(sheet, table, 2, &choice.numeric, error) &&
              make_choice(&choice, columns, warnings);
    free(choice.numeric.items);
    return ok;
}
