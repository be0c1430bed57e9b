#include "run/merge/account.h"

#include "base/texts.h"
#include "base/version.h"
#include "base/yaml_fields.h"
#include "run/merge/requirements.h"
#include "run/record/result.h"

#include <string.h>

static void copy_keys(json_t *to, const json_t *from, const char *const *keys)
{
    for (; *keys; keys++) {
        if (json_object_get(from, *keys))
            json_object_set(to, *keys, json_object_get(from, *keys));
    }
}

static bool has_verdict(const json_t *row)
{
    return json_is_string(json_object_get(row, "verdict"));
}

/* One that was replaced, and had found nothing, is listed among the shards and nowhere else. */
static bool counts(const struct played_shard *played)
{
    return !played->is_replaced || shard_verdict(played) != VERDICT_PASS;
}

static json_t *describe_shard(const struct played_shard *played)
{
    json_t *row = json_pack("{s:s, s:i, s:i, s:s, s:b}", "name", played->name, "number",
                            (int)played->shard.number, "of", (int)played->shard.of, "rack",
                            played->rack, "replaced", played->is_replaced);
    copy_keys(row, played->result,
              WORDS("verdict", "error", "bench", "devices", "host", "started", "ended"));
    return row;
}

static void put_origin(json_t *row, const struct played_shard *played)
{
    json_put_text(row, "rack", played->rack);
    json_put_count(row, "shard", played->shard.number);
}

static json_t *row_of_sequence(const struct played_shard *played)
{
    const json_t *own = played->result;
    json_t *row = json_pack("{s:s, s:s, s:O}", "name", played->name, "sequence",
                            result_sequence_path(own), "result", own);
    copy_keys(row, own, WORDS("verdict", "complete", "steps", "ending", "error", "safe_state"));
    json_put_count(row, "findings", json_array_size(json_object_get(own, "findings")));
    return row;
}

static int compare_rows(const void *a, const void *b)
{
    return strverscmp(json_get_text(*(json_t *const *)a, "run"),
                      json_get_text(*(json_t *const *)b, "run"));
}

static void add_rows(GPtrArray *rows, const struct played_shard *played, const char *folder)
{
    const json_t *runs = json_object_get(played->result, "runs");
    for (size_t i = 0; i < (runs ? json_array_size(runs) : 1); i++) {
        json_t *row = runs ? json_copy(json_array_get(runs, i)) : row_of_sequence(played);
        g_autofree char *name =
            g_build_filename(played->name, runs ? json_get_text(row, "name") : NULL, NULL);
        g_autofree char *path = g_build_filename(folder, name, NULL);
        json_object_set(row, "run", json_object_get(row, "name"));
        json_put_text(row, "name", name);
        json_put_text(row, "folder", json_object_get(row, "result") ? path : NULL);
        put_origin(row, played);
        g_ptr_array_add(rows, row);
    }
}

static void add_unplayed_runs(GPtrArray *rows, const json_t *names)
{
    g_autoptr(GHashTable) listed = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < rows->len; i++)
        g_hash_table_add(listed, (char *)json_get_text(g_ptr_array_index(rows, i), "run"));
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *name = json_item_text(names, i);
        if (!g_hash_table_contains(listed, name))
            g_ptr_array_add(rows, json_pack("{s:s, s:s, s:n, s:n}", "name", name, "run", name,
                                            "folder", "verdict"));
    }
}

static json_t *describe_runs(const GArray *shards, const char *folder)
{
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    json_t *runs = json_array();
    for (size_t i = 0; i < shards->len; i++) {
        if (counts(shards_at(shards, i)))
            add_rows(rows, shards_at(shards, i), folder);
    }
    add_unplayed_runs(
        rows, json_object_get(json_object_get(shards_at(shards, 0)->result, "selection"), "names"));
    g_ptr_array_sort(rows, compare_rows);
    for (size_t i = 0; i < rows->len; i++)
        json_array_append_new(runs, g_ptr_array_index(rows, i));
    return runs;
}

