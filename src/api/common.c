// The calls that need no case, and what the others share.
#include <stdlib.h>
#include <string.h>

#include "../../host/base/text.h"
#include "handles.h"

CupconeStatus conclude(bool ok, const Error *cause, CupconeError *error)
{
    if (ok)
        return CUPCONE_OK;
    (void)snprintf(error->message, sizeof error->message, "%s", cause->text);
    return (CupconeStatus)cause->status;
}

char *json_to_text(json_t *json)
{
    char *text = json ? json_dumps(json, JSON_INDENT(2)) : NULL;
    json_decref(json);
    return text;
}

char **copy_texts(const char *const *texts, size_t count)
{
    size_t size = sizeof(char *) * (count + 1);
    for (size_t k = 0; k < count; k++)
        size += strlen(texts[k]) + 1;
    char **list = malloc(size);
    if (!list)
        return NULL;
    char *next = (char *)(list + count + 1);
    for (size_t k = 0; k < count; k++) {
        list[k] = next;
        next = stpcpy(next, texts[k]) + 1;
    }
    list[count] = NULL;
    return list;
}

const CupconeTemplate *find_template(const char *name)
{
    const CupconeTemplate *shipped = cupcone_templates();
    while (shipped->name && strcmp(shipped->name, name) != 0)
        shipped++;
    return shipped->name ? shipped : NULL;
}

const char *cupcone_version(void)
{
    return CUPCONE_VERSION;
}

// With no job to judge by, `auto` is any GPU that can be used.
static bool try_hardware(const char *name, Hardware *hardware, Error *error)
{
    const BatchOptions options = {.capacity = 1};
    BackendChoice choice;
    if (!read_choice(name, &choice, error))
        return false;
    if (choice != CHOICE_CPU && hardware_open_any_gpu(hardware, options, error))
        return true;
    if (choice == CHOICE_CUDA || !hardware_open(hardware, cpu_backend(), options, error))
        return false;
    if (choice == CHOICE_AUTO)
        hardware_explain(hardware, error->text);
    return true;
}

CupconeStatus cupcone_backend(const char *name, CupconeError *description)
{
    IN_C_LOCALE;
    Hardware hardware = {0};
    Error cause;
    bool ok = try_hardware(name, &hardware, &cause);
    (void)snprintf(description->message, sizeof description->message, "%s", hardware.description);
    hardware_close(&hardware);
    return conclude(ok, &cause, description);
}

const char *cupcone_nearest(const char *word, const char *const *candidates, size_t count)
{
    IN_C_LOCALE;
    Nearest nearest = {.word = word};
    for (size_t k = 0; k < count; k++)
        nearest_offer(&nearest, candidates[k]);
    return nearest.best;
}

void announce_to_caller(void *listener, const char *text)
{
    const Announcer *announcer = listener;
    locale_t own = uselocale(announcer->locale);
    announcer->announce(announcer->context, text);
    uselocale(own);
}

void warn_caller(void *listener, const char *text)
{
    char line[1400];
    (void)snprintf(line, sizeof line, CUPCONE_WARNING "%s", text);
    announce_to_caller(listener, line);
}
