#include "run/report/html_parts.h"

#include "base/words.h"
#include "run/record/result.h"
#include "run/report/curves.h"
#include "run/report/figures.h"
#include "run/report/markup.h"

#include <string.h>

enum {
    MOST_LINES = 100,
    LONGEST_LINE = 1000,
};

static const char STYLE[] =
    "body { font: 15px/1.45 system-ui,sans-serif; color: #1b1f24; max-width: 860px; "
    "margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }\n"
    "h1 { font-size: 1.5em; margin: 0 0 .5em }\n"
    "h2 { font-size: 1.15em; margin: 1.6em 0 .5em; border-bottom: 1px solid #c8ccd2; "
    "break-after: avoid }\n"
    "h3 { font-size: 1em; margin: 1.2em 0 .3em; break-after: avoid }\n"
    "p { margin: .3em 0 }\n"
    ".banner { border: 2px solid; border-radius: 6px; padding: .6em 1em }\n"
    ".banner>b { font-size: 1.7em }\n"
    ".banner p { color: #1b1f24 }\n"
    ".pass { color: #14692e }\n"
    ".fail,.error { color: #b3261e }\n"
    ".inconclusive,.aborted { color: #8a5a00 }\n"
    "b { white-space: nowrap }\n"
    "table { border-collapse: collapse; width: 100% }\n"
    "th,td { text-align: left; vertical-align: top; padding: .2em .9em .2em 0 }\n"
    "th { font-weight: 600; white-space: nowrap }\n"
    ".facts p { margin: 0 }\n"
    ".facts th { width: 8.5em }\n"
    ".list td,.list th { border-bottom: 1px solid #e2e5e9 }\n"
    "small,code { font-size: .8em; color: #555c66 }\n"
    "tr:first-child { break-after: avoid }\n"
    "tr,figure,.finding,.signatures { break-inside: avoid }\n"
    "figure { display: inline-block; vertical-align: top; margin: .6em 1.5em 0 0 }\n"
    "figcaption { font-weight: 600 }\n"
    "svg { max-width: 100%; height: auto; margin-top: .4em; font-size: 12px }\n"
    "svg path { fill: none; stroke: #1b1f24; stroke-width: 1.5 }\n"
    "svg .expected { stroke: #555c66; stroke-dasharray: 4 3 }\n"
    "svg .observed { stroke: #0b4f9e; stroke-width: 2.2 }\n"
    "svg .grid { stroke: #dde0e4; stroke-width: 1 }\n"
    "svg .moment { stroke: #b3261e; stroke-width: 1 }\n"
    "svg .cross { stroke: #b3261e; stroke-width: 2.2 }\n"
    "svg .curve { stroke: #0b4f9e; stroke-width: 1.5 }\n"
    "svg .high { fill: #1b1f24; fill-opacity: .16; stroke: none }\n"
    "svg .high.observed { fill: #0b4f9e; fill-opacity: .28 }\n"
    ".note td { border-bottom-color: #f1f2f4; font-size: .93em }\n"
    ".note td:first-child { padding-left: 1.5em }\n"
    ".note b { font-weight: 400 }\n"
    ".band { fill: #bfe0c8 }\n"
    ".failing { fill: #fdeceb; stroke: #b3261e }\n"
    ".minor { fill: #555c66; font-weight: 400; font-size: 11px }\n"
    ".marked { font-weight: 700 }\n"
    ".bar { fill: #4d6f99 }\n"
    ".signatures p { display: flex; gap: 2em; margin: 3.2em 0 1em }\n"
    ".signatures span { flex: 1; border-top: 1px solid; font-size: .85em }\n"
    "@media print { body { margin: 0; max-width: none; font-size: 11pt;\n"
    "print-color-adjust: exact }\n"
    "a { color: inherit; text-decoration: none } }\n";

static const struct {
    const char *verdict;
    const char *label;
    const char *meaning;
} VERDICTS[] = {
    {"pass", "\u2714 PASS", "Every step ran and matched."},
    {"fail", "\u2718 FAIL", "The PLC was seen not to conform."},
    {"inconclusive", "? INCONCLUSIVE", "The evidence proves neither a pass nor a failure."},
    {"error", "! ERROR", "The bench could not do its job. This says nothing of the PLC."},
    {"aborted", "\u25a0 ABORTED", "It was stopped before its end."},
    {"", "\u2013 not run", ""},
};

