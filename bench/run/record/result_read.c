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
