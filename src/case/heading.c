// A cell is cut into parts: what stands in each pair of brackets, and what stands between them. A
// unit is the end of a part, or one word of it. It is "marked" if brackets, a row of units, a
// slash, a comma or the word "in" show that a unit is meant; unknown text is refused there.
#include "heading.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "../../host/base/memory.h"
#include "../../host/base/text.h"

#define BRACKETS "()[]{}<>"
#define BETWEEN_WORDS " _,:;=|/.-#"

enum { HEADING_SIZE = 256 };

// A doubt is dropped if a unit of the right dimension is found elsewhere in the heading.
typedef enum { NO_OBJECTION, DOUBT, REFUSAL } Objection;

typedef struct {
    Units *units;
    Dimension dimension;
    HeadingUnit *unit;
    Objection objection;
    int line, objection_line;
    Error *error; // of the strongest objection
} Reading;

static void object(Reading *reading, Objection objection, const Error *cause)
{
    objection = cause->status == STATUS_BAD_INPUT ? objection : REFUSAL;
    if (objection <= reading->objection)
        return;
    reading->objection = objection;
    reading->objection_line = reading->line;
    *reading->error = *cause;
}

static void doubt(Reading *reading, const char *text)
{
    Error cause;
    error_set(&cause, STATUS_BAD_INPUT, "'%.60s' might be a unit, but is not a known one", text);
    object(reading, DOUBT, &cause);
}

// Takes the unit if it has the right dimension, and otherwise objects as told.
static bool offer(Reading *reading, const char *text, Objection if_wrong)
{
    Error cause;
    double factor = 1;
    HeadingUnit *unit = reading->unit;
    if (!units_factor(reading->units, text, reading->dimension, &factor, &cause)) {
        object(reading, if_wrong, &cause);
        return false;
    }
    if (*unit->text && unit->factor != factor) {
        error_set(&cause, STATUS_BAD_INPUT, "there are two units, '%s' and '%.60s'", unit->text,
                  text);
        object(reading, REFUSAL, &cause);
    }
    (void)snprintf(unit->text, sizeof unit->text, "%.60s", text);
    unit->factor = factor;
    return true;
}

// A per cent sign starts a word, and so does a unit that follows a name at once, as in "LoadkN".
static size_t word_length(const char *word)
{
    size_t length = *word ? 1 + strcspn(word + 1, BETWEEN_WORDS "%") : 0;
    for (size_t name = 3; name < length && name < 20 && !is_descriptive(word, length); name++)
        if ((name + 1 < length || word[name] == 'N') && is_descriptive(word, name) &&
            is_unit(word + name))
            return name;
    size_t name = quantity_prefix(word);
    return name > 0 && strcmp(word + name, "N") == 0 ? name : length;
}

static bool is_one_letter(const char *word, size_t length)
{
    return isalpha((unsigned char)*word) && strspn(word + 1, "0123456789") + 1 >= length;
}

// In "50 mm gauge" the unit is that of the number. A 1 changes nothing.
static bool follows_number(const char *part, const char *word)
{
    size_t at = (size_t)(word - part);
    while (at > 0 && part[at - 1] == ' ')
        at--;
    size_t end = at;
    while (at > 0 && strchr("0123456789.", part[at - 1]))
        at--;
    bool alone = at == 0 || !isalpha((unsigned char)part[at - 1]);
    return at < end && isdigit((unsigned char)part[end - 1]) && alone &&
           !(end == at + 1 && part[at] == '1');
}

// As a short word after a name does, or one that holds the name of a unit.
static bool looks_like_unit(const char *word, size_t length)
{
    return (length <= 4 && isalpha((unsigned char)*word)) || strstr(word, "Pa") ||
           strstr(word, "µ") || strstr(word, "ewton") || strstr(word, "ascal") ||
           has_any_of(word, "count pixel tick");
}

typedef struct {
    const char *text; // of the whole part
    const char *word;
    size_t length;
    bool marked;
} Word;

