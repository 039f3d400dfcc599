// --set PATH=VALUE, and copies of a document to apply it to.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "document.h"

enum { MAX_SEGMENTS = 16 };

typedef struct {
    char source[300];
    const char *segments[MAX_SEGMENTS];
    int count;
    const char *value;
} Assignment;

static bool split_path(Pool *pool, const char *text, Assignment *assignment, Error *error)
{
    do {
        bool quoted = *text == '"' || *text == '\'';
        const char *start = text + quoted;
        size_t length = strcspn(start, quoted ? (char[]){*text, '\0'} : ".=");
        text = start + length + (quoted && start[length]);
        if (length == 0 || (*text != '.' && *text != '=') || assignment->count == MAX_SEGMENTS)
            return fail_at(error, assignment->source, 0,
                           "expected PATH=VALUE, such as mesh.element_size=0.5");
        assignment->segments[assignment->count] = pool_text(pool, start, length);
        if (!assignment->segments[assignment->count++])
            return fail_memory(error);
    } while (*text++ == '.');
    assignment->value = text;
    return true;
}

// The link that holds the segment's node; in a map, the empty link at the end if there is none.
static Node **find_link(Node *parent, const char *segment, const char *source, Error *error)
{
    Node **link = &parent->first;
    if (parent->kind == NODE_NULL)
        parent->kind = NODE_MAP;
    if (parent->kind == NODE_MAP) {
        while (*link && strcmp((*link)->key, segment) != 0)
            link = &(*link)->next;
        return link;
    }
    char *end = NULL;
    long index = strtol(segment, &end, 10);
    if (parent->kind == NODE_LIST && !*end && index >= 0 && index < parent->count) {
        while (index-- > 0)
            link = &(*link)->next;
        return link;
    }
    if (parent->kind == NODE_LIST)
        error_set_at(error, source, 0, "'%s' is no index of a list of %d, which counts from 0",
                     segment, parent->count);
    else
        error_set_at(error, source, 0, "'%s' is inside a plain value", segment);
    return NULL;
}

static void replace(Node *parent, Node **link, const char *key, Node *value)
{
    Node *after = *link ? (*link)->next : NULL;
    parent->count += (value != NULL) - (*link != NULL);
    if (value) {
        value->key = parent->kind == NODE_MAP ? key : NULL;
        value->next = after;
    }
    *link = value ? value : after;
}

bool document_set(Document *document, const char *text, Error *error)
{
    Assignment assignment = {0};
    (void)snprintf(assignment.source, sizeof assignment.source, "--set %s", text);
    if (!split_path(&document->pool, text, &assignment, error))
        return false;
    Node *value = document_parse_value(document, assignment.source, assignment.value, false, error);
    if (value && !*assignment.value)
        return fail_at(error, assignment.source, 0,
                       "the value is missing; to remove the key, set it to null");
    Node *parent = document->root;
    for (int i = 0; value && i < assignment.count; i++) {
        const char *segment = assignment.segments[i];
        Node **link = find_link(parent, segment, assignment.source, error);
        if (!link)
            return false;
        if (i == assignment.count - 1) {
            replace(parent, link, segment, value->kind == NODE_NULL ? NULL : value);
        } else if (!*link) {
            Node *block = document_parse_value(document, assignment.source, "{}", false, error);
            if (!block)
                return false;
            replace(parent, link, segment, block);
        }
        parent = *link;
    }
    return value != NULL;
}

static Node *copy_node(Pool *pool, const Node *from)
{
    Node *node = POOL_ARRAY(pool, 1, Node);
    if (!node)
        return NULL;
    *node = *from;
    node->next = NULL;
    Node **link = &node->first;
    for (const Node *child = from->first; child; child = child->next, link = &(*link)->next)
        if (!(*link = copy_node(pool, child)))
            return NULL;
    return node;
}

bool document_copy(const Document *from, Document *to, Error *error)
{
    *to = (Document){.source = from->source};
    return (to->root = copy_node(&to->pool, from->root)) || fail_memory(error);
}
