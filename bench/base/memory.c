#include "base/memory.h"

#include <stdint.h>
#include <string.h>

#define WORTH_ASKING ((size_t)32 << 20)

static size_t available_bytes(void)
{
    static const char KEY[] = "MemAvailable:";
    g_autofree char *text = NULL;
    const char *line =
        g_file_get_contents("/proc/meminfo", &text, NULL, NULL) ? strstr(text, KEY) : NULL;
    return line ? g_ascii_strtoull(line + strlen(KEY), NULL, 10) * 1024 : SIZE_MAX;
}

static bool refuse(size_t bytes, struct error *error)
{
    return error_set(
        error, ERROR_INPUT,
        "out of memory: another %zu MiB are needed; split the work, or use a larger machine",
        (bytes >> 20) + 1);
}

bool memory_can_spare(size_t bytes, struct error *error)
{
    return bytes < WORTH_ASKING || bytes < available_bytes() / 4 * 3 || refuse(bytes, error);
}

void *memory_take(size_t count, size_t size, struct error *error)
{
    if (!memory_can_spare(count * size, error))
        return NULL;
    void *memory = g_try_malloc0_n(MAX(count, 1), size);
    if (!memory)
        refuse(count * size, error);
    return memory;
}
