// Where YAML reads text otherwise than its writer is likely to have meant, said in plain words.
// Each function returns NULL if it finds nothing of the kind.
#pragma once

#include <yaml.h>

#include "document.h"

// For a parser that has failed on `text`. It may move `line` to that of the cause.
const char *explain_yaml_error(const yaml_parser_t *parser, const char *text, int *line);

// Why this is no key at all.
const char *trap_of_key(const Node *key, const Node *value);

// For a Node's `doubt`. The scalar has no quotes, and starts at `start` in `text`.
const char *doubt_of_scalar(const char *text, const char *start, const char *scalar);
const char *doubt_of_list(const Node *list);

// Whether a doubt of this node is worth a warning, where its value is free text or is not.
bool is_doubt_worth_a_warning(const Node *node, bool is_text);
