#include "spec/st/pool.h"

struct pool {
    GPtrArray *blocks;
};

struct pool *pool_new(void)
{
    struct pool *pool = g_new(struct pool, 1);
    pool->blocks = g_ptr_array_new_with_free_func(g_free);
    return pool;
}

void pool_free(struct pool *pool)
{
    if (!pool)
        return;
    g_ptr_array_unref(pool->blocks);
    g_free(pool);
}

void *pool_keep(struct pool *pool, void *memory)
{
    g_ptr_array_add(pool->blocks, memory);
    return memory;
}

const char *pool_text(struct pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return pool_keep(pool, text);
}
