#include "run/report/figures.h"

#include "run/report/markup.h"

#include <string.h>

enum {
    LABEL_WIDTH = 190,
    STEP_WIDTH = 58,
    HEADER_HEIGHT = 44,
    ROW_HEIGHT = 24,
    SWING = 14,
    MOST_INPUTS = 12,
    MOST_OUTPUTS = 6,
    LONGEST_LABEL = 18,
};

struct trace {
    const char *name;
    const char *key; /* "inputs", "expected" or "observed" */
    size_t signal;
};

struct diagram {
    FILE *stream;
    const json_t *steps;
    size_t failing;
    struct trace traces[MOST_INPUTS + 2 * MOST_OUTPUTS];
    size_t count;
};

/* '0', '1', or something else where there is no value. */
static char value_at(const struct diagram *diagram, const char *key, size_t step, size_t signal)
{
    const char *values = json_get_text(json_array_get(diagram->steps, step), key);
    return signal < strlen(values) ? values[signal] : '-';
}

static bool is_wrong(const struct diagram *diagram, size_t output)
{
    char expected = value_at(diagram, "expected", diagram->failing, output);
    return expected != '-' && expected != value_at(diagram, "observed", diagram->failing, output);
}

/* 0 for a signal at the heart of the finding, 1 for one that moves nearby, and 2 for the rest. */
static int rank_of(const struct diagram *diagram, const char *key, size_t signal)
{
    size_t failing = diagram->failing;
    if (strcmp(key, "inputs") == 0 ? failing > 0 && value_at(diagram, key, failing, signal) !=
                                                        value_at(diagram, key, failing - 1, signal)
                                   : is_wrong(diagram, signal))
        return 0;
    for (size_t step = 1; step <= failing; step++) {
        if (value_at(diagram, key, step, signal) != value_at(diagram, key, 0, signal))
            return 1;
    }
    return 2;
}

