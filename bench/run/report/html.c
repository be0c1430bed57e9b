/* One page that needs no network, and prints as an acceptance record. */
#include "base/words.h"
#include "run/record/result.h"
#include "run/report/curves.h"
#include "run/report/figures.h"
#include "run/report/html_acceptance.h"
#include "run/report/html_parts.h"
#include "run/report/html_plant.h"
#include "run/report/markup.h"
#include "run/report/report.h"

/* These keep a page under 2 MB, however long the run. */
enum {
    MOST_FINDINGS = 100,
    MOST_FINDINGS_FOR_EACH_RUN = 3,
    MOST_RUNS_IN_DETAIL = 20,
    MOST_ROWS = 500,
    MOST_CURVES = 16,
};

static double milliseconds(const json_t *object, const char *key)
{
    return (double)json_get_integer(object, key) / 1000;
}

static void write_timing(FILE *stream, const json_t *result)
{
    const json_t *timing = json_object_get(result, "timing");
    const json_t *lateness = json_object_get(timing, "lateness_us");
    const json_t *response = json_object_get(timing, "response_us");
    fprintf(stream,
            "<h2>Timing</h2>\n<table class=\"facts\"><tr><th>Settings</th><td>period %g ms, settle "
            "%g ms, stable for %g ms, grace %g ms, tolerance %g ms</td></tr>",
            milliseconds(timing, "period_us"), milliseconds(timing, "settle_us"),
            milliseconds(timing, "stable_for_us"), milliseconds(timing, "grace_us"),
            milliseconds(timing, "tolerance_us"));
    bool has_responses = json_array_size(json_object_get(timing, "response_bins")) > 0;
    if (has_responses)
        fprintf(
            stream,
            "<tr><th>Response</th><td>median %.2f ms, p99 %.2f ms, longest %.2f ms, from a write "
            "until the outputs that it changed were seen to have.%s</td></tr>",
            milliseconds(response, "p50"), milliseconds(response, "p99"),
            milliseconds(response, "max"),
            g_str_equal(json_get_text(timing, "watch"), "settled")
                ? " They were first read at the settling time, so the PLC may be much faster."
                : "");
    if (json_get_integer(timing, "pauses") > 0)
        fprintf(stream, "<tr><th>Pauses</th><td>%lld, by the operator</td></tr>",
                json_get_integer(timing, "pauses"));
    if (json_get_integer(timing, "retries") > 0)
        fprintf(stream, "<tr><th>Retries</th><td>requests sent again: %lld</td></tr>",
                json_get_integer(timing, "retries"));
    if (json_object_get(timing, "max_unobserved_us"))
        markup(stream,
               "<tr><th>Watch</th><td>%s: the outputs went unobserved for at most %.2f ms at a "
               "time, resets aside. A shorter pulse could be missed.</td></tr>",
               json_get_text(timing, "watch"), milliseconds(timing, "max_unobserved_us"));
    fprintf(stream,
            "<tr><th>Lateness</th><td>median %.2f ms, p99 %.2f ms, longest %.2f ms; %lld overruns; "
            "%s</td></tr></table>\n",
            milliseconds(lateness, "p50"), milliseconds(lateness, "p99"),
            milliseconds(lateness, "max"), json_get_integer(timing, "overruns"),
            json_object_get(json_object_get(result, "files"), "spec") ? "virtual time"
            : json_get_boolean(timing, "realtime")                    ? "real-time priority"
                                                                      : "no real-time priority");
    if (has_responses)
        figure_histogram(stream, "Steps by response time (ms)",
                         json_object_get(timing, "response_bins"));
    figure_histogram(stream, "Steps by lateness of their start (ms)",
                     json_object_get(timing, "lateness_bins"));
}

static void write_glitches(FILE *stream, const json_t *result)
{
    const json_t *glitches = json_object_get(result, "glitches");
    size_t total = json_array_size(glitches) + (size_t)json_get_integer(result, "glitches_omitted");
    size_t shown = MIN(json_array_size(glitches), MOST_FINDINGS);
    if (total == 0)
        return;
    fputs("<h2>Glitches</h2>\n", stream);
    for (size_t i = 0; i < shown; i++)
        html_paragraph(stream, json_get_text(json_array_get(glitches, i), "headline"));
    if (shown < total)
        fprintf(stream, "<p>%zu more are in the run's folder.</p>\n", total - shown);
}

