#include "base/json.h"

#include "base/files.h"
#include "base/version.h"

#define LAYOUT (JSON_INDENT(2) | JSON_REAL_PRECISION(12))

json_t *json_text(const char *text)
{
    if (!text)
        return json_null();
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_string(valid);
}

json_t *json_texts(const GPtrArray *texts)
{
    json_t *array = json_array();
    for (size_t i = 0; i < texts->len; i++)
        json_array_append_new(array, json_text(g_ptr_array_index(texts, i)));
    return array;
}

json_t *json_words(const char *const *words)
{
    json_t *array = json_array();
    for (size_t i = 0; words && words[i]; i++)
        json_array_append_new(array, json_text(words[i]));
    return array;
}

void json_put(json_t *object, const char *key, json_t *value)
{
    json_object_set_new(object, key, value);
}

void json_put_text(json_t *object, const char *key, const char *text)
{
    json_put(object, key, json_text(text));
}

void json_put_count(json_t *object, const char *key, size_t count)
{
    json_put(object, key, json_integer((json_int_t)count));
}

void json_put_boolean(json_t *object, const char *key, bool value)
{
    json_put(object, key, json_boolean(value));
}

const char *json_get_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

json_int_t json_get_integer(const json_t *object, const char *key)
{
    return json_integer_value(json_object_get(object, key));
}

bool json_get_boolean(const json_t *object, const char *key)
{
    return json_is_true(json_object_get(object, key));
}

const char *json_item_text(const json_t *array, size_t index)
{
    const char *text = json_string_value(json_array_get(array, index));
    return text ? text : "";
}

char *json_copy_text(const json_t *object, const char *key)
{
    return g_strdup(json_string_value(json_object_get(object, key)));
}

char **json_copy_words(const json_t *object, const char *key)
{
    const json_t *array = json_object_get(object, key);
    char **words = g_new0(char *, json_array_size(array) + 1);
    for (size_t i = 0; i < json_array_size(array); i++)
        words[i] = g_strdup(json_item_text(array, i));
    return words;
}

char *json_join(const json_t *array, const char *separator)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(array); i++)
        g_string_append_printf(text, "%s%s", i > 0 ? separator : "", json_item_text(array, i));
    return g_string_free(text, FALSE);
}

void json_add_count(json_t *object, const char *key, size_t count)
{
    json_object_set_new(object, key,
                        json_integer(json_get_integer(object, key) + (json_int_t)count));
}

static int append_chunk(const char *chunk, size_t size, void *text)
{
    g_string_append_len(text, chunk, (gssize)size);
    return 0;
}

static char *dump(const json_t *value, size_t flags)
{
    GString *text = g_string_new(NULL);
    json_dump_callback(value, append_chunk, text, flags);
    g_string_append_c(text, '\n');
    return g_string_free(text, FALSE);
}

char *json_line(const json_t *value)
{
    return dump(value, JSON_COMPACT);
}

char *json_brief(const json_t *value)
{
    if (!value || json_is_string(value))
        return g_strdup(value ? json_string_value(value) : "none");
    return g_strchomp(dump(value, JSON_COMPACT | JSON_ENCODE_ANY));
}

void json_print(const json_t *value)
{
    /* ASCII only, so that a terminal cannot take any of it for a control code. */
    json_dumpf(value, stdout, LAYOUT | JSON_ENSURE_ASCII);
    putchar('\n');
}

bool json_save(const json_t *value, const char *path, struct error *error)
{
    g_autofree char *text = dump(value, LAYOUT);
    return file_replace(path, text, error);
}

json_t *json_load_stored(const char *path, struct error *error)
{
    json_error_t problem;
    json_auto_t *value = json_load_file(path, 0, &problem);
    struct place place = {.file = path};
    json_int_t format = json_get_integer(value, "format");
    if (!value)
        error_at(error, place, "cannot be read: %s", problem.text);
    else if (format < 1)
        error_at(error, place, "plcbench did not write this file");
    else if (format > PLCBENCH_FORMAT)
        error_at(error, place, "written by a newer plcbench, in format %lld; upgrade", format);
    else
        return json_incref(value);
    return NULL;
}
