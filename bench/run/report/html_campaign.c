#include "run/report/html_campaign.h"

#include "run/record/result.h"
#include "run/report/html_acceptance.h"
#include "run/report/html_lists.h"
#include "run/report/html_parts.h"
#include "run/report/markup.h"
#include "run/report/report.h"

/* These keep a page under 2 MB, however many runs fail. */
enum {
    MOST_FINDINGS_FOR_EACH_RUN = 3,
    MOST_RUNS_IN_DETAIL = 20,
};

static void write_row(FILE *stream, const json_t *row)
{
    const json_t *steps = json_object_get(row, "steps");
    const char *name = json_get_text(row, "name");
    if (steps)
        markup(stream, "<tr><td><a href=\"./%s/" HTML_FILE "\">%s</a>", name, name);
    else
        markup(stream, "<tr><td>%s", name);
    markup(stream, "<br><small>%s</small></td><td>", json_get_text(row, "sequence"));
    html_verdict(stream, json_get_text(row, "verdict"));
    if (json_object_get(row, "rack"))
        markup(stream, "<br><small>on %s</small>", json_get_text(row, "rack"));
    markup(stream, "<br><small>%s</small></td><td>", json_get_text(row, "error"));
    if (steps)
        fprintf(stream, "%lld of %lld", json_get_integer(steps, "run"), result_steps_to_run(row));
    fprintf(stream, "</td><td>%lld</td></tr>\n", json_get_integer(row, "findings"));
}

static void write_shards(FILE *stream, const json_t *shards)
{
    fputs("<h2>Racks</h2>\n<table class=\"list\"><tr><th>Shard</th><th>Rack</th><th>Verdict</th>"
          "<th>When (UTC)</th></tr>\n",
          stream);
    for (size_t i = 0; i < json_array_size(shards); i++) {
        const json_t *shard = json_array_get(shards, i);
        markup(stream, "<tr><td><a href=\"./%s/" HTML_FILE "\">%lld/%lld</a></td><td>%s",
               json_get_text(shard, "name"), json_get_integer(shard, "number"),
               json_get_integer(shard, "of"), json_get_text(shard, "rack"));
        json_auto_t *devices = markup_devices(shard);
        for (size_t j = 0; j < json_array_size(devices); j++)
            markup(stream, "<br><small>%s</small>", json_item_text(devices, j));
        fputs("</td><td>", stream);
        html_verdict(stream, json_get_text(shard, "verdict"));
        markup(stream, "%s<br><small>%s</small></td><td>%s to %s</td></tr>\n",
               json_get_boolean(shard, "replaced") ? ", and played again" : "",
               json_get_text(shard, "error"), json_get_text(shard, "started"),
               json_get_text(shard, "ended"));
    }
    fputs("</table>\n", stream);
}

static void write_runs(FILE *stream, const json_t *runs)
{
    size_t listed = 0;
    fputs("<h2>Runs</h2>\n<table class=\"list\"><tr><th>Run</th><th>Verdict</th><th>Steps "
          "run</th><th>Findings</th></tr>\n",
          stream);
    for (size_t i = 0; i < json_array_size(runs); i++) {
        if (html_is_listed(runs, i, &listed))
            write_row(stream, json_array_get(runs, i));
    }
    html_end_list(stream, runs, listed);
}

static void write_findings(FILE *stream, const json_t *runs)
{
    size_t detailed = 0;
    for (size_t i = 0; i < json_array_size(runs) && detailed < MOST_RUNS_IN_DETAIL; i++) {
        const json_t *row = json_array_get(runs, i);
        if (json_get_integer(row, "findings") == 0)
            continue;
        detailed++;
        markup(stream, "<h2>Findings of %s</h2>\n", json_get_text(row, "name"));
        html_findings(stream, json_object_get(row, "result"), MOST_FINDINGS_FOR_EACH_RUN);
    }
}

void html_campaign(FILE *stream, const json_t *result)
{
    const json_t *runs = json_object_get(result, "runs");
    size_t passed = 0;
    bool has_cases = false;
    for (size_t i = 0; i < json_array_size(runs); i++) {
        passed += result_verdict(json_array_get(runs, i)) == VERDICT_PASS;
        has_cases |= !html_has_only_segments(json_object_get(json_array_get(runs, i), "result"));
    }
    g_autofree char *title = g_strdup_printf(
        "%s: %s on %s", json_object_get(result, "campaign") ? "Campaign" : "Conformance test",
        result_subject(result), json_get_text(result, "bench"));
    g_autofree char *totals =
        g_strdup_printf("%zu of %zu runs passed", passed, json_array_size(runs));
    html_begin(stream, result, title, totals);
    html_what_was_tested(stream, result);
    if (json_object_get(result, "shards"))
        write_shards(stream, json_object_get(result, "shards"));
    if (json_object_get(result, "segments"))
        html_segments(stream, json_object_get(result, "segments"));
    write_runs(stream, runs);
    write_findings(stream, runs);
    html_requirements(stream, result);
    if (has_cases)
        html_cases(stream, result);
    html_timers(stream, result);
    html_fault_score(stream, result);
    html_coverage(stream, result);
}