/* In a long list, only the rows that did not pass are worth their room. */
static bool is_listed(const json_t *rows, size_t index, size_t *listed)
{
    bool is_wanted = json_array_size(rows) <= MOST_ROWS ||
                     result_verdict(json_array_get(rows, index)) != VERDICT_PASS;
    return is_wanted && *listed < MOST_ROWS && ++*listed;
}

static void end_list(FILE *stream, const json_t *rows, size_t listed)
{
    fputs("</table>\n", stream);
    if (listed < json_array_size(rows))
        fprintf(stream, "<p>%zu more are listed in result.json.</p>\n",
                json_array_size(rows) - listed);
}

static void write_numbers(FILE *stream, const json_t *outputs)
{
    if (json_array_size(outputs) > 0)
        fputs("<h2>Numeric outputs</h2>\n<p>The line is what was observed at each step, and the "
              "shade is the band that was expected. A narrow band is drawn wider than it is.</p>\n",
              stream);
    for (size_t i = 0; i < MIN(json_array_size(outputs), MOST_CURVES); i++)
        curve_of_run(stream, json_array_get(outputs, i));
    if (json_array_size(outputs) > MOST_CURVES)
        fprintf(stream, "<p>%zu more are in result.json.</p>\n",
                json_array_size(outputs) - MOST_CURVES);
}

static void write_waits(FILE *stream, const json_t *waits)
{
    size_t listed = MIN(json_array_size(waits), MOST_ROWS);
    if (listed == 0)
        return;
    fputs("<h2>Waits</h2>\n<table class=\"list\"><tr><th>Segment</th><th>Step</th><th>Took "
          "(ms)</th><th>Limit (ms)</th></tr>\n",
          stream);
    for (size_t i = 0; i < listed; i++) {
        const json_t *wait = json_array_get(waits, i);
        markup(stream, "<tr><td>%s</td><td>%lld</td><td>%.1f</td><td>%.1f</td></tr>\n",
               json_get_text(wait, "segment"), json_get_integer(wait, "step"),
               milliseconds(wait, "took_us"), milliseconds(wait, "within_us"));
    }
    end_list(stream, waits, listed);
}

static void write_segments(FILE *stream, const json_t *segments)
{
    size_t listed = 0;
    fputs("<h2>Segments</h2>\n<table "
          "class=\"list\"><tr><th>Segment</th><th>Verdict</th><th>Steps</th><th>Attempts</"
          "th><th>First failure</th></tr>\n",
          stream);
    for (size_t i = 0; i < json_array_size(segments); i++) {
        const json_t *segment = json_array_get(segments, i);
        if (json_get_boolean(segment, "left_out") || !is_listed(segments, i, &listed))
            continue;
        markup(stream, "<tr><td>%s</td><td>", json_get_text(segment, "name"));
        if (json_is_null(json_object_get(segment, "verdict")) &&
            json_get_integer(segment, "attempts") > 0)
            fputs("<b>\u2013 not finished</b>", stream);
        else
            html_verdict(stream, json_get_text(segment, "verdict"));
        if (json_object_get(segment, "rack"))
            markup(stream, "<br><small>on %s</small>", json_get_text(segment, "rack"));
        fprintf(stream, "</td><td>%lld</td><td>%lld</td><td>", json_get_integer(segment, "steps"),
                json_get_integer(segment, "attempts"));
        if (json_object_get(segment, "failed_step"))
            fprintf(stream, "step %lld", json_get_integer(segment, "failed_step"));
        fputs("</td></tr>\n", stream);
    }
    end_list(stream, segments, listed);
}

/* Then the list of segments says all that the list of cases would. */
static bool has_only_segments(const json_t *result)
{
    const json_t *cases = json_object_get(result, "cases");
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *each = json_array_get(cases, i);
        if (json_array_size(json_object_get(each, "notes")) > 0 ||
            !g_str_equal(json_get_text(each, "name"), json_get_text(each, "segment")))
            return false;
    }
    return true;
}

