/* Memory for a syntax tree, which is all freed together. */
#ifndef PLCBENCH_SPEC_ST_POOL_H
#define PLCBENCH_SPEC_ST_POOL_H

#include <glib.h>

typedef struct pool Pool;

struct pool *pool_new(void);
void pool_free(struct pool *pool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Pool, pool_free)

/* Takes over what g_malloc() gave, and returns it. */
void *pool_keep(struct pool *pool, void *memory);
/* A zeroed one. */
#define pool_make(pool, type) ((type *)pool_keep(pool, g_new0(type, 1)))
const char *pool_text(struct pool *pool, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
