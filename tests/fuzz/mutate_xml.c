/* Changes to XML that keep it well formed, so that they reach the reader behind the parser. */
#include "support.h"

#include <string.h>

struct span {
    size_t start;
    size_t length; /* 0 if none was found */
};

static const char *find_from_anywhere(const GString *text, GRand *random, const char *needle)
{
    return strstr(text->str + g_rand_int_range(random, 0, (int)text->len + 1), needle);
}

/* With its quotes. */
static struct span pick_value(const GString *text, GRand *random)
{
    const char *equals = find_from_anywhere(text, random, "=\"");
    const char *end = equals ? strchr(equals + 2, '"') : NULL;
    return end ? (struct span){equals + 1 - text->str, end - equals} : (struct span){0};
}

static struct span pick_element(const GString *text, GRand *random)
{
    const char *start = find_from_anywhere(text, random, "<");
    int depth = 0;
    for (const char *tag = start; tag && depth >= 0; tag = strchr(tag + 1, '<')) {
        const char *end = strchr(tag, '>');
        if (!end)
            break;
        depth += tag[1] == '/' ? -1 : end[-1] != '/';
        if (depth == 0)
            return (struct span){start - text->str, end + 1 - start};
    }
    return (struct span){0};
}

size_t fuzz_mutate_xml(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new_len((const char *)data, (gssize)size);
    bool is_value = g_rand_boolean(random);
    struct span from = is_value ? pick_value(text, random) : pick_element(text, random);
    struct span to = is_value ? pick_value(text, random) : pick_element(text, random);
    bool is_xml = strstr(text->str, "<project") || strstr(text->str, ".xml\n<");
    if (!is_xml || !from.length || !to.length || seed % 4 == 0)
        return LLVMFuzzerMutate(data, size, room);

    /* A value is replaced. An element is replaced, removed, or joined by another. */
    if (is_value || g_rand_boolean(random))
        g_string_erase(text, (gssize)to.start, (gssize)to.length);
    if (is_value || g_rand_boolean(random))
        g_string_insert_len(text, (gssize)to.start, (const char *)data + from.start,
                            (gssize)from.length);
    size = MIN(text->len, room);
    memcpy(data, text->str, size);
    return size;
}
