#include "page.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

// JSON has "<" only inside strings, where the escape keeps a user's text from ending the script.
static int put_escaped(const char *text, size_t size, void *stream)
{
    for (size_t k = 0; k < size; k++)
        (void)(text[k] == '<' ? fputs("\\u003c", stream) : fputc(text[k], stream));
    return 0;
}

bool page_write(json_t *data, const char *directory, Error *error)
{
    const char *page = (const char *)REPORT_PAGE;
    const char *mark = strstr(page, "@DATA@");
    Draft draft;
    bool ok = (data || fail_memory(error)) && draft_open(&draft, directory, "report.html", error);
    if (ok) {
        (void)fwrite(page, 1, (size_t)(mark - page), draft.stream);
        json_dump_callback(data, put_escaped, draft.stream, JSON_COMPACT | JSON_REAL_PRECISION(6));
        (void)fputs(mark + strlen("@DATA@"), draft.stream);
    }
    json_decref(data);
    return ok && draft_commit(&draft, error);
}

json_t *json_base64(const void *data, size_t size)
{
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const unsigned char *bytes = data;
    char *text = malloc(4 * (size / 3 + 1));
    size_t length = 0;
    for (size_t at = 0; text && at < size; at += 3) {
        uint32_t group = 0;
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (at + k < size ? bytes[at + k] : 0);
        for (size_t k = 0; k < 4; k++)
            text[length++] = (char)(at + k <= size ? DIGITS[group >> (18 - 6 * k) & 63] : '=');
    }
    json_t *string = text ? json_stringn(text, length) : NULL;
    free(text);
    return string;
}
