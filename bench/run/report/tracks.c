#include "run/report/tracks.h"

#include "base/duration.h"
#include "run/report/markup.h"

#include <math.h>
#include <string.h>

enum {
    LABEL_WIDTH = 130,
    PLOT_WIDTH = 720,
    AXIS_HEIGHT = 22,
    ROW_HEIGHT = 22,
    KEY_HEIGHT = 14, /* below an automaton's row, for the names of its colours */
    BAR_HEIGHT = 15,
    LETTER_WIDTH = 6,
    LONGEST_LABEL = 18,
    MOST_STILL_SIGNALS = 24, /* with more tracks, signals that never change are left out */
};

/* Pale, so that a name can be read on each. */
static const char *const COLOURS[] = {"#e8eaed", "#9ecae1", "#fdd49e", "#a1d99b",
                                      "#d4b9da", "#fcae91", "#ffffb3", "#8dd3c7"};

struct chart {
    FILE *stream;
    double from; /* in microseconds */
    double until;
    int top; /* of the next row */
};

static double x_of(const struct chart *chart, double time)
{
    return LABEL_WIDTH +
           PLOT_WIDTH * CLAMP((time - chart->from) / (chart->until - chart->from), 0, 1);
}

static double member_of_change(const json_t *changes, size_t index, size_t member)
{
    return json_get_real(json_array_get(json_array_get(changes, index), member));
}

static double x_of_change(const struct chart *chart, const json_t *changes, size_t index)
{
    return x_of(chart, index < json_array_size(changes) ? member_of_change(changes, index, 0)
                                                        : chart->until);
}

static const char *colour_of(size_t state)
{
    return COLOURS[state % G_N_ELEMENTS(COLOURS)];
}

static void draw_key(const struct chart *chart, const json_t *states)
{
    int x = LABEL_WIDTH;
    for (size_t i = 0; i < json_array_size(states) && x < LABEL_WIDTH + PLOT_WIDTH; i++) {
        markup(chart->stream,
               "<rect x=\"%d\" y=\"%d\" width=\"8\" height=\"8\" fill=\"%s\" stroke=\"#555c66\" "
               "stroke-width=\".5\"/><text class=\"minor\" x=\"%d\" y=\"%d\">%s</text>",
               x, chart->top + BAR_HEIGHT + 5, colour_of(i), x + 11, chart->top + BAR_HEIGHT + 13,
               json_item_text(states, i));
        x += 24 + LETTER_WIDTH * (int)strlen(json_item_text(states, i));
    }
}

static void draw_states(const struct chart *chart, const json_t *states, const json_t *changes)
{
    for (size_t i = 0; i < json_array_size(changes); i++) {
        double value = member_of_change(changes, i, 1);
        size_t state = value >= 0 && value < (double)json_array_size(states) ? (size_t)value : 0;
        double x = x_of_change(chart, changes, i);
        double width = x_of_change(chart, changes, i + 1) - x;
        const char *name = json_item_text(states, state);
        markup(chart->stream,
               "<rect x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\" "
               "fill=\"%s\"><title>%s</title></rect>",
               x, chart->top, MAX(width, 0.5), BAR_HEIGHT, colour_of(state), name);
        if (width > (double)(LETTER_WIDTH * strlen(name) + 6))
            markup(chart->stream, "<text class=\"minor\" x=\"%.1f\" y=\"%d\">%s</text>", x + 3,
                   chart->top + 11, name);
    }
    draw_key(chart, states);
}

static void draw_values(const struct chart *chart, const json_t *changes, bool is_numeric)
{
    double low = is_numeric ? INFINITY : 0;
    double high = is_numeric ? -INFINITY : 1;
    for (size_t i = 0; i < json_array_size(changes); i++) {
        double value = member_of_change(changes, i, 1);
        low = isfinite(value) ? fmin(low, value) : low;
        high = isfinite(value) ? fmax(high, value) : high;
    }
    fputs("<path class=\"curve\" d=\"", chart->stream);
    for (size_t i = 0; i < json_array_size(changes); i++) {
        double share = (member_of_change(changes, i, 1) - low) / (high - low);
        fprintf(chart->stream, "%c%.1f %.1fH%.1f", i == 0 ? 'M' : 'L',
                x_of_change(chart, changes, i),
                chart->top + BAR_HEIGHT * (1 - (isfinite(share) ? share : 0)),
                x_of_change(chart, changes, i + 1));
    }
    fputs("\"/>", chart->stream);
    if (is_numeric && low <= high)
        fprintf(chart->stream, "<text class=\"minor\" x=\"%d\" y=\"%d\">from %g to %g</text>",
                LABEL_WIDTH, chart->top + BAR_HEIGHT + 13, low, high);
}

