#include "base/texts.h"

GPtrArray *texts_new(void)
{
    return g_ptr_array_new_with_free_func(g_free);
}

const char *texts_at(const GPtrArray *texts, size_t index)
{
    return g_ptr_array_index(texts, index);
}

void texts_add(GPtrArray *texts, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(texts, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void texts_merge(GPtrArray *texts, const GPtrArray *more)
{
    g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < texts->len; i++)
        g_hash_table_add(known, g_ptr_array_index(texts, i));
    for (size_t i = 0; i < more->len; i++) {
        if (g_hash_table_add(known, g_ptr_array_index(more, i)))
            g_ptr_array_add(texts, g_strdup(texts_at(more, i)));
    }
}

char *texts_join(const GPtrArray *texts, const char *separator)
{
    GString *joined = g_string_new(NULL);
    for (size_t i = 0; i < texts->len; i++)
        g_string_append_printf(joined, "%s%s", i > 0 ? separator : "", texts_at(texts, i));
    return g_string_free(joined, FALSE);
}
