#include "run/report/vcd_names.h"

#include <string.h>

GHashTable *vcd_names_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

/* A letter that has no likeness in ASCII is given by its number in Unicode. */
static GString *in_ascii(const char *name)
{
    GString *text = g_string_new(NULL);
    for (const char *at = name; *at != '\0'; at = g_utf8_next_char(at)) {
        g_autofree char *letter = g_strndup(at, (size_t)(g_utf8_next_char(at) - at));
        g_autofree char *ascii = g_str_to_ascii(letter, "C");
        if (strchr(ascii, '?') && *at != '?')
            g_string_append_printf(text, "u%04X", g_utf8_get_char(at));
        else
            g_string_append(text, g_strcanon(ascii, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_'));
    }
    return text;
}

void vcd_declare(FILE *stream, GHashTable *names, bool is_real, char group, size_t index,
                 const char *name, const char *suffix)
{
    g_autofree char *whole = g_strconcat(name, suffix, NULL);
    g_autoptr(GString) text = in_ascii(whole);
    size_t length = text->len;
    for (unsigned number = 2; g_hash_table_contains(names, text->str); number++)
        g_string_append_printf(g_string_truncate(text, length), "_%u", number);
    g_hash_table_add(names, g_strdup(text->str));
    fprintf(stream, "$var %s %c%zu %s $end\n", is_real ? "real 64" : "wire 1", group, index,
            text->str);
}