static bool is_worse(const json_t *segment, const json_t *known)
{
    if (!has_verdict(known))
        return true;
    return has_verdict(segment) &&
           verdict_combine(result_verdict(segment), result_verdict(known)) != result_verdict(known);
}

/* A segment that was played twice is told of by the rack on which it did worse. */
static json_t *describe_segment(const GArray *shards, size_t index, const json_t *as_listed)
{
    json_t *known = json_pack("{s:n, s:i}", "verdict", "attempts", 0);
    copy_keys(known, as_listed, WORDS("name", "steps"));
    for (size_t i = 0; i < shards->len; i++) {
        const struct played_shard *played = shards_at(shards, i);
        json_t *segment = json_array_get(json_object_get(played->result, "segments"), index);
        if (!segment || played->is_stranger || !counts(played) ||
            json_get_boolean(segment, "left_out") || !is_worse(segment, known))
            continue;
        json_decref(known);
        known = json_copy(segment);
        put_origin(known, played);
    }
    return known;
}

static void put_segments(json_t *result, const GArray *shards)
{
    const json_t *listed = json_object_get(shards_at(shards, 0)->result, "segments");
    json_t *segments = json_array();
    json_t *findings = json_array();
    for (size_t i = 0; i < json_array_size(listed); i++)
        json_array_append_new(segments, describe_segment(shards, i, json_array_get(listed, i)));
    for (size_t i = 0; i < shards->len; i++) {
        const json_t *own = json_object_get(shards_at(shards, i)->result, "findings");
        for (size_t j = 0; j < json_array_size(own); j++) {
            json_t *finding = json_copy(json_array_get(own, j));
            put_origin(finding, shards_at(shards, i));
            json_array_append_new(findings, finding);
        }
    }
    json_put(result, "segments", segments);
    json_put(result, "findings", findings);
}

static bool has_run_every_step(const json_t *result)
{
    const json_t *runs = json_object_get(result, "runs");
    const json_t *segments = json_object_get(result, "segments");
    bool is_complete = true;
    for (size_t i = 0; i < json_array_size(segments); i++)
        is_complete &= has_verdict(json_array_get(segments, i));
    for (size_t i = 0; i < json_array_size(runs); i++) {
        const json_t *row = json_array_get(runs, i);
        is_complete &= segments ? json_get_integer(json_object_get(row, "steps"), "run") ==
                                      result_steps_to_run(row)
                                : json_get_boolean(row, "complete");
    }
    return is_complete;
}

/* Only what all shards agree on is said of the whole. */
static json_t *common_tags(const GArray *shards, GPtrArray *warnings)
{
    const json_t *first = json_object_get(shards_at(shards, 0)->result, "tags");
    json_t *tags = json_object();
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)first, key, value) {
        bool is_common = true;
        for (size_t i = 1; i < shards->len; i++)
            is_common &= json_equal(
                value, json_object_get(json_object_get(shards_at(shards, i)->result, "tags"), key));
        if (is_common)
            json_object_set(tags, key, value);
        else if (!g_str_equal(key, "rack"))
            texts_add(warnings, "the shards differ in the tag '%s'", key);
    }
    return tags;
}

static void add_warnings(GPtrArray *warnings, const json_t *more)
{
    g_autoptr(GPtrArray) texts = texts_new();
    for (size_t i = 0; i < json_array_size(more); i++)
        texts_add(texts, "%s", json_item_text(more, i));
    texts_merge(warnings, texts);
}

static void warn_of_shard(const struct played_shard *played, GPtrArray *warnings)
{
    const json_t *patterns =
        json_object_get(json_object_get(played->result, "options"), "segments");
    if (played->is_replaced)
        texts_add(warnings, "shard %u/%u broke off on %s, and was played again: %s",
                  played->shard.number, played->shard.of, played->rack,
                  json_get_text(played->result, "error"));
    if (result_was_left_unsafe(played->result))
        texts_add(warnings, "%s was not seen to reach its safe state; check that rack",
                  played->rack);
    if (patterns) {
        g_autofree char *names = json_join(patterns, ", ");
        json_auto_t *warning =
            json_pack("[o]", json_sprintf("only these segments were played: %s", names));
        add_warnings(warnings, warning);
    }
    add_warnings(warnings, json_object_get(played->result, "warnings"));
}

