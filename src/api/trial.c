#include "trial.h"

#include <stdarg.h>

void say(const Listener *listener, const char *format, ...)
{
    char line[1500];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    locale_t own = uselocale(listener->locale);
    if (listener->report)
        listener->report(listener->context, line);
    uselocale(own);
}

bool prepare_shipped(Task *task, const char *name, const char *const *assignments, Error *error)
{
    bool ok = document_parse(&task->document, name, find_template(name)->yaml, error);
    for (; ok && *assignments; assignments++)
        ok = document_set(&task->document, *assignments, error);
    return ok && case_from_document(&task->document, ".", &task->spec, error);
}