static size_t index_of(const char *verdict)
{
    size_t index = 0;
    while (index + 1 < G_N_ELEMENTS(VERDICTS) && strcmp(VERDICTS[index].verdict, verdict) != 0)
        index++;
    return index;
}

void html_verdict(FILE *stream, const char *verdict)
{
    markup(stream, "<b class=\"%s\">%s</b>", VERDICTS[index_of(verdict)].verdict,
           VERDICTS[index_of(verdict)].label);
}

static void write_count(FILE *stream, const json_t *result, const char *key, const char *noun)
{
    size_t count = json_array_size(json_object_get(result, key));
    if (count > 0)
        markup(stream, "<p><strong>%zu %s%s:</strong> see below.</p>", count, noun,
               words_plural(count));
}

void html_begin(FILE *stream, const json_t *result, const char *title, const char *totals)
{
    size_t verdict = index_of(json_get_text(result, "verdict"));
    markup(stream,
           "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
           "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">"
           "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none';style-src "
           "'unsafe-inline'\">"
           "<title>%s: %s</title>\n",
           VERDICTS[verdict].label, title);
    fprintf(stream, "<style>%s</style></head><body>\n", STYLE);
    markup(stream, "<h1>%s</h1>\n<div class=\"banner %s\">", title, VERDICTS[verdict].verdict);
    html_verdict(stream, VERDICTS[verdict].verdict);
    markup(stream, "<p>%s %s.</p>", VERDICTS[verdict].meaning, totals);
    g_autofree char *part = result_describe_part(result);
    if (!part && result_verdict(result) == VERDICT_PASS && !json_get_boolean(result, "complete"))
        part = g_strdup("the segments that were chosen");
    if (part)
        markup(stream,
               "<p><strong>Only a part was played:</strong> %s. The verdict says nothing of the "
               "rest, and any coverage is that of the whole.</p>",
               part);
    if (json_get_boolean(result, "simulated"))
        fputs("<p><strong>Simulated:</strong> no PLC took part.</p>", stream);
    if (json_is_string(json_object_get(result, "error")))
        markup(stream, "<p><strong>It did not finish:</strong> %s</p>",
               json_get_text(result, "error"));
    if (json_is_string(json_object_get(result, "safe_state_error")))
        markup(stream, "<p><strong>The safe state could not be applied:</strong> %s</p>",
               json_get_text(result, "safe_state_error"));
    write_count(stream, result, "interruptions", "interruption");
    write_count(stream, result, "warnings", "warning");
    fputs("</div>\n", stream);
}

void html_end(FILE *stream, const json_t *result)
{
    markup(stream,
           "<div class=\"signatures\"><h2>Sign-off</h2>"
           "<p><span>Tested by</span><span>Signature</span><span>Date</span></p>"
           "<p><span>Accepted by</span><span>Signature</span><span>Date</span></p></div>\n"
           "<small>plcbench %s. The evidence is in %s.</small>\n</body></html>\n",
           json_get_text(result, "version"), json_get_text(result, "folder"));
}

void html_paragraph(FILE *stream, const char *text)
{
    g_autofree char *start = g_utf8_make_valid(text, (gssize)strnlen(text, LONGEST_LINE));
    markup(stream, "<p>%s</p>", start);
}

static void write_lines(FILE *stream, const char *title, const json_t *lines)
{
    if (json_array_size(lines) == 0)
        return;
    markup(stream, "<tr><th>%s</th><td>", title);
    for (size_t i = 0; i < MIN(json_array_size(lines), MOST_LINES); i++)
        html_paragraph(stream, json_item_text(lines, i));
    if (json_array_size(lines) > MOST_LINES)
        fprintf(stream, "<p>%zu more are in result.json.</p>", json_array_size(lines) - MOST_LINES);
    fputs("</td></tr>\n", stream);
}

static void write_file(FILE *stream, const char *title, const json_t *file)
{
    if (file)
        markup(stream, "<tr><th>%s</th><td>%s<br><code>SHA-256 %s</code></td></tr>\n", title,
               json_get_text(file, "path"), json_get_text(file, "sha256"));
}

