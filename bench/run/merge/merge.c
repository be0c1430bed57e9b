#include "run/merge/merge.h"

#include "base/terminal.h"
#include "run/campaign/campaign.h"
#include "run/campaign/work.h"
#include "run/merge/account.h"
#include "run/record/folder.h"
#include "run/record/result.h"
#include "run/record/summary.h"
#include "run/report/report.h"

#define MERGE_FILE "merge.json"

enum {
    TROUBLES_SHOWN = 10
};

struct merger {
    char *const *sources;
    json_t *manifest;
};

bool merge_is_in(const char *folder)
{
    return folder_has(folder, MERGE_FILE);
}

bool merge_or_campaign_is_in(const char *folder)
{
    return merge_is_in(folder) || campaign_is_in(folder);
}

/* The copies are in `place`, which will be known as `folder`. */
static json_t *read_copies(const json_t *manifest, const char *place, const char *folder,
                           struct error *error)
{
    const json_t *names = json_object_get(manifest, "copies");
    g_autoptr(GArray) shards = shards_new();
    for (size_t i = 0; i < json_array_size(names); i++) {
        g_autofree char *name = g_path_get_basename(json_item_text(names, i));
        g_autofree char *path = g_build_filename(place, name, NULL);
        json_t *result = work_read_result(path, error);
        if (!result)
            return NULL;
        shards_add(shards, json_item_text(names, i), result);
    }
    if (shards->len > 0)
        return account_of_shards(shards, manifest, folder);
    error_format_at(error, (struct place){.file = folder}, "it lists no shards; merge them again");
    return NULL;
}

json_t *merge_read_any_result(const char *folder, struct error *error)
{
    if (!merge_is_in(folder))
        return work_read_result(folder, error);
    g_autofree char *path = g_build_filename(folder, MERGE_FILE, NULL);
    json_auto_t *manifest = json_load_stored(path, error);
    return manifest ? read_copies(manifest, folder, folder, error) : NULL;
}

static bool copy_in(const char *source, const char *draft, json_t *names, struct error *error)
{
    json_auto_t *result = work_read_result(source, error);
    if (!result)
        return false;
    unsigned number = shard_of_result(result).number;
    g_autoptr(GString) name = g_string_new(NULL);
    g_string_printf(name, "shard-%u", number);
    for (unsigned copy = 2; folder_has(draft, name->str); copy++)
        g_string_printf(name, "shard-%u.%u", number, copy);
    json_array_append_new(names, json_string(name->str));
    g_autofree char *path = g_build_filename(draft, name->str, NULL);
    return folder_copy(source, path, error);
}

/* Like a campaign's, the stored result leaves each run's own in that run's folder. */
static void drop_results_of_runs(json_t *result)
{
    const json_t *runs = json_object_get(result, "runs");
    for (size_t i = 0; i < json_array_size(runs); i++)
        json_object_del(json_array_get(runs, i), "result");
}

static bool fill_folder(void *context, const char *draft, const char *folder, struct error *error)
{
    const struct merger *merger = context;
    json_t *names = json_array();
    json_put(merger->manifest, "copies", names);
    for (char *const *source = merger->sources; *source; source++) {
        if (!copy_in(*source, draft, names, error))
            return false;
    }
    json_auto_t *result = read_copies(merger->manifest, draft, folder, error);
    if (!result)
        return false;
    report_save_all(result, draft);
    drop_results_of_runs(result);
    g_autofree char *result_path = g_build_filename(draft, RESULT_FILE, NULL);
    g_autofree char *manifest_path = g_build_filename(draft, MERGE_FILE, NULL);
    return json_save(result, result_path, error) &&
           json_save(merger->manifest, manifest_path, error);
}

static bool check_source(const char *source, const char *folder, struct error *error)
{
    g_autofree char *from = g_canonicalize_filename(source, NULL);
    g_autofree char *inside = g_strconcat(from, "/", NULL);
    g_autofree char *to = g_canonicalize_filename(folder ? folder : "results", NULL);
    if (merge_is_in(source))
        return error_set(error, ERROR_INPUT, "%s is a merge already; name the shards in it",
                         source);
    if (!work_is_in(source))
        return error_set(error, ERROR_INPUT,
                         "%s is not the folder of a run or a campaign; name those of the shards",
                         source);
    return !g_str_has_prefix(to, inside) ||
           error_set(error, ERROR_INPUT, "%s is being copied; give -o a place outside it", source);
}

json_t *merge_make(const struct merge_request *request, const char *folder, struct error *error)
{
    for (char *const *source = request->sources; *source; source++) {
        if (!check_source(*source, folder, error))
            return NULL;
    }
    json_auto_t *manifest = folder_new_manifest();
    json_put(manifest, "notes", json_words((const char *const *)request->notes));
    json_put(manifest, "lost", json_words((const char *const *)request->lost));
    g_autofree char *made = folder_make(folder, "merged", fill_folder,
                                        &(struct merger){request->sources, manifest}, error);
    return made ? result_load(made, error) : NULL;
}

static void print_verdict_of(const json_t *row, const char *what, FILE *stream)
{
    bool has_verdict = json_is_string(json_object_get(row, "verdict"));
    say_styled(stream, has_verdict ? summary_style(result_verdict(row)) : STYLE_WARNING,
               "%-12s %s%s%s%s", has_verdict ? json_get_text(row, "verdict") : "not run", what,
               json_object_get(row, "rack") ? " on " : "", json_get_text(row, "rack"),
               json_get_boolean(row, "replaced") ? ", and played again" : "");
}

/* Returns how many passed. */
static size_t print_troubles(const json_t *rows, const char *kind, const char *name_key,
                             FILE *stream)
{
    size_t passed = 0;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        g_autofree char *what = g_strdup_printf("%s '%s'", kind, json_get_text(row, name_key));
        if (result_verdict(row) == VERDICT_PASS)
            passed++;
        else if (i - passed < TROUBLES_SHOWN)
            print_verdict_of(row, what, stream);
    }
    return passed;
}

void merge_print(const json_t *result, FILE *stream)
{
    const json_t *shards = json_object_get(result, "shards");
    const json_t *warnings = json_object_get(result, "warnings");
    const json_t *segments = json_object_get(result, "segments");
    const json_t *rows = segments ? segments : json_object_get(result, "runs");
    const char *kind = segments ? "segment" : "run";
    for (size_t i = 0; i < json_array_size(shards); i++) {
        const json_t *shard = json_array_get(shards, i);
        g_autofree char *what = g_strdup_printf(
            "shard %lld/%lld", json_get_integer(shard, "number"), json_get_integer(shard, "of"));
        print_verdict_of(shard, what, stream);
    }
    size_t passed = print_troubles(rows, kind, segments ? "name" : "run", stream);
    for (size_t i = 0; i < json_array_size(warnings); i++)
        say_styled(stream, STYLE_WARNING, "warning: %s", json_item_text(warnings, i));
    if (json_is_string(json_object_get(result, "error")))
        say_styled(stream, STYLE_BAD, "%s", json_get_text(result, "error"));
    g_autofree char *verdict = g_ascii_strup(json_get_text(result, "verdict"), -1);
    say_styled(stream, summary_style(result_verdict(result)), "%s%s: '%s', %zu of %zu %ss passed",
               verdict, json_get_boolean(result, "simulated") ? " (simulated)" : "",
               result_subject(result), passed, json_array_size(rows), kind);
    say_styled(stream, STYLE_PLAIN, "record: %s", json_get_text(result, "folder"));
}