static void write_run(FILE *stream, const json_t *result)
{
    const json_t *steps = json_object_get(result, "steps");
    size_t findings = json_array_size(json_object_get(result, "findings"));
    const json_t *plant = json_object_get(result, "plant");
    g_autofree char *name = g_path_get_basename(
        plant ? json_get_text(json_object_get(json_object_get(result, "files"), "plant"), "path")
              : result_sequence_path(result));
    g_autofree char *title =
        g_strdup_printf("%s test: %s on %s", plant ? "Closed-loop" : "Conformance", name,
                        json_get_text(result, "bench"));
    g_autofree char *totals = g_strdup_printf(
        "%lld of %lld steps were run, with %zu finding%s", json_get_integer(steps, "run"),
        result_steps_to_run(result), findings, words_plural(findings));
    html_begin(stream, result, title, totals);
    html_what_was_tested(stream, result);
    if (findings > 0) {
        fputs("<h2>Findings</h2>\n", stream);
        html_findings(stream, result, MOST_FINDINGS);
    }
    if (plant)
        html_plant(stream, plant);
    html_requirements(stream, result);
    if (!has_only_segments(result))
        html_cases(stream, result);
    html_timers(stream, result);
    html_fault_score(stream, result);
    html_coverage(stream, result);
    write_glitches(stream, result);
    write_numbers(stream, json_object_get(result, "numeric_outputs"));
    write_waits(stream, json_object_get(result, "waits"));
    write_timing(stream, result);
    write_segments(stream, json_object_get(result, "segments"));
}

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
        markup(stream, "<tr><td><a href=\"./%s/" HTML_FILE "\">%lld/%lld</a></td><td>%s</td><td>",
               json_get_text(shard, "name"), json_get_integer(shard, "number"),
               json_get_integer(shard, "of"), json_get_text(shard, "rack"));
        html_verdict(stream, json_get_text(shard, "verdict"));
        markup(stream, "%s<br><small>%s</small></td><td>%s to %s</td></tr>\n",
               json_get_boolean(shard, "replaced") ? ", and played again" : "",
               json_get_text(shard, "error"), json_get_text(shard, "started"),
               json_get_text(shard, "ended"));
    }
    fputs("</table>\n", stream);
}

/* Merged shards are shown as a campaign too. Those of a sequence have a run for each shard. */
static void write_campaign(FILE *stream, const json_t *result)
{
    const json_t *runs = json_object_get(result, "runs");
    size_t passed = 0;
    size_t listed = 0;
    bool has_cases = false;
    for (size_t i = 0; i < json_array_size(runs); i++) {
        passed += result_verdict(json_array_get(runs, i)) == VERDICT_PASS;
        has_cases |= !has_only_segments(json_object_get(json_array_get(runs, i), "result"));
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
        write_segments(stream, json_object_get(result, "segments"));
    fputs("<h2>Runs</h2>\n<table class=\"list\"><tr><th>Run</th><th>Verdict</th><th>Steps "
          "run</th><th>Findings</th></tr>\n",
          stream);
    for (size_t i = 0; i < json_array_size(runs); i++) {
        if (is_listed(runs, i, &listed))
            write_row(stream, json_array_get(runs, i));
    }
    end_list(stream, runs, listed);
    html_requirements(stream, result);
    if (has_cases)
        html_cases(stream, result);
    html_timers(stream, result);
    html_fault_score(stream, result);
    html_coverage(stream, result);
    for (size_t i = 0, detailed = 0; i < json_array_size(runs) && detailed < MOST_RUNS_IN_DETAIL;
         i++) {
        const json_t *row = json_array_get(runs, i);
        if (json_get_integer(row, "findings") == 0)
            continue;
        detailed++;
        markup(stream, "<h2>Findings of %s</h2>\n", json_get_text(row, "name"));
        html_findings(stream, json_object_get(row, "result"), MOST_FINDINGS_FOR_EACH_RUN);
    }
}

bool report_html(FILE *stream, const void *context, struct error *error G_GNUC_UNUSED)
{
    const json_t *result = context;
    if (json_object_get(result, "runs"))
        write_campaign(stream, result);
    else
        write_run(stream, result);
    html_end(stream, result);
    return true;
}
