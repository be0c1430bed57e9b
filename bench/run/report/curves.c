#include "run/report/curves.h"

#include "base/values.h"
#include "run/report/markup.h"

#include <math.h>
#include <string.h>

enum {
    LEFT = 90,
    WIDTH = 700,
    TOP = 8,
    HEIGHT = 130,
    FOOT = 22,
    THINNEST_BAND = 4,
    MOST_CURVES = 3, /* of each direction, for one finding */
    MOST_LABELS = 12,
};

struct point {
    json_int_t step;
    bool has_band;
    struct band band; /* an open end is infinite */
    double first;     /* the curve's value as the step begins and ends; NaN for none */
    double last;
    bool is_wrong;
};

struct plot {
    FILE *stream;
    const GArray *points;
    struct band scale;
};

static const struct point *point_at(const struct plot *plot, size_t index)
{
    return &g_array_index(plot->points, struct point, index);
}

static void include(struct band *scale, double value)
{
    if (isfinite(value))
        *scale = (struct band){fmin(scale->low, value), fmax(scale->high, value)};
}

static struct band scale_of(const struct plot *plot)
{
    struct band scale = {INFINITY, -INFINITY};
    for (size_t i = 0; i < plot->points->len; i++) {
        const struct point *point = point_at(plot, i);
        include(&scale, point->first);
        include(&scale, point->last);
        include(&scale, point->has_band ? point->band.low : NAN);
        include(&scale, point->has_band ? point->band.high : NAN);
    }
    if (scale.low > scale.high)
        return (struct band){0, 1};
    return scale.low < scale.high ? scale : (struct band){scale.low - 1, scale.high + 1};
}

static double x_of(const struct plot *plot, double index)
{
    return LEFT + index * WIDTH / plot->points->len;
}

/* A tenth is left free above and below, for the open end of a band to reach into. */
static double y_of(const struct plot *plot, double value)
{
    double share = (value - plot->scale.low) / (plot->scale.high - plot->scale.low);
    return TOP + HEIGHT * (1 - CLAMP(0.1 + 0.8 * share, 0, 1));
}

static void draw_axes(const struct plot *plot)
{
    const double ends[] = {plot->scale.low, plot->scale.high};
    for (size_t i = 0; i < G_N_ELEMENTS(ends); i++)
        fprintf(plot->stream,
                "<path class=\"grid\" d=\"M%d %.1fh%d\"/><text x=\"%d\" y=\"%.1f\" "
                "text-anchor=\"end\">%.6g</text>",
                LEFT, y_of(plot, ends[i]), WIDTH, LEFT - 8, y_of(plot, ends[i]) + 4, ends[i]);
    fprintf(plot->stream, "<text x=\"%d\" y=\"%d\" text-anchor=\"end\" class=\"minor\">step</text>",
            LEFT - 8, TOP + HEIGHT + 14);
    for (size_t i = 0; i < plot->points->len; i += (plot->points->len - 1) / MOST_LABELS + 1)
        fprintf(plot->stream,
                "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\" class=\"minor\">%lld</text>",
                x_of(plot, (double)i + 0.5), TOP + HEIGHT + 14, point_at(plot, i)->step);
}

static void draw_bands(const struct plot *plot)
{
    for (size_t i = 0; i < plot->points->len; i++) {
        const struct point *point = point_at(plot, i);
        if (!point->has_band)
            continue;
        double top = y_of(plot, point->band.high);
        double bottom = y_of(plot, point->band.low);
        double height = fmax(bottom - top, THINNEST_BAND);
        fprintf(plot->stream,
                "<rect class=\"band\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>",
                x_of(plot, (double)i), (top + bottom - height) / 2,
                (double)WIDTH / plot->points->len, height);
    }
}

static void draw_line(const struct plot *plot)
{
    bool is_drawing = false;
    fputs("<path class=\"curve\" d=\"", plot->stream);
    for (size_t i = 0; i < plot->points->len; i++) {
        const struct point *point = point_at(plot, i);
        if (isfinite(point->first))
            fprintf(plot->stream, "%c%.1f %.1fL%.1f %.1f", is_drawing ? 'L' : 'M',
                    x_of(plot, (double)i), y_of(plot, point->first), x_of(plot, (double)i + 1),
                    y_of(plot, point->last));
        is_drawing = isfinite(point->first);
    }
    fputs("\"/>", plot->stream);
}

static void draw_crosses(const struct plot *plot)
{
    for (size_t i = 0; i < plot->points->len; i++) {
        const struct point *point = point_at(plot, i);
        double y = isfinite(point->first) ? y_of(plot, (point->first + point->last) / 2) : TOP + 4;
        if (point->is_wrong)
            fprintf(plot->stream, "<path class=\"cross\" d=\"M%.1f %.1fl8 8m0 -8l-8 8\"/>",
                    x_of(plot, (double)i + 0.5) - 4, y - 4);
    }
}

