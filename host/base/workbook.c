#include "workbook.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include "text.h"
#include "zipped_xml.h"

enum { MAX_CELLS = 1 << 26, LONGEST_CELL = 1024, NAME_SIZE = 256, MAX_FORMATS = 1000 };

// A number's format changes its meaning: 0.05 shown as 5 %, or a count of days shown as a date.
typedef enum { SHOWN_PLAIN, SHOWN_IN_PERCENT, SHOWN_AS_DATE } Shown;

typedef struct {
    int number;
    Shown shown;
    char unit[16]; // text that it puts after the number, as in 0.0 "kN"
} Format;

typedef struct {
    Sheet *sheet;
    Error *error;
    const char *wanted;
    int sheets_seen;
    char names[400], relation[NAME_SIZE], target[NAME_SIZE];
    char **strings; // that cells share
    int string_count;
    Format *formats, *styles; // those that the workbook defines; and that of each style
    int format_count, style_count;
    bool in_styles, in_phonetic;
    // The row and the cell that are being read.
    SheetRow row;
    const char *cells[MAX_COLUMNS];
    long cell_total;
    char type[16], text[LONGEST_CELL];
    Format format;
    bool has_formula;
} Workbook;

bool is_zip_archive(const Bytes *bytes)
{
    return bytes->size >= 4 && memcmp(bytes->data, "PK\3\4", 4) == 0;
}

static bool is(const char *name, const char *other)
{
    return strcmp(name, other) == 0;
}

static int whole_number(const char *text)
{
    long number = strtol(text, NULL, 10);
    return number < 0 || number > INT32_MAX / 2 ? 0 : (int)number;
}

// A name comes before a number, since a sheet may be named "2". A hidden sheet is not the first.
static bool list_sheet(void *context, const char *element, const char **attributes)
{
    Workbook *book = context;
    if (!is(element, "sheet"))
        return true;
    const char *name = xml_attribute(attributes, "name");
    const char *wanted = book->wanted;
    book->sheets_seen++;
    list_append(book->names, sizeof book->names, name);
    bool by_place =
        wanted ? !wanted[strspn(wanted, "0123456789")] && whole_number(wanted) == book->sheets_seen
               : !strstr(xml_attribute(attributes, "state"), "idden");
    if (!(wanted && strcasecmp(wanted, name) == 0) && !(by_place && !book->sheet->part))
        return true;
    (void)snprintf(book->relation, NAME_SIZE, "%s", xml_attribute(attributes, "id"));
    return (book->sheet->part = pool_text(&book->sheet->pool, name, strlen(name))) ||
           fail_memory(book->error);
}

static bool find_target(void *context, const char *element, const char **attributes)
{
    Workbook *book = context;
    const char *target = xml_attribute(attributes, "Target");
    if (is(element, "Relationship") && is(xml_attribute(attributes, "Id"), book->relation))
        (void)snprintf(book->target, NAME_SIZE, "%s%s", *target == '/' ? "" : "xl/",
                       target + (*target == '/'));
    return true;
}

// Only the part for positive numbers counts. Text in quotes or after a backslash is shown as it is,
// and what is in brackets or follows _ or * is not shown.
static Format read_format(int number, const char *code)
{
    Format format = {number};
    bool after_digits = false;
    for (bool quoted = false; *code && (quoted || *code != ';'); code += *code != '\0') {
        size_t length = strlen(format.unit);
        if (*code == '"') {
            quoted = !quoted;
        } else if (quoted || *code == '\\') {
            code += !quoted;
            if (after_digits && *code != ' ' && length + 1 < sizeof format.unit)
                format.unit[length] = *code;
        } else if (strchr("[_*", *code)) {
            code += *code == '[' ? strcspn(code, "]") : 1;
        } else if (strchr("%dyhDYH", *code)) {
            format.shown = *code == '%' ? SHOWN_IN_PERCENT : SHOWN_AS_DATE;
        }
        after_digits = after_digits || (!quoted && *code && strchr("0#l", *code));
    }
    return format;
}

