/* One page that needs no network, and prints as an acceptance record. */
#include "base/words.h"
#include "run/record/result.h"
#include "run/report/curves.h"
#include "run/report/figures.h"
#include "run/report/html_acceptance.h"
#include "run/report/html_campaign.h"
#include "run/report/html_lists.h"
#include "run/report/html_parts.h"
#include "run/report/html_plant.h"
#include "run/report/markup.h"
#include "run/report/report.h"

/* These keep a page under 2 MB, however long the run. */
enum {
    MOST_FINDINGS = 100,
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
    size_t listed = MIN(json_array_size(waits), MOST_LISTED_ROWS);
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
    html_end_list(stream, waits, listed);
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
    if (!html_has_only_segments(result))
        html_cases(stream, result);
    html_timers(stream, result);
    html_fault_score(stream, result);
    html_coverage(stream, result);
    write_glitches(stream, result);
    write_numbers(stream, json_object_get(result, "numeric_outputs"));
    write_waits(stream, json_object_get(result, "waits"));
    write_timing(stream, result);
    html_segments(stream, json_object_get(result, "segments"));
}

bool report_html(FILE *stream, const void *context, struct error *error G_GNUC_UNUSED)
{
    const json_t *result = context;
    if (json_object_get(result, "runs"))
        html_campaign(stream, result);
    else
        write_run(stream, result);
    html_end(stream, result);
    return true;
}
