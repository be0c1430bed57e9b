#include "base/yaml_fields.h"

#include "base/number.h"
#include "base/words.h"

#include <string.h>

static char *join(const char *const *words)
{
    return g_strjoinv(", ", (char **)words);
}

static bool is_missing(const struct node *node)
{
    return !node || (node->kind == NODE_SCALAR && node->text[0] == '\0');
}

bool node_expect_map(const struct node *node, const char *what, struct error *error)
{
    if (is_missing(node) || node->kind == NODE_MAP)
        return true;
    return error_at(error, node->place,
                    "%s must be written as 'key: value' pairs, with a space after each colon",
                    what);
}

bool node_expect_list(const struct node *node, const char *what, struct error *error)
{
    if (!node || node->kind != NODE_MAP)
        return true;
    return error_at(error, node->place, "%s must be a list; write it as [a, b]", what);
}

bool node_expect_keys(const struct node *node, const char *what, const char *const *keys,
                      struct error *error)
{
    if (!node_expect_map(node, what, error))
        return false;
    for (size_t i = 0; i < node_count(node); i++) {
        const struct node *key = node_key(node, i);
        if (words_find(keys, key->text) >= 0)
            continue;
        g_autofree char *valid = join(keys);
        return error_at(error, key->place, "unknown key '%s' in %s%s (valid: %s)", key->text, what,
                        words_hint("; ", keys, key->text).text, valid);
    }
    return true;
}

bool node_expect_text(const struct node *node, const char *what, struct error *error)
{
    if (node->kind != NODE_SCALAR)
        return error_at(error, node->place,
                        "%s must be a single value; quote it if it starts with a bracket", what);
    if (node->text[0] == '\0')
        return error_at(error, node->place, "%s has no value; write one after the colon", what);
    return true;
}

bool field_require(const struct node *map, const char *key, struct error *error)
{
    return node_get(map, key) || error_at(error, map->place, "'%s' is missing here; add it", key);
}

bool field_text(const struct node *map, const char *key, const char **value, struct error *error)
{
    const struct node *node = node_get(map, key);
    if (!node)
        return true;
    if (!node_expect_text(node, key, error))
        return false;
    *value = node->text;
    return true;
}

bool field_boolean(const struct node *map, const char *key, bool *value, struct error *error)
{
    const struct node *node = node_get(map, key);
    if (!node)
        return true;
    if (!node_expect_text(node, key, error))
        return false;
    if (!words_parse_boolean(node->text, value))
        return error_at(error, node->place, "%s is '%s'; write true or false, 1 or 0", key,
                        node->text);
    return true;
}

bool field_number(const struct node *map, const char *key, unsigned least, unsigned most,
                  unsigned *value, struct error *error)
{
    const struct node *node = node_get(map, key);
    if (!node)
        return true;
    if (!node_expect_text(node, key, error))
        return false;
    bool is_hex = g_ascii_strncasecmp(node->text, "0x", 2) == 0;
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(node->text + (is_hex ? 2 : 0), is_hex ? 16 : 10, least, most,
                                    &number, NULL))
        return error_at(error, node->place, "%s is '%s'; write a whole number from %u to %u", key,
                        node->text, least, most);
    *value = (unsigned)number;
    return true;
}

bool field_duration(const struct node *map, const char *key, nanos least, nanos *value,
                    struct error *error)
{
    const struct node *node = node_get(map, key);
    if (!node)
        return true;
    if (!node_expect_text(node, key, error))
        return false;
    const char *problem = duration_parse(node->text, value);
    if (problem)
        return error_at(error, node->place, "%s: '%s' %s", key, node->text, problem);
    if (*value < least)
        return error_at(error, node->place, "%s is too short; make it at least %s", key,
                        duration_exact(least).text);
    return true;
}

static bool read_real(const struct node *node, const char *key, double *value, struct error *error)
{
    if (!node_expect_text(node, key, error))
        return false;
    const char *problem = number_parse(node->text, value);
    return !problem || error_at(error, node->place, "%s: '%s' %s", key, node->text, problem);
}

bool field_real(const struct node *map, const char *key, double *value, struct error *error)
{
    return !node_get(map, key) || read_real(node_get(map, key), key, value, error);
}

bool field_pair(const struct node *map, const char *key, double *first, double *second,
                struct error *error)
{
    const struct node *node = node_get(map, key);
    if (!node)
        return true;
    if (node->kind != NODE_LIST || node_count(node) != 2)
        return error_at(error, node->place, "write %s as two numbers, such as [0, 100]", key);
    return read_real(node_item(node, 0), key, first, error) &&
           read_real(node_item(node, 1), key, second, error) &&
           (*first != *second ||
            error_at(error, node->place, "the two ends of %s are the same; change one", key));
}

bool field_choice(const struct node *map, const char *key, const char *const *choices,
                  unsigned *value, struct error *error)
{
    const struct node *node = node_get(map, key);
    if (!node)
        return true;
    if (!node_expect_text(node, key, error))
        return false;
    int index = words_find(choices, node->text);
    if (index < 0) {
        g_autofree char *valid = join(choices);
        return error_at(error, node->place, "%s is '%s'; write one of: %s", key, node->text, valid);
    }
    *value = (unsigned)index;
    return true;
}

bool field_one_of(const struct node *map, const char *const *keys, unsigned *which,
                  struct error *error)
{
    unsigned found = 0;
    for (unsigned i = 0; keys[i]; i++) {
        if (node_get(map, keys[i])) {
            *which = i;
            found++;
        }
    }
    if (found == 1)
        return true;
    g_autofree char *valid = join(keys);
    return error_at(error, map->place, "give exactly one of: %s", valid);
}