// The numbers are those of the formats that every workbook has.
static Format find_format(const Workbook *book, int number)
{
    for (int k = 0; k < book->format_count && k < MAX_FORMATS; k++)
        if (book->formats[k].number == number)
            return book->formats[k];
    bool date = (number >= 14 && number <= 22) || (number >= 45 && number <= 47);
    return (Format){number, number == 9 || number == 10 ? SHOWN_IN_PERCENT
                            : date                      ? SHOWN_AS_DATE
                                                        : SHOWN_PLAIN};
}

static bool start_style(void *context, const char *element, const char **attributes)
{
    Workbook *book = context;
    int number = whole_number(xml_attribute(attributes, "numFmtId"));
    if (is(element, "numFmt")) {
        if (!GROW(book->formats, book->format_count))
            return fail_memory(book->error);
        book->formats[book->format_count++] =
            read_format(number, xml_attribute(attributes, "formatCode"));
    } else if (is(element, "cellXfs") || is(element, "cellStyleXfs")) {
        book->in_styles = is(element, "cellXfs");
    } else if (is(element, "xf") && book->in_styles) {
        if (!GROW(book->styles, book->style_count))
            return fail_memory(book->error);
        book->styles[book->style_count++] = find_format(book, number);
    }
    return true;
}

// Text comes in runs, one for each font. Those of a phonetic guide are no part of it.
static void add_run(Workbook *book, const char *element, const char *text)
{
    size_t length = strlen(book->text);
    if (is(element, "t") && !book->in_phonetic)
        (void)snprintf(book->text + length, LONGEST_CELL - length, "%s", text);
    book->in_phonetic = book->in_phonetic && !is(element, "rPh");
}

static char *keep_text(Workbook *book)
{
    const char *text = book->text + strspn(book->text, " \t\n");
    size_t length = strlen(text);
    while (length > 0 && strchr(" \t\n", text[length - 1]))
        length--;
    char *kept = pool_text(&book->sheet->pool, text, length);
    *book->text = '\0';
    return kept;
}

static bool start_string(void *context, const char *element, const char **attributes)
{
    (void)attributes;
    Workbook *book = context;
    book->in_phonetic = book->in_phonetic || is(element, "rPh");
    return true;
}

static bool end_string(void *context, const char *element, const char *text)
{
    Workbook *book = context;
    add_run(book, element, text);
    if (!is(element, "si"))
        return true;
    return (GROW(book->strings, book->string_count) &&
            (book->strings[book->string_count++] = keep_text(book))) ||
           fail_memory(book->error);
}

// A cell that gives no place follows the last.
static bool start_cell(Workbook *book, const char **attributes)
{
    int column = 0;
    for (const char *at = xml_attribute(attributes, "r");
         *at >= 'A' && *at <= 'Z' && column < 1 << 20; at++)
        column = 26 * column + *at - 'A' + 1;
    column = column > book->row.fields ? column : book->row.fields + 1;
    book->cell_total += column - book->row.fields;
    if (column > MAX_COLUMNS || book->cell_total > MAX_CELLS)
        return fail_at(book->error, book->sheet->name, book->row.line,
                       "more than %d columns, or more than %d cells", MAX_COLUMNS, MAX_CELLS);
    while (book->row.fields < column)
        book->cells[book->row.fields++] = "";
    int style = whole_number(xml_attribute(attributes, "s"));
    book->format = style < book->style_count ? book->styles[style] : (Format){0};
    (void)snprintf(book->type, sizeof book->type, "%s", xml_attribute(attributes, "t"));
    book->has_formula = false;
    *book->text = '\0';
    return true;
}

static bool start_in_sheet(void *context, const char *element, const char **attributes)
{
    Workbook *book = context;
    if (is(element, "row")) {
        int line = whole_number(xml_attribute(attributes, "r"));
        book->row = (SheetRow){line > 0 ? line : book->row.line + 1, .cells = book->cells};
    }
    book->has_formula = book->has_formula || is(element, "f");
    return is(element, "c") ? start_cell(book, attributes)
                            : start_string(book, element, attributes);
}

