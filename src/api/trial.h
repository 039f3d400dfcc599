// What the self-test and the benchmark share: variants of shipped cases, and a listener for lines.
#pragma once

#include "../batch/runner.h"
#include "handles.h"

typedef struct {
    void (*report)(void *context, const char *line); // may be NULL
    void *context;
    locale_t locale; // the caller's
} Listener;

PRINTF_LIKE(2) void say(const Listener *listener, const char *format, ...);

// Makes the task's document and case from a shipped one. The assignments end with NULL.
bool prepare_shipped(Task *task, const char *name, const char *const *assignments, Error *error);
