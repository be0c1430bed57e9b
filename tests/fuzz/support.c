#include "support.h"

struct source *fuzz_source(const void *data, size_t size)
{
    struct error error;
    struct source *source = source_from_memory(FUZZ_FILE, data, size, &error);
    if (!source)
        g_error("%s", error.message);
    return source;
}

void fuzz_check_refusal(const struct error *error)
{
    if (error->kind != ERROR_INPUT || !g_str_has_prefix(error->message, FUZZ_FILE ":"))
        g_error("a refusal that does not blame the file: %s", error->message);
}

FILE *fuzz_sink(void)
{
    static FILE *sink;
    if (!sink)
        sink = fopen("/dev/null", "we");
    g_assert(sink);
    return sink;
}
