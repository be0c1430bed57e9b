#include "base/memory.h"

#include <string.h>

#define WORTH_ASKING (UINT64_C(32) << 20)

uint64_t memory_available_in(const char *meminfo)
{
    static const char KEY[] = "MemAvailable:";
    const char *line = strstr(meminfo, KEY);
    return line ? g_ascii_strtoull(line + strlen(KEY), NULL, 10) * 1024 : UINT64_MAX;
}

/* A 32-bit process cannot have all that its machine has. */
static uint64_t spare_bytes(void)
{
    g_autofree char *text = NULL;
    bool is_known = g_file_get_contents("/proc/meminfo", &text, NULL, NULL);
    return MIN(memory_available_in(is_known ? text : "") / 4 * 3, (uint64_t)PTRDIFF_MAX);
}

static uint64_t bytes_in(uint64_t count, size_t size)
{
    guint64 bytes = 0;
    return g_uint64_checked_mul(&bytes, count, size) ? bytes : UINT64_MAX;
}

static bool refuse(uint64_t bytes, struct error *error)
{
    return error_set(
        error, ERROR_INPUT,
        "out of memory: another %ju MiB are needed; split the work, or use a larger machine",
        (uintmax_t)(bytes >> 20) + 1);
}

bool memory_can_spare(uint64_t count, size_t size, struct error *error)
{
    uint64_t bytes = bytes_in(count, size);
    return bytes < WORTH_ASKING || bytes < spare_bytes() || refuse(bytes, error);
}

void *memory_take(uint64_t count, size_t size, struct error *error)
{
    if (!memory_can_spare(count, size, error))
        return NULL;
    void *memory = g_try_malloc0_n((size_t)MAX(count, 1), size);
    if (!memory)
        refuse(bytes_in(count, size), error);
    return memory;
}
