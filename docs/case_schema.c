// Prints a JSON Schema for editors from the schema table:
// build/tests/case_schema > docs/case.schema.json
#include <jansson.h>
#include <string.h>

#include "../src/case/schema.h"

static json_t *describe(const Key *key);

static json_t *list_words(const Key *key)
{
    json_t *words = json_array();
    for (const char *const *word = key->words; *word; word++) {
        json_array_append_new(words, json_string(*word));
        if (strcmp(*word, "true") == 0 || strcmp(*word, "false") == 0)
            json_array_append_new(words, json_boolean(**word == 't'));
    }
    return json_pack("{so}", "enum", words);
}

// Of a key that stands twice, for different choices, either form is allowed.
static json_t *describe_block(const Key *block)
{
    json_t *properties = json_object();
    json_t *required = json_array();
    for (const Key *key = block->keys; key->name; key++) {
        json_t *earlier = json_object_get(properties, key->name);
        json_object_set_new(properties, key->name,
                            earlier ? json_pack("{s[Oo]}", "anyOf", earlier, describe(key))
                                    : describe(key));
        if (key->required && !key->only && !block->amends)
            json_array_append_new(required, json_string(key->name));
    }
    return json_pack("{s[ss] so so sb}", "type", "object", "null", "properties", properties,
                     "required", required, "additionalProperties", false);
}

// A number may be text, since it may carry a unit.
static json_t *describe_value(const Key *key)
{
    switch (key->kind) {
    case KEY_BLOCK:
        return describe_block(key);
    case KEY_NAMED:
        return json_pack("{so so}", "type",
                         key->shorthand ? json_pack("[ss]", "object", "string")
                                        : json_string("object"),
                         "additionalProperties", describe(key->keys));
    case KEY_LIST:
        return json_pack("{ss so}", "type", "array", "items", describe(key->keys));
    case KEY_CHOICE:
        return list_words(key);
    case KEY_AMPLITUDE:
        return json_pack("{s[o{ss}]}", "anyOf", list_words(key), "type", "array");
    case KEY_FLAG:
        return json_pack("{ss}", "type", "boolean");
    case KEY_VECTOR:
        return json_pack("{s[ss] s{s[sss]}}", "type", "array", "object", "propertyNames", "enum",
                         "x", "y", "z");
    case KEY_PAIR:
    case KEY_TABLE:
    case KEY_ROWS:
        return json_pack("{ss}", "type", "array");
    case KEY_AXES:
    case KEY_NUMBERS:
        return json_pack("{s[sss]}", "type", "array", "number", "string");
    default:
        return json_pack("{s[ss]}", "type", "number", "string");
    }
}

static json_t *describe(const Key *key)
{
    json_t *schema = describe_value(key);
    const char *unit = unit_name(UNITS_MM, key->dimension);
    if (*key->help || *unit)
        json_object_set_new(schema, "description",
                            json_sprintf(*unit ? "%s [%s]" : "%s%s", key->help, unit));
    if (key->fallback)
        json_object_set_new(schema, "default", json_string(key->fallback));
    return schema;
}

int main(void)
{
    json_t *schema = json_pack("{ss ss}", "$schema", "http://json-schema.org/draft-07/schema#",
                               "title", "A cupcone case");
    json_object_update_new(schema, describe(case_schema()));
    int status = json_dumpf(schema, stdout, JSON_INDENT(1));
    putchar('\n');
    json_decref(schema);
    return status;
}