/* 0 for one that is left out. */
static int height_of(const json_t *tracks, size_t index)
{
    const json_t *track = json_array_get(tracks, index);
    if (json_object_get(track, "states"))
        return ROW_HEIGHT + KEY_HEIGHT;
    if (json_array_size(tracks) > MOST_STILL_SIGNALS &&
        json_array_size(json_object_get(track, "changes")) < 2)
        return 0;
    return ROW_HEIGHT + (json_get_boolean(track, "numeric") ? KEY_HEIGHT : 0);
}

static void draw_track(const struct chart *chart, const json_t *track)
{
    const char *name = json_get_text(track, "name");
    g_autofree char *label = g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), LONGEST_LABEL));
    bool is_automaton = json_object_get(track, "states") != NULL;
    markup(chart->stream, "<text class=\"%s\" x=\"0\" y=\"%d\">%s%s</text>",
           is_automaton ? "marked" : "", chart->top + 12,
           strcmp(json_get_text(track, "kind"), "output") == 0 ? "\u2192 " : "", label);
    if (is_automaton)
        draw_states(chart, json_object_get(track, "states"), json_object_get(track, "changes"));
    else
        draw_values(chart, json_object_get(track, "changes"), json_get_boolean(track, "numeric"));
    fputc('\n', chart->stream);
}

static void draw_axis(const struct chart *chart, int height)
{
    double interval = 10000;
    for (int i = 0; interval * 10 < chart->until - chart->from; i++)
        interval *= i % 3 == 1 ? 2.5 : 2;
    for (int64_t tick = (int64_t)ceil(chart->from / interval);
         (double)tick * interval < chart->until; tick++) {
        double time = (double)tick * interval;
        fprintf(chart->stream,
                "<path class=\"grid\" d=\"M%.1f 14V%d\"/><text class=\"minor\" x=\"%.1f\" y=\"10\" "
                "text-anchor=\"middle\">%g s</text>",
                x_of(chart, time), height, x_of(chart, time), time / 1e6);
    }
}

static double time_of(const json_t *timeline, const char *key)
{
    return (double)CLAMP(json_get_integer(timeline, key), 0, LONGEST_DURATION / MICROSECOND);
}

void tracks_draw(FILE *stream, const json_t *timeline)
{
    const json_t *tracks = json_object_get(timeline, "tracks");
    bool ends_at_finding = json_get_boolean(timeline, "ends_at_finding");
    double end = time_of(timeline, "until_us");
    struct chart chart = {stream, MIN(time_of(timeline, "from_us"), end), 0, AXIS_HEIGHT};
    int height = AXIS_HEIGHT;
    /* A margin shows the last states, which have had no time yet. */
    chart.until = end + MAX((end - chart.from) / 30, 20000);
    for (size_t i = 0; i < json_array_size(tracks); i++)
        height += height_of(tracks, i);
    markup(stream,
           "<p>%s, in segment '%s'. An arrow marks an output of the PLC.</p>\n<svg role=\"img\" "
           "aria-label=\"The plant over time\" viewBox=\"0 0 %d %d\" width=\"%d\">",
           ends_at_finding ? "Up to the first finding, which is the red line"
                           : "The end of the run",
           json_get_text(timeline, "segment"), LABEL_WIDTH + PLOT_WIDTH + 10, height,
           LABEL_WIDTH + PLOT_WIDTH + 10);
    draw_axis(&chart, height);
    for (size_t i = 0; i < json_array_size(tracks); i++) {
        if (height_of(tracks, i) > 0)
            draw_track(&chart, json_array_get(tracks, i));
        chart.top += height_of(tracks, i);
    }
    if (ends_at_finding)
        fprintf(stream, "<path class=\"cross\" d=\"M%.1f 14V%d\"/>", x_of(&chart, end), height);
    fputs("</svg>\n", stream);
}
