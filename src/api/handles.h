// What the public handles hold, and what the library's calls share.
#pragma once

#include "../../host/base/c_locale.h"
#include "../batch/workers.h"
#include "../cupcone.h"
#include "../run/owner.h"
#include "../run/placement.h"
#include "../run/run.h"

struct CupconeCase {
    Document document;
    char directory[PATH_SIZE]; // that the case's files are relative to
};

struct CupconeSimulation {
    Case spec;
    Placement placement;
    Run run;
    Owner owner; // of its directory, until the run ends
};

// The status of a call, with the cause passed on if it failed.
CupconeStatus conclude(bool ok, const Error *cause, CupconeError *error);

// Takes the reference to `json`, which is NULL if memory ran out; and so then is the text.
char *json_to_text(json_t *json);

// Copies texts into one allocation, as a list that ends with NULL.
char **copy_texts(const char *const *texts, size_t count);

// NULL if there is none.
const CupconeTemplate *find_template(const char *name);

// A caller's callback for the hardware and for warnings, which runs in the caller's locale.
typedef struct {
    locale_t locale;
    void (*announce)(void *context, const char *text);
    void *context;
} Announcer;

// The listener starts with an Announcer.
void announce_to_caller(void *listener, const char *text);
void warn_caller(void *listener, const char *text);

Resources resources_of(const CupconeOptions *options);
