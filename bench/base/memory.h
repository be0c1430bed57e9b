/* Large allocations, whose size a user's file decides. */
#ifndef PLCBENCH_BASE_MEMORY_H
#define PLCBENCH_BASE_MEMORY_H

#include "base/error.h"

/* Zeroed memory for g_free(), or NULL if this machine cannot spare it. */
void *memory_take(size_t count, size_t size, struct error *error);
/* Refuses before the kernel would have to kill something. */
bool memory_can_spare(size_t bytes, struct error *error);

#endif
