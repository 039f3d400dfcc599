// Walks the schema and the document together.
#include <string.h>

#include "../../host/base/text.h"
#include "binder.h"

static bool bind(Binder *binder, const Key *key, const Node *node, char *base);

// Reads a node with its name added to the path of any message.
static bool bind_under(Binder *binder, const char *name, const Key *key, const Node *node,
                       char *base)
{
    size_t length = strlen(binder->path);
    (void)snprintf(binder->path + length, sizeof binder->path - length, "%s%.100s",
                   length ? "." : "", name);
    bool ok = bind(binder, key, node, base);
    binder->path[length] = '\0';
    return ok;
}

static bool refuse_key(const Binder *binder, const Key *block, const Node *child, const char *base)
{
    Nearest nearest = {.word = child->key};
    bool elsewhere = false;
    char list[400] = "";
    for (const Key *key = block->keys; key->name; key++) {
        elsewhere = elsewhere || strcmp(key->name, child->key) == 0;
        if (key_applies(key, block, base)) {
            nearest_offer(&nearest, key->name);
            list_append(list, sizeof list, key->name);
        }
    }
    if (!elsewhere)
        return refuse(binder, child, "unknown key '%.60s'; the nearest is '%s'", child->key,
                      nearest.best);
    int choice = *(const int *)(base + block->keys[0].offset);
    return refuse(binder, child, "the key '%s' does not go with %s: %s; the keys are %s",
                  child->key, block->keys[0].name,
                  choice < 0 ? "none" : block->keys[0].words[choice], list);
}

// Until the selecting key is known, any of the block's keys may be right.
static bool check_keys(const Binder *binder, const Key *block, const Node *node, const char *base,
                       bool selected)
{
    for (const Node *child = node->first; child; child = child->next) {
        const Key *key = block->keys;
        while (key->name &&
               (strcmp(key->name, child->key) != 0 || (selected && !key_applies(key, block, base))))
            key++;
        if (!key->name)
            return refuse_key(binder, block, child, base);
    }
    return true;
}

static bool bind_default_list(Binder *binder, const Key *key, char *base)
{
    Document scratch = {0};
    const Node *list =
        document_parse_value(&scratch, "default", key->fallback, false, binder->error);
    bool ok = list && bind_under(binder, key->name, key, list, base);
    document_free(&scratch);
    return ok;
}

static bool bind_key(Binder *binder, const Key *key, const Node *block, char *base)
{
    const Node *child = node_child(block, key->name);
    if (child)
        return bind_under(binder, key->name, key, child, base);
    if (key->required)
        return refuse(binder, block, "the key '%s' is missing", key->name);
    // A block that is always there is read as an empty one, for its defaults.
    Node standin = {.kind = key->fallback ? NODE_SCALAR : NODE_MAP,
                    .text = key->fallback,
                    .source = block->source,
                    .line = block->line};
    if (key->fallback && key->fallback[0] == '[')
        return bind_default_list(binder, key, base);
    bool defaulted = key->fallback || (key->kind == KEY_BLOCK && !key->marker);
    return !defaulted || bind_under(binder, key->name, key, &standin, base);
}

static bool claim_marker(const Binder *binder, const Key *key, const Node *node, char *base)
{
    int *marker = (int *)(base + key->offset);
    if (key->marker && *marker)
        return refuse(binder, node,
                      "a material takes one damage or porous law, and this is its second");
    if (key->marker)
        *marker = key->marker;
    return true;
}

static bool bind_block(Binder *binder, const Key *block, const Node *node, char *base)
{
    if (node->kind != NODE_MAP && node->kind != NODE_NULL)
        return refuse(binder, node, "expected a block of keys, such as '%s'%s", block->keys[0].name,
                      node->text && strchr(node->text, ':') ? "; a colon needs a blank after it"
                                                            : "");
    for (const Key *key = block->keys; key->name; key++)
        bind_absent(key, base);
    // A misspelt key is reported as that, and not as the key that it leaves missing.
    bool selectable = node_child(node, block->keys[0].name) != NULL;
    if (!claim_marker(binder, block, node, base) ||
        (selectable && !bind_key(binder, block->keys, node, base)) ||
        !check_keys(binder, block, node, base, selectable))
        return false;
    for (const Key *key = block->keys + selectable; key->name; key++)
        if (key_applies(key, block, base) &&
            (selectable || !block->amends || node_child(node, key->name)) &&
            !bind_key(binder, key, node, base))
            return false;
    return check_keys(binder, block, node, base, true);
}

// The items' names are the case's to keep, so it takes over the memory of the text.
static bool bind_shorthand(Binder *binder, const Key *key, char *base)
{
    Document scratch = {.pool = binder->spec->pool};
    const Node *items = document_parse_value(&scratch, "all", key->shorthand, false, binder->error);
    binder->spec->pool = scratch.pool;
    return items && bind(binder, key, items, base);
}

static bool bind_named(Binder *binder, const Key *key, const Node *node, char *base)
{
    if (key->shorthand && node->text && strcmp(node->text, "all") == 0)
        return bind_shorthand(binder, key, base);
    if (key->kind == KEY_LIST && node->kind != NODE_LIST)
        return refuse(binder, node, "expected a list, as in [{...}, {...}]");
    if (key->kind == KEY_NAMED && node->kind != NODE_MAP && node->kind != NODE_NULL)
        return refuse(binder, node, "expected a block whose keys are names");
    if (key->required && node->count == 0)
        return refuse(binder, node, "at least one is needed");
    // The spare item is for the boundary or the material that a specimen adds.
    NAMED(char)
    named = {node->count, pool_allocate(&binder->spec->pool, (size_t)node->count + 1, key->size)};
    if (!named.items)
        return fail_memory(binder->error);
    memcpy(base + key->offset, &named, sizeof named);
    char *item = named.items;
    for (const Node *child = node->first; child; child = child->next, item += key->size) {
        char index[16];
        int length =
            snprintf(index, sizeof index, "%d", (int)((size_t)(item - named.items) / key->size));
        const char *name =
            child->key ? child->key : pool_text(&binder->spec->pool, index, (size_t)length);
        if (!name)
            return fail_memory(binder->error);
        memcpy(item, &name, sizeof name);
        bind_absent(key->keys, item);
        if (!bind_under(binder, name, key->keys, child, item))
            return false;
    }
    return true;
}

static bool bind(Binder *binder, const Key *key, const Node *node, char *base)
{
    if (key->kind == KEY_BLOCK)
        return bind_block(binder, key, node, base);
    return key->kind == KEY_NAMED || key->kind == KEY_LIST ? bind_named(binder, key, node, base)
                                                           : bind_value(binder, key, node, base);
}

bool bind_case(const Document *document, const char *directory, Units *units, Case *spec,
               Error *error)
{
    Binder binder = {.spec = spec, .directory = directory, .units = units, .error = error};
    if (document->root->kind != NODE_MAP)
        return fail_at(error, document->source, document->root->line, NOT_A_CASE);
    bool ok = bind(&binder, case_schema(), document->root, (char *)spec);
    units->system = spec->units;
    return ok;
}
