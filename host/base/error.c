#include "error.h"

#include <stdarg.h>
#include <stdio.h>

void error_set(Error *error, Status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    (void)vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
}

void error_set_at(Error *error, const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error->status = STATUS_BAD_INPUT;
    (void)vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    error_locate(error, file, line);
}

void error_locate(Error *error, const char *file, int line)
{
    const Error cause = *error;
    if (line > 0)
        error_set(error, cause.status, "%s:%d: %s", file, line, cause.text);
    else
        error_set(error, cause.status, "%s: %s", file, cause.text);
}

void warn(Warnings *warnings, const char *format, ...)
{
    if (warnings->count == MAX_WARNINGS)
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(warnings->text[warnings->count++], sizeof warnings->text[0], format, arguments);
    va_end(arguments);
}
