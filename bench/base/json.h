/* Small conveniences over Jansson. */
#ifndef PLCBENCH_BASE_JSON_H
#define PLCBENCH_BASE_JSON_H

#include "base/error.h"

#include <jansson.h>

/* A JSON string from any bytes, with invalid UTF-8 replaced; null for NULL. */
json_t *json_text(const char *text);
/* A JSON array from an array of strings, or from a NULL-terminated list that may itself be NULL. */
json_t *json_texts(const GPtrArray *texts);
json_t *json_words(const char *const *words);

/* Each sets a member. The first takes the value over. */
void json_put(json_t *object, const char *key, json_t *value);
void json_put_text(json_t *object, const char *key, const char *text);
void json_put_count(json_t *object, const char *key, size_t count);
void json_put_boolean(json_t *object, const char *key, bool value);

/* A member's value, or "", 0 or false if it is absent or of another type. */
const char *json_get_text(const json_t *object, const char *key);
json_int_t json_get_integer(const json_t *object, const char *key);
bool json_get_boolean(const json_t *object, const char *key);
/* An array's item, or "" likewise. */
const char *json_item_text(const json_t *array, size_t index);

/* New copies: of a string member, or NULL; of an array of strings, as a NULL-terminated list. */
char *json_copy_text(const json_t *object, const char *key);
char **json_copy_words(const json_t *object, const char *key);

/* A new string: an array's strings, with a separator between them. */
char *json_join(const json_t *array, const char *separator);
/* Adds to an integer member, which counts as 0 if it is absent. */
void json_add_count(json_t *object, const char *key, size_t count);

/* A new string: the value on one line, with its newline. */
char *json_line(const json_t *value);
/* A new string for people: a string as it is, NULL as "none", and anything else as JSON. */
char *json_brief(const json_t *value);
/* Prints to standard output. */
void json_print(const json_t *value);
/* Replaces a file in one durable step. */
bool json_save(const json_t *value, const char *path, struct error *error);
/* Reads a stored object, refusing one whose "format" is missing or newer than this program's. */
json_t *json_load_stored(const char *path, struct error *error);

#endif
