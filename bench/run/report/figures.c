#include "run/report/figures.h"

#include "base/duration.h"
#include "run/report/markup.h"

#include <string.h>

enum {
    LABEL_WIDTH = 190,
    STEP_WIDTH = 46,      /* of one with no hold, and the least of any */
    WIDTH_OF_HOLDS = 300, /* which share it in proportion */
    MOST_STEPS = 16,
    HEADER_HEIGHT = 44,
    FOOTER_HEIGHT = 18,
    ROW_HEIGHT = 24,
    SWING = 14,
    MOST_INPUTS = 12,
    MOST_OUTPUTS = 6,
    LONGEST_LABEL = 18,
    LONGEST_STEP_LABEL = 6,
};

struct trace {
    const char *name;
    const char *key; /* "inputs", "expected" or "observed" */
    size_t signal;
};

struct diagram {
    FILE *stream;
    const json_t *steps;
    size_t step_count;
    size_t failing;
    int left[MOST_STEPS + 1]; /* of each step, and then the right edge */
    int changed_at;           /* where the wrong outputs went wrong, within the failing step */
    nanos changed_after;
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

static bool is_numeric(const struct diagram *diagram, bool is_input, size_t signal)
{
    return value_at(diagram, is_input ? "inputs" : "observed", diagram->failing, signal) == '#';
}

static void add_traces(struct diagram *diagram, const json_t *names, bool are_inputs, int rank,
                       size_t *room)
{
    const char *key = are_inputs ? "inputs" : "expected";
    for (size_t i = 0; i < json_array_size(names) && *room > 0; i++) {
        if (rank_of(diagram, key, i) != rank || is_numeric(diagram, are_inputs, i))
            continue;
        --*room;
        diagram->traces[diagram->count++] = (struct trace){json_item_text(names, i), key, i};
        if (!are_inputs)
            diagram->traces[diagram->count++] =
                (struct trace){json_item_text(names, i), "observed", i};
    }
}

static void choose_traces(struct diagram *diagram, const json_t *result)
{
    size_t outputs = MOST_OUTPUTS;
    size_t inputs = MOST_INPUTS;
    for (int rank = 0; rank <= 2; rank++) {
        add_traces(diagram, json_object_get(result, "outputs"), false, rank, &outputs);
        add_traces(diagram, json_object_get(result, "inputs"), true, rank, &inputs);
    }
}

static nanos hold_of(const struct diagram *diagram, size_t step)
{
    nanos hold = 0;
    return duration_parse(json_get_text(json_array_get(diagram->steps, step), "hold"), &hold)
               ? 0
               : hold;
}

/* Holds are drawn to one scale. A step with none is too short for that, and gets a fixed width. */
static void lay_out(struct diagram *diagram, const json_t *finding)
{
    double total = 1;
    for (size_t i = 0; i < diagram->step_count; i++)
        total += (double)hold_of(diagram, i);
    diagram->left[0] = LABEL_WIDTH;
    for (size_t i = 0; i < diagram->step_count; i++)
        diagram->left[i + 1] =
            diagram->left[i] +
            MAX(STEP_WIDTH, (int)((double)hold_of(diagram, i) / total * WIDTH_OF_HOLDS));
    const int *edges = &diagram->left[diagram->failing];
    nanos hold = hold_of(diagram, diagram->failing);
    bool is_told = json_object_get(finding, "changed_us") != NULL;
    diagram->changed_after = is_told ? json_get_integer(finding, "observed_us") * MICROSECOND : 0;
    double part = is_told && hold > 0
                      ? (double)json_get_integer(finding, "changed_us") * MICROSECOND / (double)hold
                  : g_str_equal(json_get_text(finding, "kind"), "unstable") ? 0.5
                                                                            : 0;
    diagram->changed_at = edges[0] + (int)(CLAMP(part, 0, 0.97) * (edges[1] - edges[0]));
}

struct pen {
    GString *line;
    GString *shade; /* under the stretches that are high */
    int low;
    bool is_down;
};

static void draw_stretch(struct pen *pen, char value, int from, int to)
{
    if (from == to)
        return;
    if (value != '-')
        g_string_append_printf(pen->line, "%c%d %dH%d", pen->is_down ? 'L' : 'M', from,
                               pen->low - (value == '1' ? SWING : 0), to);
    if (value == '1')
        g_string_append_printf(pen->shade, "M%d %dv%dH%dv%dz", from, pen->low, -SWING, to, SWING);
    pen->is_down = value != '-';
}

static void draw_label(const struct diagram *diagram, const struct trace *trace, bool is_marked,
                       int low)
{
    bool is_long = g_utf8_strlen(trace->name, -1) > LONGEST_LABEL;
    g_autofree char *label =
        is_long ? g_utf8_substring(trace->name, 0, LONGEST_LABEL - 1) : g_strdup(trace->name);
    markup(diagram->stream,
           "<text x=\"%d\" y=\"%d\" text-anchor=\"end\" class=\"%s\">%s%s <tspan "
           "class=\"minor\">%s</tspan></text>",
           LABEL_WIDTH - 10, low - 2, is_marked ? "marked" : "", label, is_long ? "\u2026" : "",
           trace->key[0] == 'i' ? "in" : trace->key);
}

static void draw_trace(const struct diagram *diagram, const struct trace *trace, int low)
{
    bool is_marked = strcmp(trace->key, "observed") == 0 && is_wrong(diagram, trace->signal);
    g_autoptr(GString) line = g_string_new(NULL);
    g_autoptr(GString) shade = g_string_new(NULL);
    struct pen pen = {line, shade, low, false};
    for (size_t step = 0; step < diagram->step_count; step++) {
        int from =
            is_marked && step == diagram->failing ? diagram->changed_at : diagram->left[step];
        draw_stretch(&pen, value_at(diagram, "expected", step, trace->signal), diagram->left[step],
                     from);
        draw_stretch(&pen, value_at(diagram, trace->key, step, trace->signal), from,
                     diagram->left[step + 1]);
    }
    draw_label(diagram, trace, is_marked, low);
    fprintf(diagram->stream, "<path class=\"high %s\" d=\"%s\"/><path class=\"%s\" d=\"%s\"/>",
            trace->key, shade->str, trace->key, line->str);
    if (is_marked)
        fprintf(diagram->stream, "<path class=\"cross\" d=\"M%d %dl8 8m0 -8l-8 8\"/>",
                (diagram->changed_at + diagram->left[diagram->failing + 1]) / 2 - 4,
                low - SWING / 2 - 4);
}

static void draw_columns(const struct diagram *diagram, int height)
{
    FILE *stream = diagram->stream;
    const int *left = diagram->left;
    fprintf(stream, "<rect class=\"failing\" x=\"%d\" y=\"2\" width=\"%d\" height=\"%d\"/>",
            left[diagram->failing], left[diagram->failing + 1] - left[diagram->failing],
            height - 4);
    fprintf(stream, "<text x=\"%d\" y=\"17\" text-anchor=\"end\" class=\"minor\">step</text>",
            LABEL_WIDTH - 10);
    for (size_t i = 0; i < diagram->step_count; i++) {
        const json_t *step = json_array_get(diagram->steps, i);
        const char *label = json_get_text(step, "label");
        g_autofree char *number = label[0] != '\0' && strlen(label) <= LONGEST_STEP_LABEL
                                      ? g_strdup(label)
                                      : g_strdup_printf("%lld", json_get_integer(step, "step"));
        int middle = (left[i] + left[i + 1]) / 2;
        markup(stream,
               "<path class=\"grid\" d=\"M%d 2V%d\"/><text x=\"%d\" y=\"17\" "
               "text-anchor=\"middle\" class=\"%s\">%s</text>"
               "<text x=\"%d\" y=\"32\" text-anchor=\"middle\" class=\"minor\">%s</text>",
               left[i], height - 2, middle, i == diagram->failing ? "marked" : "", number, middle,
               i > diagram->failing ? "planned" : json_get_text(step, "hold"));
    }
    if (diagram->changed_after > 0)
        fprintf(stream,
                "<path class=\"moment\" d=\"M%d %dV%d\"/><text x=\"%d\" y=\"%d\" "
                "text-anchor=\"middle\" class=\"marked\">%s</text>",
                diagram->changed_at, HEADER_HEIGHT - 6, height + 2, diagram->changed_at,
                height + FOOTER_HEIGHT - 4, duration_rounded(diagram->changed_after).text);
}

void figure_timing_diagram(FILE *stream, const json_t *result, const json_t *finding)
{
    struct diagram diagram = {.stream = stream, .steps = json_object_get(finding, "context")};
    diagram.step_count = MIN(json_array_size(diagram.steps), MOST_STEPS);
    while (diagram.failing + 1 < diagram.step_count &&
           json_is_string(
               json_object_get(json_array_get(diagram.steps, diagram.failing + 1), "observed")))
        diagram.failing++;
    choose_traces(&diagram, result);
    if (diagram.count == 0)
        return;
    lay_out(&diagram, finding);

    int width = diagram.left[diagram.step_count] + STEP_WIDTH / 2;
    int height = HEADER_HEIGHT + (int)diagram.count * ROW_HEIGHT;
    fprintf(stream,
            "<svg role=\"img\" aria-label=\"Timing diagram\" viewBox=\"0 0 %d %d\" width=\"%d\">",
            width, height + FOOTER_HEIGHT, width);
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