static void draw(FILE *stream, const json_t *signal, const GArray *points, const char *remark)
{
    const char *name = json_get_text(signal, "name");
    const char *unit = json_get_text(signal, "unit");
    struct plot plot = {.stream = stream, .points = points};
    if (points->len == 0)
        return;
    plot.scale = scale_of(&plot);
    markup(
        stream,
        "<figure><figcaption>%s%s%s%s%s</figcaption><svg role=\"img\" aria-label=\"Curve of %s\" "
        "viewBox=\"0 0 %d %d\" width=\"%d\">",
        name, unit[0] ? " (" : "", unit, unit[0] ? ")" : "", remark, name, LEFT + WIDTH + 10,
        TOP + HEIGHT + FOOT, LEFT + WIDTH + 10);
    draw_axes(&plot);
    draw_bands(&plot);
    draw_line(&plot);
    draw_crosses(&plot);
    fputs("</svg></figure>\n", stream);
}

/* `value` is a number, a pair of them, or anything else for none. */
static struct point make_point(const json_t *step, const json_t *band, const json_t *value)
{
    double low = json_get_real(json_array_get(band, 0));
    double high = json_get_real(json_array_get(band, 1));
    return (struct point){
        .step = json_get_integer(step, "step"),
        .has_band = json_is_array(band),
        .band = {isnan(low) ? -INFINITY : low, isnan(high) ? INFINITY : high},
        .first = json_get_real(json_is_array(value) ? json_array_get(value, 0) : value),
        .last = json_get_real(json_is_array(value) ? json_array_get(value, 1) : value),
    };
}

void curve_of_run(FILE *stream, const json_t *output)
{
    const json_t *curve = json_object_get(output, "curve");
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(struct point));
    for (size_t i = 0; i < json_array_size(curve); i++) {
        const json_t *item = json_array_get(curve, i);
        struct point point =
            make_point(item, json_object_get(item, "band"), json_object_get(item, "observed"));
        point.is_wrong = json_get_boolean(item, "wrong");
        g_array_append_val(points, point);
    }
    draw(stream, output, points, "");
}

static const json_t *item_of(const json_t *step, const char *key, size_t number)
{
    return json_array_get(json_object_get(step, key), number);
}

static GArray *points_in_context(const json_t *finding, size_t number, bool is_input)
{
    const json_t *context = json_object_get(finding, "context");
    GArray *points = g_array_new(FALSE, FALSE, sizeof(struct point));
    for (size_t i = 0; i < json_array_size(context); i++) {
        const json_t *step = json_array_get(context, i);
        struct point point =
            make_point(step, is_input ? NULL : item_of(step, "bands", number),
                       item_of(step, is_input ? "input_numbers" : "observed_numbers", number));
        point.is_wrong = !is_input && point.step == json_get_integer(finding, "step");
        g_array_append_val(points, point);
    }
    return points;
}

static bool moves(const GArray *points)
{
    const struct point *all = &g_array_index(points, struct point, 0);
    for (size_t i = 0; i < points->len; i++) {
        if (all[i].first != all[0].first || all[i].last != all[0].first)
            return true;
    }
    return false;
}

static bool is_at_fault(const json_t *finding, const json_t *output)
{
    const json_t *signals = json_object_get(finding, "signals");
    for (size_t i = 0; i < json_array_size(signals); i++) {
        if (strcmp(json_get_text(json_array_get(signals, i), "name"),
                   json_get_text(output, "name")) == 0)
            return true;
    }
    return false;
}

/* Beside the other steps, a value that just misses its band would seem to lie in it. */
static void draw_close_up(FILE *stream, const json_t *output, GArray *points)
{
    for (guint i = points->len; i-- > 0;) {
        if (!g_array_index(points, struct point, i).is_wrong)
            g_array_remove_index(points, i);
    }
    draw(stream, output, points, ", close up");
}

static void draw_in_context(FILE *stream, const json_t *signals, const json_t *finding,
                            bool are_inputs)
{
    for (size_t i = 0, drawn = 0; i < json_array_size(signals) && drawn < MOST_CURVES; i++) {
        g_autoptr(GArray) points = points_in_context(finding, i, are_inputs);
        if (are_inputs ? !moves(points) : !is_at_fault(finding, json_array_get(signals, i)))
            continue;
        draw(stream, json_array_get(signals, i), points, "");
        if (!are_inputs)
            draw_close_up(stream, json_array_get(signals, i), points);
        drawn++;
    }
}

void curves_of_finding(FILE *stream, const json_t *result, const json_t *finding)
{
    draw_in_context(stream, json_object_get(result, "numeric_inputs"), finding, true);
    draw_in_context(stream, json_object_get(result, "numeric_outputs"), finding, false);
}
