#include "sequence/signal_title.h"

#include "base/words.h"

#include <string.h>

/* Shorter names are like too many words. */
enum {
    SHORTEST_NAME_HELD = 3,
    SHORTEST_NAME_MISSPELT = 4,
};

static bool is_address(const char *text)
{
    return g_regex_match_simple("^%?([IEQAM][XWD]?|DB\\d+\\.DB[XWD])\\d+(\\.\\d)?$", text, 0, 0);
}

bool signal_title_read(const char *title, const struct signals *known, const char **name,
                       bool *is_input)
{
    if (!strpbrk(title, "(["))
        return false;
    g_auto(GStrv) parts = g_regex_split_simple("^(.+?) *[([] *(.+?) *[])]$", title, 0, 0);
    if (g_strv_length(parts) < 3)
        return false;
    *is_input = names_find(known->inputs, parts[1]) >= 0;
    const struct names *names = *is_input ? known->inputs : known->outputs;
    const struct quantity *quantity = signals_quantity(known, *is_input, parts[1]);
    int index = names_find(names, parts[1]);
    if (index < 0 || !(is_address(parts[2]) || (quantity && g_str_equal(quantity->unit, parts[2]))))
        return false;
    *name = names_at(names, (size_t)index);
    return true;
}

static bool is_like(const char *title, const char *name)
{
    g_autofree char *escaped = g_regex_escape_string(name, -1);
    g_autofree char *as_word = g_strconcat("(?<![\\pL\\d])", escaped, "(?![\\pL\\d])", NULL);
    return (strlen(name) >= SHORTEST_NAME_HELD &&
            g_regex_match_simple(as_word, title, G_REGEX_CASELESS, 0)) ||
           (strlen(name) >= SHORTEST_NAME_MISSPELT && words_distance(title, name) <= 1);
}

static const char *find_absent(const char *title, const struct names *known,
                               const struct names *present)
{
    for (const char *const *name = names_list(known); *name; name++) {
        if (names_find(present, *name) < 0 && is_like(title, *name))
            return *name;
    }
    return NULL;
}

const char *signal_title_resembles(const char *title, const struct signals *known,
                                   const struct signals *present)
{
    if (title[0] == '\0')
        return NULL;
    const char *output = find_absent(title, known->outputs, present->outputs);
    return output ? output : find_absent(title, known->inputs, present->inputs);
}
