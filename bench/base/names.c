#include "base/names.h"

#include "base/bits.h"
#include "base/words.h"

#include <string.h>

struct names {
    GPtrArray *spellings;
    GHashTable *positions; /* folded name -> index + 1 */
};

struct names *names_new(void)
{
    struct names *names = g_new(struct names, 1);
    names->spellings = g_ptr_array_new_null_terminated(8, g_free, TRUE);
    names->positions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return names;
}

void names_free(struct names *names)
{
    if (!names)
        return;
    g_ptr_array_unref(names->spellings);
    g_hash_table_unref(names->positions);
    g_free(names);
}

size_t names_count(const struct names *names)
{
    return names->spellings->len;
}

const char *names_at(const struct names *names, size_t index)
{
    return g_ptr_array_index(names->spellings, index);
}

const char *const *names_list(const struct names *names)
{
    return (const char *const *)names->spellings->pdata;
}

int names_find(const struct names *names, const char *name)
{
    g_autofree char *folded = words_fold(name);
    return GPOINTER_TO_INT(g_hash_table_lookup(names->positions, folded)) - 1;
}

size_t names_intern(struct names *names, const char *name)
{
    int index = names_find(names, name);
    if (index >= 0)
        return (size_t)index;
    g_ptr_array_add(names->spellings, g_strdup(name));
    g_hash_table_insert(names->positions, words_fold(name),
                        GUINT_TO_POINTER(names->spellings->len));
    return names->spellings->len - 1;
}

char *names_join(const struct names *names, struct bits chosen)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < names_count(names); i++) {
        if (bits_get(chosen, i))
            g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", names_at(names, i));
    }
    return g_string_free(text, FALSE);
}

bool name_check(const char *name, struct place place, struct error *error)
{
    if (name[0] == '\0')
        return error_at(error, place, "a name is missing here; write one");
    if (strlen(name) > MAX_NAME_BYTES)
        return error_at(error, place, "this name is longer than %d bytes; shorten it",
                        MAX_NAME_BYTES);
    for (const char *at = name; *at; at = g_utf8_next_char(at)) {
        if (g_unichar_iscntrl(g_utf8_get_char(at)))
            return error_at(error, place, "the name '%s' holds a control character; remove it",
                            name);
    }
    return true;
}
