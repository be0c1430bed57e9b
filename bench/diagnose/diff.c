#include "diagnose/diff.h"

#include "base/texts.h"
#include "diagnose/diff_runs.h"
#include "run/campaign/work.h"
#include "run/merge/merge.h"
#include "run/record/result.h"

#include <string.h>

/* A campaign's run is named by its file, after a number. A merged one has that name as "run". */
static const char *file_of(const json_t *row)
{
    return strchr(json_get_text(row, json_object_get(row, "run") ? "run" : "name"), '-');
}

/* Takes out of `rows` the first that played the same file, or the same shard of a sequence. */
static json_t *take_partner(json_t *rows, const json_t *row, bool are_shards)
{
    for (size_t i = 0; i < json_array_size(rows); i++) {
        json_t *other = json_array_get(rows, i);
        if (are_shards ? json_get_integer(other, "shard") == json_get_integer(row, "shard")
                       : g_strcmp0(file_of(other), file_of(row)) == 0) {
            json_incref(other);
            json_array_remove(rows, i);
            return other;
        }
    }
    return NULL;
}

/* 0 unless it is the result of a sequence's merged shards. */
static json_int_t shards_of_sequence(const json_t *result)
{
    const json_t *first = json_array_get(json_object_get(result, "shards"), 0);
    return json_object_get(result, "segments") ? json_get_integer(first, "of") : 0;
}

static bool compare_rows(struct diff *diff, const char *before_folder, const json_t *before,
                         const char *after_folder, const json_t *after, struct error *error)
{
    g_autofree char *prefix = g_strdup_printf("%s: ", json_get_text(after, "name"));
    struct differ differ = {diff, prefix};
    if (json_object_get(before, "result") && json_object_get(after, "result")) {
        g_autofree char *first =
            g_build_filename(before_folder, json_get_text(before, "name"), NULL);
        g_autofree char *second =
            g_build_filename(after_folder, json_get_text(after, "name"), NULL);
        return differ_compare_runs(&differ, first, second, error);
    }
    if (!before)
        differ_add(&differ, CHANGE_OTHER, "only in the second campaign");
    differ_compare_verdicts(&differ, json_get_text(before, "verdict"),
                            json_get_text(after, "verdict"));
    if (result_verdict(after) == VERDICT_FAIL)
        differ_add(&differ, CHANGE_NEW_FAILURE, "it fails, and had not been run before");
    if (result_verdict(before) == VERDICT_FAIL)
        differ_add(&differ, CHANGE_NOT_RETESTED, "it failed, and was not run again");
    return true;
}

/* A run may have been taken out of a campaign, but a shard is never left out on purpose. */
static void tell_of_absent(const struct differ *differ, const json_t *row, bool is_shard)
{
    differ_add(differ, result_verdict(row) == VERDICT_FAIL ? CHANGE_NOT_RETESTED : CHANGE_OTHER,
               "%s: only in the first %s", json_get_text(row, "name"),
               is_shard ? "merge" : "campaign");
    differ->diff->is_regression |= is_shard && result_verdict(row) == VERDICT_PASS;
}

static bool compare_campaigns(const struct differ *differ, const char *before_folder,
                              const char *after_folder, struct error *error)
{
    json_auto_t *before = merge_read_any_result(before_folder, error);
    json_auto_t *after = before ? merge_read_any_result(after_folder, error) : NULL;
    json_t *unmatched = json_object_get(before, "runs");
    const json_t *rows = json_object_get(after, "runs");
    if (!after)
        return false;
    if (shards_of_sequence(before) != shards_of_sequence(after))
        return error_set(error, ERROR_INPUT,
                         "the two were not cut into the same shards; name a run's folder inside "
                         "each");
    differ_compare_verdicts(differ, json_get_text(before, "verdict"),
                            json_get_text(after, "verdict"));
    differ_compare_settings(differ, before, after);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        json_auto_t *partner =
            take_partner(unmatched, json_array_get(rows, i), shards_of_sequence(after) > 0);
        if (!compare_rows(differ->diff, before_folder, partner, after_folder,
                          json_array_get(rows, i), error))
            return false;
    }
    for (size_t i = 0; i < json_array_size(unmatched); i++)
        tell_of_absent(differ, json_array_get(unmatched, i), shards_of_sequence(after) > 0);
    return true;
}

static bool holds_one_run(const char *folder)
{
    return work_is_in(folder) && !merge_or_campaign_is_in(folder);
}

struct diff *diff_folders(const char *before, const char *after, struct error *error)
{
    bool has_several = merge_or_campaign_is_in(before) || merge_or_campaign_is_in(after);
    if (has_several && (holds_one_run(before) || holds_one_run(after))) {
        error_format(
            error, ERROR_INPUT,
            "one is a run and the other a campaign or a merge; name a run's folder inside that");
        return NULL;
    }
    g_autoptr(Diff) diff = g_new0(struct diff, 1);
    for (size_t i = 0; i < CHANGE_KINDS; i++)
        diff->changes[i] = texts_new();
    struct differ differ = {diff, ""};
    if (!(has_several ? compare_campaigns : differ_compare_runs)(&differ, before, after, error))
        return NULL;
    diff->is_regression |=
        diff->changes[CHANGE_NEW_FAILURE]->len > 0 || diff->changes[CHANGE_SLOWER]->len > 0;
    return g_steal_pointer(&diff);
}

void diff_free(struct diff *diff)
{
    for (size_t i = 0; diff && i < CHANGE_KINDS; i++)
        g_ptr_array_unref(diff->changes[i]);
    g_free(diff);
}
