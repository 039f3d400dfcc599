#include "yaml_traps.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char AFTER_COMMA[] =
    "a comma separates values here, so write numbers with a decimal point and not a decimal comma, "
    "and with no separator of thousands";
static const char CUT_AT_HASH[] = "a # after a blank starts a comment, so the text ends before it; "
                                  "put the text in quotes to keep it all";
static const char NEEDS_BLANK[] = "a colon needs a blank after it, as in 'y: 0.25'";
static const char ODD_BLANK[] = "the line has a blank that is no plain space, as text from a web "
                                "page often has; type its blanks again";

// Copies a line, which counts from 0.
static void copy_line(const char *text, size_t number, char *line, size_t size)
{
    for (; number > 0 && strchr(text, '\n'); number--)
        text = strchr(text, '\n') + 1;
    (void)snprintf(line, size, "%.*s", (int)strcspn(text, "\n"), text);
}

// Of a line that should be "key: value".
static const char *trap_of_line(const char *line)
{
    const char *key = line + strspn(line, " -");
    const char *after = key + strspn(key, "abcdefghijklmnopqrstuvwxyz0123456789_");
    if (strstr(line, "\u00A0") && strstr(line, "\u00A0") <= after + 1)
        return ODD_BLANK;
    if (after > key && *after == ':' && after[1] && !isspace((unsigned char)after[1]))
        return NEEDS_BLANK;
    if (after > key && after[strspn(after, " ")] == '=')
        return "a key and its value are joined by a colon and a blank, and not by '='";
    return NULL;
}

// The parser often fails a line or more after the cause.
static const char *trap_near(const yaml_parser_t *parser, const char *text, int *line)
{
    size_t numbers[3] = {parser->context ? parser->context_mark.line : parser->problem_mark.line,
                         parser->problem_mark.line - (parser->problem_mark.line > 0),
                         parser->problem_mark.line};
    for (int k = 0; k < 3; k++) {
        char copy[256];
        copy_line(text, numbers[k], copy, sizeof copy);
        if (trap_of_line(copy)) {
            *line = (int)numbers[k] + 1;
            return trap_of_line(copy);
        }
    }
    return NULL;
}

const char *explain_yaml_error(const yaml_parser_t *parser, const char *text, int *line)
{
    char own[256];
    const char *problem = parser->problem ? parser->problem : "";
    const char *context = parser->context ? parser->context : "";
    copy_line(text, parser->problem_mark.line, own, sizeof own);
    if (parser->buffer.pointer && *parser->buffer.pointer == '\t')
        return "YAML is indented with spaces, not tabs";
    if (strncmp(own, "```", 3) == 0)
        return "this line is the fence of a Markdown block, and no part of the case; remove it";
    if (strstr(problem, "escape") || strstr(problem, "hexdecimal"))
        return "a backslash has a meaning of its own within double quotes; write a path with "
               "single quotes, or with /";
    const char *near = trap_near(parser, text, line);
    if (near)
        return near;
    const char *colon = strstr(own, ": ");
    const char *value = colon ? colon + 1 + strspn(colon + 1, " ") : "";
    bool in_value = colon && parser->problem_mark.column > (size_t)(colon - own);
    if (strstr(problem, "mapping values") && in_value)
        return "a second colon and blank would start another key; put the text in quotes, or each "
               "key on a line of its own";
    if (strstr(problem, "cannot start any token") ||
        (in_value && *value && !strstr(context, "flow") && strchr("[{'\"*&!|>-?", *value) &&
         !strstr(context, "quoted")))
        return "text that starts with a sign such as %, @, [ or *, or goes on after its quotes or "
               "brackets, must be in quotes as a whole";
    if (strstr(problem, "mapping values") || (strstr(context, "block") && !in_value))
        return "this line's indentation does not match; keys of one block start in the same "
               "column, further in than the block's name";
    return NULL;
}

const char *trap_of_key(const Node *key, const Node *value)
{
    if (strncmp(key->text, "\u00A0", 2) == 0)
        return ODD_BLANK;
    if (value->kind != NODE_NULL || *value->text)
        return NULL;
    return key->doubt == AFTER_COMMA                    ? AFTER_COMMA
           : key->text[0] && strchr(key->text + 1, ':') ? NEEDS_BLANK
                                                        : NULL;
}

// A comment is usually "# text", so "#1" was more likely meant as part of the value.
const char *doubt_of_scalar(const char *text, const char *start, const char *scalar)
{
    size_t length = strlen(scalar);
    if (start >= text + 2 && start[-1] == ',' && isdigit((unsigned char)start[-2]) &&
        isdigit((unsigned char)*start))
        return AFTER_COMMA;
    const char *rest = strncmp(start, scalar, length) == 0 ? start + length : "";
    return rest[0] == ' ' && rest[1] == '#' && isdigit((unsigned char)rest[2]) ? CUT_AT_HASH : NULL;
}

// [0,5] may well be two numbers, but in [0,5, 2] the blank after only one comma gives it away.
const char *doubt_of_list(const Node *list)
{
    int tight = 0;
    bool whole = true;
    for (const Node *item = list->first; item; item = item->next) {
        tight += item->doubt == AFTER_COMMA;
        whole = whole && item->kind == NODE_SCALAR && !strchr(item->text, '.');
    }
    return whole && tight > 0 && tight < list->count - 1 ? AFTER_COMMA : NULL;
}

bool is_doubt_worth_a_warning(const Node *node, bool is_text)
{
    return node->doubt && (node->kind == NODE_LIST || (is_text && node->doubt == CUT_AT_HASH));
}