static void put_shards(json_t *result, const GArray *shards, const json_t *manifest)
{
    g_autoptr(GPtrArray) warnings = texts_new();
    g_autoptr(GPtrArray) racks = texts_new();
    json_t *rows = json_array();
    const char *started = json_get_text(manifest, "started");
    const char *ended = "";
    bool is_simulated = false;
    const json_t *lost = json_object_get(manifest, "lost");
    for (size_t i = 0; i < json_array_size(lost); i++)
        texts_add(warnings,
                  "%s; its folder is lost, so what it had found is unknown; check that its rack is "
                  "in the safe state",
                  json_item_text(lost, i));
    add_warnings(warnings, json_object_get(manifest, "notes"));
    for (size_t i = 0; i < shards->len; i++) {
        const struct played_shard *played = shards_at(shards, i);
        json_array_append_new(rows, describe_shard(played));
        warn_of_shard(played, warnings);
        if (!g_ptr_array_find_with_equal_func(racks, played->rack, g_str_equal, NULL))
            texts_add(racks, "%s", played->rack);
        if (strcmp(json_get_text(played->result, "started"), started) < 0)
            started = json_get_text(played->result, "started");
        if (strcmp(json_get_text(played->result, "ended"), ended) > 0)
            ended = json_get_text(played->result, "ended");
        is_simulated |= json_get_boolean(played->result, "simulated");
    }
    g_autofree char *bench = texts_join(racks, ", ");
    json_put_boolean(result, "simulated", is_simulated);
    json_put(result, "shards", rows);
    json_put_text(result, "bench", bench);
    json_put_text(result, "started", started);
    json_put_text(result, "ended", ended[0] != '\0' ? ended : NULL);
    json_put(result, "tags", common_tags(shards, warnings));
    json_put(result, "warnings", json_texts(warnings));
}

/* The bench files are the racks' own, and are named in their shards' results. */
static void put_subject(json_t *result, const json_t *first)
{
    json_t *files = json_object();
    copy_keys(files, json_object_get(first, "files"),
              WORDS("campaign", "sequence", "specification", "plant"));
    json_put(result, "files", files);
    copy_keys(result, first, WORDS("campaign", "coverage", "assumptions"));
}

json_t *account_of_shards(GArray *shards, const json_t *manifest, const char *folder)
{
    const json_t *first = shards_at(shards, 0)->result;
    g_autoptr(GPtrArray) problems = texts_new();
    shards_check(shards, problems);
    enum verdict verdict = problems->len > 0 ? VERDICT_ERROR : VERDICT_PASS;
    /* The pass of the rack that took over must not erase a failure that nobody has seen. */
    if (json_array_size(json_object_get(manifest, "lost")) > 0)
        verdict = verdict_combine(verdict, VERDICT_INCONCLUSIVE);
    for (size_t i = 0; i < shards->len; i++)
        verdict = verdict_combine(verdict, shard_verdict(shards_at(shards, i)));

    g_autofree char *problem = problems->len > 0 ? texts_join(problems, "; ") : NULL;
    json_t *result = json_pack("{s:i, s:s, s:b, s:s, s:o, s:o, s:o}", "format", PLCBENCH_FORMAT,
                               "verdict", verdict_name(verdict), "complete", false, "ending",
                               PLAYBACK_END_NAMES[problem ? PLAYBACK_ERROR : PLAYBACK_FINISHED],
                               "error", json_text(problem), "folder", json_text(folder), "runs",
                               describe_runs(shards, folder));
    if (!json_object_get(first, "runs"))
        put_segments(result, shards);
    json_put_boolean(result, "complete", !problem && has_run_every_step(result));
    put_shards(result, shards, manifest);
    put_subject(result, first);
    copy_keys(result, manifest, WORDS("version", "host", "user", "lost"));
    if (!json_object_get(first, "runs"))
        json_put(result, "requirements", requirements_of_shards(shards, result));
    return result;
}
