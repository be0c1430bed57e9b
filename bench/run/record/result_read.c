/* The one reader of a stored result. */
#include "run/record/result.h"

#include <string.h>

json_t *result_load(const char *folder, struct error *error)
{
    g_autofree char *path = g_build_filename(folder, RESULT_FILE, NULL);
    return json_load_stored(path, error);
}

enum verdict result_verdict(const json_t *result)
{
    enum verdict verdict = VERDICT_ERROR;
    verdict_parse(json_get_text(result, "verdict"), &verdict);
    return verdict;
}

bool result_was_left_unsafe(const json_t *result)
{
    const json_t *runs = json_object_get(result, "runs");
    const json_t *is_safe = json_object_get(result, "safe_state");
    for (size_t i = 0; i < json_array_size(runs); i++) {
        if (json_object_get(json_array_get(runs, i), "safe_state"))
            is_safe = json_object_get(json_array_get(runs, i), "safe_state");
    }
    return json_is_false(is_safe);
}

json_int_t result_steps_to_run(const json_t *result)
{
    const json_t *steps = json_object_get(result, "steps");
    return json_get_integer(steps, json_object_get(steps, "chosen") ? "chosen" : "total");
}

char *result_describe_part(const json_t *result)
{
    const json_t *selection = json_object_get(result, "selection");
    const json_t *shard = json_object_get(json_object_get(result, "options"), "shard");
    const json_t *runs = json_object_get(selection, "names");
    size_t chosen = json_array_size(json_object_get(selection, "chosen"));
    size_t all = json_array_size(runs ? runs : json_object_get(result, "segments"));
    if (!selection || chosen == all)
        return NULL;
    GString *text = g_string_new(NULL);
    if (shard)
        g_string_printf(text, "shard %lld/%lld, with ", json_get_integer(shard, "number"),
                        json_get_integer(shard, "of"));
    g_string_append_printf(text, "%zu of the %zu %s", chosen, all, runs ? "runs" : "segments");
    return g_string_free(text, FALSE);
}

bool result_shards_add_up(const json_t *result)
{
    return !json_is_string(json_object_get(result, "error")) &&
           json_array_size(json_object_get(result, "lost")) == 0;
}

size_t result_interruptions(const json_t *result)
{
    return json_array_size(json_object_get(result, "interruptions"));
}

bool result_ended_as(const json_t *result, enum playback_end end)
{
    return strcmp(json_get_text(result, "ending"), PLAYBACK_END_NAMES[end]) == 0;
}

const char *result_sequence_path(const json_t *result)
{
    const json_t *files = json_object_get(result, "files");
    const json_t *campaign = json_object_get(files, "campaign");
    return json_get_text(campaign ? campaign : json_object_get(files, "sequence"), "path");
}

const char *result_subject(const json_t *result)
{
    return json_object_get(result, "campaign") ? json_get_text(result, "campaign")
                                               : result_sequence_path(result);
}
