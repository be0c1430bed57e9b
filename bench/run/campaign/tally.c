#include "run/campaign/tally.h"

#include "base/texts.h"
#include "base/version.h"
#include "base/words.h"
#include "run/record/folder.h"
#include "run/record/result.h"
#include "run/record/summary.h"
#include "run/report/report.h"

char *tally_run_folder(const struct campaign *campaign, size_t index)
{
    return g_build_filename(campaign->folder, schedule_run(campaign->schedule, index)->folder_name,
                            NULL);
}

static void fill_row(json_t *row, const json_t *result)
{
    static const char *const COPIED[] = {"verdict", "complete",   "steps",    "ending",
                                         "error",   "safe_state", "warnings", "interruptions"};
    for (size_t i = 0; result && i < G_N_ELEMENTS(COPIED); i++)
        json_object_set(row, COPIED[i], json_object_get(result, COPIED[i]));
    json_object_set_new(
        row, "findings",
        json_integer((json_int_t)json_array_size(json_object_get(result, "findings"))));
}

static json_t *read_row(const struct campaign *campaign, size_t index)
{
    const struct scheduled_run *run = schedule_run(campaign->schedule, index);
    g_autofree char *folder = tally_run_folder(campaign, index);
    struct error ignored;
    json_auto_t *result = result_load(folder, &ignored);
    json_t *row = json_pack("{s:s, s:s, s:o, s:n}", "name", run->folder_name, "sequence",
                            json_get_text(run->listed, "path"), "folder",
                            json_text(result ? folder : NULL), "verdict");
    fill_row(row, result);
    return row;
}

json_t *tally_read_rows(const struct campaign *campaign)
{
    json_t *rows = json_array();
    for (size_t i = 0; i < campaign->schedule->runs->len; i++)
        json_array_append_new(rows, read_row(campaign, i));
    return rows;
}

void tally_read_row(struct campaign *campaign, size_t index)
{
    json_array_set_new(campaign->rows, index, read_row(campaign, index));
}

static bool has_verdict(const json_t *row)
{
    return json_is_string(json_object_get(row, "verdict"));
}

static enum verdict campaign_verdict(const struct campaign *campaign)
{
    enum playback_end end = campaign->ending.end;
    enum verdict verdict = end == PLAYBACK_ABORTED ? VERDICT_ABORTED : VERDICT_ERROR;
    if (end == PLAYBACK_FINISHED)
        verdict = VERDICT_PASS;
    for (size_t i = 0; i < json_array_size(campaign->rows); i++) {
        const json_t *row = json_array_get(campaign->rows, i);
        verdict =
            verdict_combine(verdict, has_verdict(row) ? result_verdict(row) : VERDICT_INCONCLUSIVE);
    }
    return verdict;
}

/* A sequence that is repeated gives the same warnings each time, and they are listed once. */
static json_t *gather_warnings(const struct campaign *campaign)
{
    g_autoptr(GPtrArray) of_runs = texts_new();
    for (size_t i = 0; i < json_array_size(campaign->rows); i++) {
        const json_t *row = json_array_get(campaign->rows, i);
        const json_t *warnings = json_object_get(row, "warnings");
        for (size_t j = 0; j < json_array_size(warnings); j++)
            texts_add(of_runs, "%s: %s", json_get_text(row, "sequence"),
                      json_item_text(warnings, j));
    }
    g_autoptr(GPtrArray) all = texts_new();
    texts_merge(all, campaign->schedule->warnings);
    texts_merge(all, of_runs);
    return json_texts(all);
}

static json_t *gather_interruptions(const json_t *rows)
{
    json_t *all = json_array();
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const json_t *interruptions = json_object_get(row, "interruptions");
        for (size_t j = 0; j < json_array_size(interruptions); j++) {
            json_t *copy = json_copy(json_array_get(interruptions, j));
            json_object_set(copy, "run", json_object_get(row, "name"));
            json_array_append_new(all, copy);
        }
    }
    return all;
}