static void choose_traces(struct diagram *diagram, const json_t *names, bool are_inputs)
{
    const char *key = are_inputs ? "inputs" : "expected";
    size_t count = MIN(json_array_size(names), 256);
    size_t room = are_inputs ? MOST_INPUTS : MOST_OUTPUTS;
    bool is_chosen[256] = {false};
    for (int rank = 0; rank <= 2; rank++) {
        for (size_t i = 0; i < count && room > 0; i++) {
            if (rank_of(diagram, key, i) == rank) {
                is_chosen[i] = true;
                room--;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        const char *name = json_string_value(json_array_get(names, i));
        if (!is_chosen[i] || !name)
            continue;
        diagram->traces[diagram->count++] = (struct trace){name, key, i};
        if (!are_inputs)
            diagram->traces[diagram->count++] = (struct trace){name, "observed", i};
    }
}

static int left_of(size_t step)
{
    return LABEL_WIDTH + (int)step * STEP_WIDTH;
}

static void draw_trace(const struct diagram *diagram, const struct trace *trace, int low)
{
    bool is_observed = strcmp(trace->key, "observed") == 0;
    bool is_marked = is_observed && is_wrong(diagram, trace->signal);
    bool is_long = g_utf8_strlen(trace->name, -1) > LONGEST_LABEL;
    g_autofree char *label =
        is_long ? g_utf8_substring(trace->name, 0, LONGEST_LABEL - 1) : g_strdup(trace->name);
    markup(diagram->stream,
           "<text x=\"%d\" y=\"%d\" text-anchor=\"end\" class=\"%s\">%s%s <tspan "
           "class=\"minor\">%s</tspan></text><path class=\"%s\" d=\"",
           LABEL_WIDTH - 10, low - 2, is_marked ? "marked" : "", label, is_long ? "\u2026" : "",
           trace->key[0] == 'i' ? "in" : trace->key, trace->key);
    bool is_drawing = false;
    for (size_t step = 0; step < json_array_size(diagram->steps); step++) {
        char value = value_at(diagram, trace->key, step, trace->signal);
        if (value != '-')
            fprintf(diagram->stream, "%c%d %dh%d", is_drawing ? 'L' : 'M', left_of(step),
                    low - (value == '1' ? SWING : 0), STEP_WIDTH);
        is_drawing = value != '-';
    }
    fputs("\"/>", diagram->stream);
    if (is_marked)
        fprintf(diagram->stream, "<path class=\"cross\" d=\"M%d %dl8 8m0 -8l-8 8\"/>",
                left_of(diagram->failing) + STEP_WIDTH / 2 - 4, low - SWING / 2 - 4);
}

static void draw_columns(const struct diagram *diagram, int height)
{
    FILE *stream = diagram->stream;
    fprintf(stream, "<rect class=\"failing\" x=\"%d\" y=\"2\" width=\"%d\" height=\"%d\"/>",
            left_of(diagram->failing), STEP_WIDTH, height - 4);
    fprintf(stream, "<text x=\"%d\" y=\"17\" text-anchor=\"end\" class=\"minor\">step</text>",
            LABEL_WIDTH - 10);
    for (size_t i = 0; i < json_array_size(diagram->steps); i++) {
        const json_t *step = json_array_get(diagram->steps, i);
        int middle = left_of(i) + STEP_WIDTH / 2;
        markup(stream,
               "<path class=\"grid\" d=\"M%d 2V%d\"/><text x=\"%d\" y=\"17\" "
               "text-anchor=\"middle\" class=\"%s\">%lld</text>"
               "<text x=\"%d\" y=\"32\" text-anchor=\"middle\" class=\"minor\">%s</text>",
               left_of(i), height - 2, middle, i == diagram->failing ? "marked" : "",
               json_get_integer(step, "step"), middle,
               i > diagram->failing ? "planned" : json_get_text(step, "hold"));
    }
}

void figure_timing_diagram(FILE *stream, const json_t *result, const json_t *finding)
{
    struct diagram diagram = {.stream = stream, .steps = json_object_get(finding, "context")};
    while (json_is_string(
        json_object_get(json_array_get(diagram.steps, diagram.failing + 1), "observed")))
        diagram.failing++;
    choose_traces(&diagram, json_object_get(result, "inputs"), true);
    choose_traces(&diagram, json_object_get(result, "outputs"), false);

    int width = left_of(json_array_size(diagram.steps)) + 2;
    int height = HEADER_HEIGHT + (int)diagram.count * ROW_HEIGHT;
    fprintf(stream,
            "<svg role=\"img\" aria-label=\"Timing diagram\" viewBox=\"0 0 %d %d\" width=\"%d\">",
            width, height, width);
    draw_columns(&diagram, height);
    for (size_t i = 0; i < diagram.count; i++)
        draw_trace(&diagram, &diagram.traces[i], HEADER_HEIGHT + (int)i * ROW_HEIGHT + SWING);
    fputs("</svg>\n", stream);
}

static json_int_t bin_field(const json_t *bins, size_t bin, size_t field)
{
    return json_integer_value(json_array_get(json_array_get(bins, bin), field));
}

void figure_histogram(FILE *stream, const char *title, const json_t *bins)
{
    enum {
        BAR_LEFT = 130,
        LONGEST_BAR = 190,
        BAR_HEIGHT = 16
    };
    json_int_t most = 1;
    for (size_t i = 0; i < json_array_size(bins); i++)
        most = MAX(most, bin_field(bins, i, 2));
    markup(stream,
           "<figure><figcaption>%s</figcaption><svg role=\"img\" aria-label=\"%s\" viewBox=\"0 0 "
           "390 %zu\" width=\"390\">",
           title, title, json_array_size(bins) * BAR_HEIGHT + 4);
    for (size_t i = 0; i < json_array_size(bins); i++) {
        json_int_t count = bin_field(bins, i, 2);
        int length = count > 0 ? MAX((int)((double)count / (double)most * LONGEST_BAR), 1) : 0;
        int top = (int)i * BAR_HEIGHT + 2;
        fprintf(stream,
                "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%.2f to %.2f</text><rect "
                "class=\"bar\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>"
                "<text x=\"%d\" y=\"%d\">%lld</text>",
                BAR_LEFT - 8, top + 11, (double)bin_field(bins, i, 0) / 1000,
                (double)bin_field(bins, i, 1) / 1000, BAR_LEFT, top, length, BAR_HEIGHT - 3,
                BAR_LEFT + length + 6, top + 11, count);
    }
    fputs("</svg></figure>\n", stream);
}