void html_what_was_tested(FILE *stream, const json_t *result)
{
    const json_t *files = json_object_get(result, "files");
    json_auto_t *tags = json_array();
    json_auto_t *devices = markup_devices(result);
    json_auto_t *breaks = markup_interruptions(result);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(result, "tags"), key, value)
        json_array_append_new(
            tags,
            json_sprintf("%s = %s", key, json_is_string(value) ? json_string_value(value) : ""));

    fputs("<h2>What was tested</h2>\n<table class=\"facts\">\n", stream);
    write_file(stream, "Campaign", json_object_get(files, "campaign"));
    write_file(stream, "Sequence", json_object_get(files, "sequence"));
    write_file(stream, "Specification", json_object_get(files, "specification"));
    write_file(stream, "Plant", json_object_get(files, "plant"));
    write_file(stream, "Bench file", json_object_get(files, "bench"));
    write_lines(stream, "Devices", devices);
    write_file(stream, "Simulated from", json_object_get(files, "spec"));
    write_lines(stream, "Planted faults",
                json_object_get(json_object_get(json_object_get(result, "options"), "simulation"),
                                "faults"));
    write_lines(stream, "Tags", tags);
    markup(
        stream,
        "<tr><th>By</th><td>%s, on %s</td></tr>\n<tr><th>When (UTC)</th><td>%s to %s</td></tr>\n",
        json_get_text(result, "user"), json_get_text(result, "host"),
        json_get_text(result, "started"),
        json_is_string(json_object_get(result, "ended")) ? json_get_text(result, "ended")
                                                         : "an unknown end");
    write_lines(stream, "Interruptions", breaks);
    write_lines(stream, "Never", json_object_get(result, "nevers"));
    write_lines(stream, "Warnings", json_object_get(result, "warnings"));
    fputs("</table>\n", stream);
}

void html_coverage(FILE *stream, const json_t *result)
{
    fputs("<table class=\"facts\">\n", stream);
    write_lines(stream, "Coverage", json_object_get(result, "coverage"));
    write_lines(stream, "Assumptions", json_object_get(result, "assumptions"));
    fputs("</table>\n", stream);
}

static void write_finding(FILE *stream, const json_t *result, const json_t *finding, size_t number)
{
    enum {
        LONGEST_TEXT = 2000
    };
    const char *const titles[] = {"Outputs", "Inputs changed", "Seen", "Note", "Requirement"};
    g_autofree char *signals = markup_signals_text(finding);
    const char *texts[] = {signals, json_get_text(finding, "inputs_changed"),
                           json_get_text(finding, "detail"), json_get_text(finding, "note"),
                           json_get_text(finding, "requirement")};
    markup(stream,
           "<div class=\"finding\"><h3>%zu. <span class=\"%s\">%s</span> %s</h3>\n<table "
           "class=\"facts\">",
           number, json_get_boolean(finding, "fails") ? "fail" : "inconclusive",
           json_get_boolean(finding, "fails") ? "\u2718" : "?", json_get_text(finding, "headline"));
    for (size_t i = 0; i < G_N_ELEMENTS(titles); i++) {
        g_autofree char *start =
            g_utf8_make_valid(texts[i], (gssize)strnlen(texts[i], LONGEST_TEXT));
        if (start[0] != '\0')
            markup(stream, "<tr><th>%s</th><td>%s</td></tr>", titles[i], start);
    }
    json_auto_t *equations = markup_equations(finding);
    json_auto_t *suspects = markup_suspects(finding);
    write_lines(stream, "Driven by", equations);
    write_lines(stream, "Suspects", suspects);
    fputs("</table>\n", stream);
    if (json_object_get(finding, "context")) {
        figure_timing_diagram(stream, result, finding);
        curves_of_finding(stream, result, finding);
    }
    fputs("</div>\n", stream);
}

void html_findings(FILE *stream, const json_t *result, size_t most)
{
    const json_t *findings = json_object_get(result, "findings");
    size_t total = json_array_size(findings) + (size_t)json_get_integer(result, "findings_omitted");
    size_t shown = 0;
    if (json_is_string(json_object_get(result, "diagnosis")))
        markup(stream, "<p><strong>Diagnosis:</strong> %s.</p>\n",
               json_get_text(result, "diagnosis"));
    for (int fails = 1; fails >= 0; fails--) {
        for (size_t i = 0; i < json_array_size(findings) && shown < most; i++) {
            if (json_get_boolean(json_array_get(findings, i), "fails") == fails)
                write_finding(stream, result, json_array_get(findings, i), ++shown);
        }
    }
    if (shown < total)
        fprintf(stream, "<p>%zu more are in the run's folder.</p>\n", total - shown);
}