// Days are counted from the end of 1899.
static void write_date(double days, char *text)
{
    time_t seconds = (time_t)round(86400 * (fmin(fmax(days, 0), 2e6) - 25569));
    struct tm date;
    (void)strftime(text, LONGEST_CELL,
                   days < 1              ? "%H:%M:%S"
                   : days == floor(days) ? "%Y-%m-%d"
                                         : "%Y-%m-%d %H:%M:%S",
                   gmtime_r(&seconds, &date));
}

static bool take_value(Workbook *book, const char *text)
{
    double number = 0;
    bool numeric = (!*book->type || is(book->type, "n")) &&
                   (book->format.shown != SHOWN_PLAIN || *book->format.unit) &&
                   number_parse(text, &number);
    if (is(book->type, "s") && whole_number(text) >= book->string_count)
        return fail_at(book->error, book->sheet->name, book->row.line,
                       "this is not a whole workbook: a cell's text is missing");
    if (numeric && book->format.shown == SHOWN_AS_DATE)
        write_date(number, book->text);
    else if (numeric && book->format.shown == SHOWN_PLAIN)
        (void)snprintf(book->text, LONGEST_CELL, "%s %s", number_format(number).text,
                       book->format.unit);
    else if (numeric)
        (void)snprintf(book->text, LONGEST_CELL, "%.15g%%", 100 * number);
    else
        (void)snprintf(book->text, LONGEST_CELL, "%s",
                       is(book->type, "s")    ? book->strings[whole_number(text)]
                       : !is(book->type, "b") ? text
                       : is(text, "0")        ? "false"
                                              : "true");
    return true;
}

// A program that writes formulas may leave their values for the spreadsheet to work out.
static bool end_in_sheet(void *context, const char *element, const char *text)
{
    Workbook *book = context;
    add_run(book, element, text);
    if (is(element, "v"))
        return take_value(book, text);
    if (is(element, "c") && book->has_formula && !*book->text && !is(book->type, "str"))
        (void)snprintf(book->text, LONGEST_CELL, UNCALCULATED_CELL);
    if (is(element, "c") && book->row.fields > 0 && *book->text)
        return (book->cells[book->row.fields - 1] = keep_text(book)) || fail_memory(book->error);
    bool ok = !is(element, "row") || sheet_add_row(book->sheet, book->row, book->error);
    book->row.fields = is(element, "row") ? 0 : book->row.fields;
    return ok;
}

static bool read_if_there(const ZippedXml *archive, const char *name, XmlReader reader)
{
    return !zipped_has(archive, name) || zipped_read(archive, name, reader);
}

static bool read_parts(const ZippedXml *archive, Workbook *book)
{
    if (!zipped_has(archive, "xl/workbook.xml"))
        return fail_at(book->error, archive->path, 0,
                       "this is a zip archive, but no .xlsx workbook");
    if (!zipped_read(archive, "xl/workbook.xml", (XmlReader){book, list_sheet}))
        return false;
    if (!book->sheet->part)
        return fail_at(book->error, archive->path, 0,
                       "there is no sheet '%.60s'; the sheets are: %s",
                       book->wanted ? book->wanted : "1", book->names);
    return zipped_read(archive, "xl/_rels/workbook.xml.rels", (XmlReader){book, find_target}) &&
           read_if_there(archive, "xl/styles.xml", (XmlReader){book, start_style}) &&
           read_if_there(archive, "xl/sharedStrings.xml",
                         (XmlReader){book, start_string, end_string}) &&
           zipped_read(archive, book->target, (XmlReader){book, start_in_sheet, end_in_sheet});
}

bool workbook_read(const Bytes *bytes, const char *part, Sheet *sheet, Error *error)
{
    Workbook *book = calloc(1, sizeof *book);
    if (!book)
        return fail_memory(error);
    book->sheet = sheet;
    book->error = error;
    book->wanted = part;
    book->row.cells = book->cells;
    ZippedXml archive;
    bool ok = zipped_open(&archive, sheet->name, bytes, error) && read_parts(&archive, book);
    sheet->other_parts = book->sheets_seen - 1;
    zipped_close(&archive);
    free(book->strings);
    free(book->formats);
    free(book->styles);
    free(book);
    return ok;
}