json_t *tally_result(const struct campaign *campaign)
{
    const struct playback *ending = &campaign->ending;
    bool finished = ending->end == PLAYBACK_FINISHED;
    const json_t *selection = json_object_get(campaign->manifest, "selection");
    bool complete =
        finished && (size_t)json_get_integer(selection, "among") <= json_array_size(campaign->rows);
    for (size_t i = 0; i < json_array_size(campaign->rows); i++)
        complete &= json_get_boolean(json_array_get(campaign->rows, i), "complete");
    json_t *result =
        json_pack("{s:i, s:s, s:b, s:O, s:s, s:o, s:o, s:o}", "format", PLCBENCH_FORMAT, "verdict",
                  verdict_name(campaign_verdict(campaign)), "complete", complete, "runs",
                  campaign->rows, "ending", PLAYBACK_END_NAMES[ending->end], "error",
                  json_text(finished ? NULL : result_explain_ending(ending)), "ended",
                  json_text(ending->ended.text[0] ? ending->ended.text : NULL), "folder",
                  json_text(campaign->folder));
    json_object_set_new(result, "warnings", gather_warnings(campaign));
    json_object_set_new(result, "interruptions", gather_interruptions(campaign->rows));
    json_put_boolean(result, "simulated", manifest_is_simulated(campaign->manifest));
    json_object_update_missing(result, campaign->manifest);
    return result;
}

bool tally_save(const struct campaign *campaign, struct error *error)
{
    g_autofree char *path = g_build_filename(campaign->folder, RESULT_FILE, NULL);
    json_auto_t *result = tally_result(campaign);
    return json_save(result, path, error);
}

bool tally_embed_results(json_t *result, const char *folder, struct error *error)
{
    const json_t *rows = json_object_get(result, "runs");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        json_t *row = json_array_get(rows, i);
        g_autofree char *name = g_path_get_basename(json_get_text(row, "name"));
        g_autofree char *run_folder = g_build_filename(folder, name, NULL);

        if (!folder_has(run_folder, MANIFEST_FILE) &&
            !json_is_string(json_object_get(row, "folder")))
            continue;
        json_t *own = execution_read_result(run_folder, error);
        if (!own)
            return false;
        fill_row(row, own);
        json_object_set_new(row, "result", own);
        json_object_set_new(result, "verdict",
                            json_string(verdict_name(
                                verdict_combine(result_verdict(result), result_verdict(own)))));
    }
    return true;
}

void tally_save_reports(const struct campaign *campaign)
{
    json_auto_t *shared = tally_result(campaign);
    json_auto_t *result = json_deep_copy(shared);
    struct error error;
    if (tally_embed_results(result, campaign->folder, &error))
        report_save_all(result, campaign->folder);
    else
        say_warning("no report of the campaign could be written: %s", error.message);
}

static void print_row(const json_t *row, FILE *stream)
{
    const json_t *steps = json_object_get(row, "steps");
    size_t findings = (size_t)json_get_integer(row, "findings");
    size_t interruptions = result_interruptions(row);
    g_autoptr(GString) detail = g_string_new(NULL);
    if (steps)
        g_string_printf(detail, ": %lld of %lld steps", json_get_integer(steps, "run"),
                        result_steps_to_run(row));
    if (findings > 0)
        g_string_append_printf(detail, ", %zu finding%s", findings, words_plural(findings));
    if (interruptions > 0)
        g_string_append_printf(detail, ", %zu interruption%s", interruptions,
                               words_plural(interruptions));
    if (json_get_text(row, "error")[0] != '\0')
        g_string_append_printf(detail, "; %s", json_get_text(row, "error"));
    say_styled(stream, has_verdict(row) ? summary_style(result_verdict(row)) : STYLE_WARNING,
               "%-12s %s%s", has_verdict(row) ? json_get_text(row, "verdict") : "not run",
               json_get_text(row, "name"), detail->str);
}

void tally_print(const json_t *result, FILE *stream)
{
    const json_t *rows = json_object_get(result, "runs");
    size_t passed = 0;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        print_row(json_array_get(rows, i), stream);
        passed += result_verdict(json_array_get(rows, i)) == VERDICT_PASS;
    }
    g_autofree char *verdict = g_ascii_strup(json_get_text(result, "verdict"), -1);
    g_autofree char *part = result_describe_part(result);
    say_styled(stream, summary_style(result_verdict(result)),
               "%s%s: campaign '%s', %zu of %zu runs passed%s%s", verdict,
               json_get_boolean(result, "simulated") ? " (simulated)" : "",
               json_get_text(result, "campaign"), passed, json_array_size(rows),
               part ? "; this is only " : "", part ? part : "");
    say_styled(stream, STYLE_PLAIN, "record: %s", json_get_text(result, "folder"));
}
