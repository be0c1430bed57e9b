/* Large allocations, whose size a user's file decides. */
#ifndef PLCBENCH_BASE_MEMORY_H
#define PLCBENCH_BASE_MEMORY_H

#include "base/error.h"

#include <stdint.h>

/* Zeroed memory for g_free(), or NULL if this machine cannot spare it. */
void *memory_take(uint64_t count, size_t size, struct error *error);
/* Refuses before the kernel would have to kill something. The product may be of any size. */
bool memory_can_spare(uint64_t count, size_t size, struct error *error);

/* The bytes that a text like /proc/meminfo calls available; UINT64_MAX if it does not say. */
uint64_t memory_available_in(const char *meminfo);

#endif
