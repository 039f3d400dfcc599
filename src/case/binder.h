// Reads a document's nodes into a case, as the schema directs.
#pragma once

#include "schema.h"

typedef struct {
    Case *spec;
    const char *directory;
    Units *units;
    char path[512]; // of the value being read, for messages
    Error *error;
} Binder;

// Reports bad input at a node, after the current path. Always false.
PRINTF_LIKE(3) bool refuse(const Binder *binder, const Node *node, const char *format, ...);

// These take any key but a block, and the struct that holds its value.
bool bind_value(Binder *binder, const Key *key, const Node *node, char *base);
void bind_absent(const Key *key, char *base);
