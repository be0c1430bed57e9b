#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_format(struct error *error, enum error_kind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->kind = kind;
    error->is_list = false;
}

void error_format_at(struct error *error, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->kind = ERROR_INPUT;
    error->is_list = false;

    if (place.column > 0)
        error_format_prefix(error, "%s:%u:%u: ", place.file, place.line, place.column);
    else if (place.line > 0)
        error_format_prefix(error, "%s:%u: ", place.file, place.line);
    else
        error_format_prefix(error, "%s: ", place.file);
}

void error_format_system(struct error *error, enum error_kind kind, const char *format, ...)
{
    int cause = errno;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    g_strlcat(error->message, ": ", sizeof error->message);
    g_strlcat(error->message, strerror(cause), sizeof error->message);
    error->kind = kind;
    error->is_list = false;
}

void error_format_prefix(struct error *error, const char *format, ...)
{
    struct error inner = *error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    g_strlcat(error->message, inner.message, sizeof error->message);
}

void error_format_suffix(struct error *error, const char *format, ...)
{
    size_t length = strlen(error->message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message + length, sizeof error->message - length, format, arguments);
    va_end(arguments);
}
