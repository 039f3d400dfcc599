#include "text.h"

#include <ctype.h>
#include <iconv.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "memory.h"

// Leaves `text` as it was unless all of it converts.
static bool convert(Bytes *text, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    size_t room = 3 * text->size;
    char *converted = malloc(room + 1);
    char *from = text->data;
    char *to = converted;
    size_t left = text->size;
    bool ok = converted && iconv(converter, &from, &left, &to, &room) != (size_t)-1;
    iconv_close(converter);
    if (!ok) {
        free(converted);
        return false;
    }
    *to = '\0';
    free(text->data);
    *text = (Bytes){converted, (size_t)(to - converted)};
    return true;
}

// Without a mark, UTF-16 shows by the zero byte of its first character.
static const char *utf16_order(const Bytes *text)
{
    const unsigned char *byte = (const unsigned char *)text->data;
    if (text->size < 2)
        return NULL;
    if ((byte[0] == 0xFF && byte[1] == 0xFE) || (byte[0] != 0 && byte[1] == 0))
        return "UTF-16LE";
    if ((byte[0] == 0xFE && byte[1] == 0xFF) || (byte[0] == 0 && byte[1] != 0))
        return "UTF-16BE";
    return NULL;
}

// Also drops the byte-order mark, and the end-of-file byte that DOS left.
static void unify_line_ends(Bytes *text)
{
    const char *from = text->data + (strncmp(text->data, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    char *to = text->data;
    while (*from) {
        size_t length = strcspn(from, "\r");
        to = (char *)memmove(to, from, length) + length;
        from += length;
        if (*from && *++from != '\n')
            *to++ = '\n';
    }
    to -= to > text->data && to[-1] == 0x1A;
    *to = '\0';
    text->size = (size_t)(to - text->data);
}

static bool is_ascii(const Bytes *text)
{
    unsigned char bits = 0;
#pragma omp simd reduction(| : bits)
    for (size_t at = 0; at < text->size; at++)
        bits |= (unsigned char)text->data[at];
    return bits < 128;
}

bool text_decode(const char *name, Bytes *text, Error *error)
{
    const char *utf16 = utf16_order(text);
    bool decoded = utf16 ? convert(text, utf16)
                         : is_ascii(text) || convert(text, "UTF-8") || convert(text, "CP1252");
    if (!decoded || strlen(text->data) != text->size) {
        free(text->data);
        *text = (Bytes){0};
        return fail_at(error, name, 0, "this is not text in UTF-8, UTF-16 or Windows-1252");
    }
    unify_line_ends(text);
    return true;
}

bool text_read(const char *path, size_t limit, Bytes *text, Error *error)
{
    return file_read(path, limit, text, error) && text_decode(path, text, error);
}

void text_plain(const char *text, char *plain, size_t size)
{
    static const char *const SWAPS[][2] = {
        {"\t", " "},      {"\n", " "},      {"\u00A0", " "},  {"\u2007", " "}, {"\u2009", " "},
        {"\u202F", " "},  {"\u3000", " "},  {"\u200B", ""},   {"\uFEFF", ""},  {"\u2212", "-"},
        {"\u2013", "-"},  {"\u2014", "-"},  {"\u2010", "-"},  {"\u2011", "-"}, {"\u207B", "-"},
        {"\u00B9", "1"},  {"\u00B2", "2"},  {"\u00B3", "3"},  {"\u2076", "6"}, {"\u2019", "'"},
        {"\u201D", "\""}, {"\u2033", "\""}, {"\u00B7", "*"},  {"\u22C5", "*"}, {"\u2219", "*"},
        {"\u00D7", "*"},  {"\u03BC", "µ"},  {"\u03F5", "ε"},  {"\u025B", "ε"}, {"\u00BA", "°"},
        {"\u02DA", "°"},  {"\u2103", "°C"}, {"\u2109", "°F"}, {"\uFF08", "("}, {"\uFF09", ")"},
        {"\uFF05", "%"}};
    size_t length = 0;
    while (*text && length + 4 < size) {
        int k = *text >= ' ' && *text <= '~' ? COUNT_OF(SWAPS) : 0;
        while (k < COUNT_OF(SWAPS) && strncmp(text, SWAPS[k][0], strlen(SWAPS[k][0])) != 0)
            k++;
        // The superscript of 10³ must not become a digit of 103.
        bool raised = k < COUNT_OF(SWAPS) && isdigit((unsigned char)*SWAPS[k][1]);
        if (raised && length > 0 && isdigit((unsigned char)plain[length - 1]))
            plain[length++] = '^';
        if (k < COUNT_OF(SWAPS))
            length = (size_t)(stpcpy(plain + length, SWAPS[k][1]) - plain);
        else
            plain[length++] = *text;
        text += k < COUNT_OF(SWAPS) ? strlen(SWAPS[k][0]) : 1;
        length -= length == 1 && plain[0] == ' ';
    }
    while (length > 0 && plain[length - 1] == ' ')
        length--;
    plain[length] = '\0';
}

const char *number_parse(const char *text, double *value)
{
    const char *digits = text + (*text == '-' || *text == '+');
    if (!isdigit((unsigned char)digits[*digits == '.']) ||
        (digits[0] == '0' && tolower((unsigned char)digits[1]) == 'x'))
        return NULL;
    char *end = NULL;
    *value = strtod(text, &end);
    return isfinite(*value) ? end : NULL;
}

NumberText number_format(double value)
{
    NumberText number;
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(number.text, sizeof number.text, "%.*g", digits, value);
        if (strtod(number.text, NULL) == value)
            break;
    }
    return number;
}

// Levenshtein's distance, blind to case, between the starts of two words.
static int edit_distance(const char *a, const char *b)
{
    enum { LONGEST = 64 };
    int row[LONGEST + 1];
    int length = (int)strnlen(b, LONGEST);
    for (int j = 0; j <= length; j++)
        row[j] = j;
    for (int i = 0; i < LONGEST && a[i]; i++) {
        int diagonal = row[0]++;
        for (int j = 0; j < length; j++) {
            int replace = diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j]));
            int shift = 1 + (row[j] < row[j + 1] ? row[j] : row[j + 1]);
            diagonal = row[j + 1];
            row[j + 1] = replace < shift ? replace : shift;
        }
    }
    return row[length];
}

void nearest_offer(Nearest *nearest, const char *candidate)
{
    int distance = edit_distance(nearest->word, candidate);
    if (!nearest->best || distance < nearest->distance) {
        nearest->best = candidate;
        nearest->distance = distance;
    }
}

void list_append(char *list, size_t size, const char *item)
{
    size_t used = strlen(list);
    (void)snprintf(list + used, size - used, "%s%s", used ? ", " : "", item);
}

bool same_words(const char *a, const char *b)
{
    static const char NUMBER[] = "0123456789.e+-";
    while (*(a += strspn(a, NUMBER)) == *(b += strspn(b, NUMBER)) && *a) {
        a++;
        b++;
    }
    return *a == *b;
}
