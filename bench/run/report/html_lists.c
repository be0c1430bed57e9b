#include "run/report/html_lists.h"

#include "run/record/result.h"
#include "run/report/html_parts.h"
#include "run/report/markup.h"

bool html_is_listed(const json_t *rows, size_t index, size_t *listed)
{
    bool is_wanted = json_array_size(rows) <= MOST_LISTED_ROWS ||
                     result_verdict(json_array_get(rows, index)) != VERDICT_PASS;
    return is_wanted && *listed < MOST_LISTED_ROWS && ++*listed;
}

void html_end_list(FILE *stream, const json_t *rows, size_t listed)
{
    fputs("</table>\n", stream);
    if (listed < json_array_size(rows))
        fprintf(stream, "<p>%zu more are listed in result.json.</p>\n",
                json_array_size(rows) - listed);
}

void html_segments(FILE *stream, const json_t *segments)
{
    size_t listed = 0;
    fputs("<h2>Segments</h2>\n<table class=\"list\"><tr><th>Segment</th><th>Verdict</th>"
          "<th>Steps</th><th>Attempts</th><th>First failure</th></tr>\n",
          stream);
    for (size_t i = 0; i < json_array_size(segments); i++) {
        const json_t *segment = json_array_get(segments, i);
        if (json_get_boolean(segment, "left_out") || !html_is_listed(segments, i, &listed))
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
    html_end_list(stream, segments, listed);
}

bool html_has_only_segments(const json_t *result)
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