// The rest of the part is a unit. Returns false if its first word may be a symbol, as in "F / kN".
static bool take_ending(Reading *reading, const Word *at)
{
    const char *word = at->word;
    bool letter = is_one_letter(word, at->length);
    bool alone = !word[at->length + strspn(word + at->length, " .")];
    bool newton = *word == 'N' && at->length == 1;
    if (follows_number(at->text, word)) {
        doubt(reading, at->text);
        return true;
    }
    if (letter && !alone && !newton)
        return offer(reading, word, NO_OBJECTION);
    if (letter && alone && !at->marked)
        return strchr("NmV", *word) && at->length == 1 &&
               offer(reading, word, *word == 'V' ? DOUBT : NO_OBJECTION);
    offer(reading, word, at->marked && !(letter && alone) ? REFUSAL : DOUBT);
    return true;
}

// The rest of the part is no unit that we know, but its first word may be one.
static void take_word(Reading *reading, const Word *at, bool after_name)
{
    char word[HEADING_SIZE];
    (void)snprintf(word, sizeof word, "%.*s", (int)at->length, at->word);
    const char *rest = at->word + at->length;
    bool unit = is_unit(word) && (!is_one_letter(word, at->length) || strcmp(word, "N") == 0);
    bool doubtful =
        unit ? rest[strspn(rest, " ")] == '/' || follows_number(at->text, at->word)
             : !is_descriptive(word, at->length) &&
                   (at->marked || (after_name && !*rest && looks_like_unit(word, at->length)));
    if (doubtful)
        doubt(reading, at->word);
    else if (unit)
        offer(reading, word,
              (at->marked && !is_descriptive(word, at->length)) || *word == '%' ||
                      has_any_of(word, "perc pct")
                  ? DOUBT
                  : NO_OBJECTION);
}

// "in" before more words is no inch, unless they leave nothing else for it to mean.
static bool is_preposition(Reading *reading, const Word *at)
{
    const char *rest = at->word + at->length;
    const char *next = rest + strspn(rest, " _");
    if (at->length != 2 || strncasecmp(at->word, "in", 2) != 0 || next == rest || !*next ||
        *next == '/')
        return false;
    if (!is_unit(next) && !has_any_of(next, "length tension compression"))
        doubt(reading, next);
    return true;
}

static void read_part(Reading *reading, const char *text, bool enclosed)
{
    Word at = {text, text + strspn(text, BETWEEN_WORDS), .marked = enclosed};
    bool after_name = false;
    at.marked = at.marked || strcspn(text, ",/") < (size_t)(at.word - text);
    while (*at.word) {
        at.length = word_length(at.word);
        bool preposition = is_preposition(reading, &at);
        if (!preposition && is_unit(at.word) && take_ending(reading, &at))
            return;
        if (!preposition && !is_unit(at.word))
            take_word(reading, &at, after_name);
        after_name = after_name || is_descriptive(at.word, at.length);
        at.word += at.length;
        size_t gap = strspn(at.word, BETWEEN_WORDS);
        at.marked = at.marked || preposition || strcspn(at.word, ",/") < gap;
        at.word += gap;
    }
}

// "Strain × 10³" may mean that the numbers have been multiplied, or that they are to be.
static bool has_multiplier(const char *cell)
{
    static const char *const SIGNS[] = {"\\",    "Symbol", " x10",  ")x10",  "(x10", "x100", "x 10",
                                        "x10-",  "X100",   "*10",   "* 10",  "10^",  "10-3", "10-6",
                                        "1e-",   "1E-",    "1e+",   "1e3",   "1e6",  "E-03", "E-06",
                                        "(1000", "[1000",  "/1000", "/ 1000"};
    static const char *const PREFIXES[] = {"k",     "mu",   "µ",    "da",       "micro",
                                           "milli", "kilo", "mega", "thousand", "thousands"};
    for (int k = 0; k < COUNT_OF(SIGNS); k++)
        if (strstr(cell, SIGNS[k]))
            return true;
    for (const char *word = cell; *word; word += *word != '\0') {
        size_t length = strcspn(word, BETWEEN_WORDS BRACKETS);
        for (int k = 0; k < COUNT_OF(PREFIXES); k++)
            if (length == strlen(PREFIXES[k]) && strncasecmp(word, PREFIXES[k], length) == 0 &&
                (length > 2 || word[length] == ' ' || word[length] == '-'))
                return true;
        word += length;
    }
    return false;
}

