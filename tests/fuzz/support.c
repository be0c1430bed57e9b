#include "support.h"

#include <string.h>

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

size_t fuzz_mutate_json(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    static const char *const VALUES[] = {
        "null",
        "true",
        "[]",
        "{}",
        "[{}]",
        "[null]",
        "\"\"",
        "\"1\"",
        "\"<\\u00e9\\u001b\"",
        "0",
        "1",
        "2",
        "-1",
        "35",
        "257",
        "2147483648",
        "4294967296",
        "1e308",
        "-1e308",
        "9223372036854775807",
        "-9223372036854775808",
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new_len((const char *)data, (gssize)size);
    const char *key_end = strstr(text->str + g_rand_int_range(random, 0, (int)size + 1), "\":");
    if (!key_end || g_rand_boolean(random))
        return LLVMFuzzerMutate(data, size, room);

    /* The old value moves to a key of its own, so there is no need to find where it ends. */
    g_autofree char *value =
        g_strconcat(VALUES[g_rand_int_range(random, 0, G_N_ELEMENTS(VALUES))], ",\"\":", NULL);
    g_string_insert(text, key_end + 2 - text->str, value);
    size = MIN(text->len, room);
    memcpy(data, text->str, size);
    return size;
}