static void read_cell(Reading *reading, const char *cell, bool among_units)
{
    char text[HEADING_SIZE];
    text_plain(cell, text, sizeof text);
    if (has_multiplier(text) || strlen(cell) + 8 > sizeof text) {
        Error cause;
        error_set(&cause, STATUS_BAD_INPUT,
                  "it seems to have a factor or a prefix that is not understood");
        object(reading, has_multiplier(text) ? REFUSAL : DOUBT, &cause);
    }
    int depth = 0;
    for (char *part = text; *part;) {
        size_t length = strcspn(part, BRACKETS);
        char bracket = part[length];
        char *next = part + length + (bracket != '\0');
        while (length > 0 && part[length - 1] == ' ')
            length--;
        part[length] = '\0';
        read_part(reading, part, among_units || depth > 0);
        depth += strchr("([{<", bracket) ? 1 : -(depth > 0);
        part = next;
    }
}

bool heading_unit(const Heading *heading, Dimension dimension, Units *units, HeadingUnit *unit,
                  int *line, Error *error)
{
    *unit = (HeadingUnit){.factor = 1};
    Reading reading = {units, dimension, unit, .error = error};
    for (int k = 0; k < heading->count; k++) {
        reading.line = heading->lines[k];
        read_cell(&reading, heading->cells[k], heading->among_units[k]);
    }
    *line = reading.objection_line;
    return reading.objection < (*unit->text ? REFUSAL : DOUBT);
}

HeadingText heading_text(const Heading *heading)
{
    char joined[2 * sizeof(HeadingText)] = "";
    for (int k = 0; k < heading->count; k++) {
        size_t used = strlen(joined);
        (void)snprintf(joined + used, sizeof joined - used, "%s ", heading->cells[k]);
    }
    HeadingText whole;
    text_plain(joined, whole.text, sizeof whole.text);
    return whole;
}

Quantity heading_quantity(const Heading *heading)
{
    Quantity quantity = NAMES_NOTHING;
    for (int k = 0; k < heading->count; k++)
        quantity = named_quantity(heading->cells[k]) && !heading->among_units[k]
                       ? named_quantity(heading->cells[k])
                       : quantity;
    return quantity;
}

bool is_only_a_unit(const char *cell)
{
    size_t length = strlen(cell);
    bool named = isalpha((unsigned char)*cell) && strpbrk(cell, " _/([") &&
                 is_one_letter(cell, strcspn(cell, " _/([")) && *cell != 'N' && *cell != 'm';
    return is_unit(cell) && !named && (!is_one_letter(cell, length) || strcmp(cell, "N") == 0);
}

bool mentions_unit(const char *text, Dimension dimension, Units *units, HeadingUnit *unit)
{
    char plain[HEADING_SIZE];
    Error unused;
    text_plain(text, plain, sizeof plain);
    if (dimension != PURE_NUMBER && has_any_of(plain, "unit") &&
        (has_any_of(plain, "english imperial customary volt") || strstr(plain, " SI") ||
         strstr(plain, " US"))) {
        (void)snprintf(unit->text, sizeof unit->text, "%.60s", plain);
        return true;
    }
    for (const char *word = plain; *word; word++) {
        bool starts = word == plain || *word == '%' || strchr(" _,:;=/#" BRACKETS, word[-1]);
        if (!starts || (word > plain && isdigit((unsigned char)word[-1])) ||
            follows_number(plain, word))
            continue;
        size_t length = strcspn(word, " _,:;=." BRACKETS);
        bool enclosed = word > plain && strchr(BRACKETS, word[-1]);
        (void)snprintf(unit->text, sizeof unit->text, "%.*s", (int)length, word);
        bool plain_word =
            !enclosed && (is_one_letter(word, length) || strcasecmp(unit->text, "in") == 0 ||
                          is_descriptive(word, length));
        if (length > 0 && *word != '"' && !plain_word && is_unit(unit->text) &&
            units_factor(units, unit->text, dimension, &unit->factor, &unused) && unit->factor != 1)
            return true;
    }
    return false;
}
