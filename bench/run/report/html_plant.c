#include "run/report/html_plant.h"

#include "run/report/html_parts.h"
#include "run/report/markup.h"
#include "run/report/tracks.h"

static void write_time(FILE *stream, const json_t *object, const char *key)
{
    if (json_is_integer(json_object_get(object, key)))
        fprintf(stream, "<td>%.0f</td>", (double)json_get_integer(object, key) / 1000);
    else
        fputs("<td>\u2013</td>", stream);
}

static const char *mark_of(const json_t *property)
{
    return json_get_boolean(property, "violated") ? "<b class=\"fail\">\u2718 violated</b> " : "";
}

static void write_responses(FILE *stream, const json_t *responses)
{
    if (json_array_size(responses) == 0)
        return;
    fputs("<h3>Response times (ms)</h3>\n<table "
          "class=\"list\"><tr><th>Response</th><th>Calls</th><th>Answers</th>"
          "<th>Shortest</th><th>Mean</th><th>Longest</th><th>Limit</th></tr>\n",
          stream);
    for (size_t i = 0; i < json_array_size(responses); i++) {
        const json_t *response = json_array_get(responses, i);
        fprintf(stream, "<tr><td>%s", mark_of(response));
        markup(stream, "%s</td><td>%lld</td><td>%lld</td>", json_get_text(response, "text"),
               json_get_integer(response, "calls"), json_get_integer(response, "answers"));
        write_time(stream, response, "shortest_us");
        write_time(stream, response, "mean_us");
        write_time(stream, response, "longest_us");
        write_time(stream, response, "within_us");
        fputs("</tr>\n", stream);
    }
    fputs("</table>\n", stream);
}

static void write_cycles(FILE *stream, const json_t *automata)
{
    fputs("<h3>Cycles</h3>\n<table class=\"list\"><tr><th>Component</th><th>Returns to its initial "
          "state</th><th>Changes of state</th></tr>\n",
          stream);
    for (size_t i = 0; i < json_array_size(automata); i++) {
        const json_t *automaton = json_array_get(automata, i);
        markup(stream, "<tr><td>%s</td><td>%lld</td><td>%lld</td></tr>\n",
               json_get_text(automaton, "name"), json_get_integer(automaton, "cycles"),
               json_get_integer(automaton, "moves"));
    }
    fputs("</table>\n", stream);
}

static void write_conditions(FILE *stream, const char *title, const json_t *properties)
{
    if (json_array_size(properties) > 0)
        fprintf(stream, "<h3>%s</h3>\n", title);
    for (size_t i = 0; i < json_array_size(properties); i++) {
        const json_t *property = json_array_get(properties, i);
        fprintf(stream, "<p>%s", mark_of(property));
        markup(stream, "%s", json_get_text(property, "text"));
        if (json_object_get(property, "reached"))
            fprintf(stream, " <small>(times reached: %lld)</small>",
                    json_get_integer(property, "reached"));
        fputs("</p>\n", stream);
    }
}

void html_plant(FILE *stream, const json_t *plant)
{
    const json_t *story = json_object_get(plant, "story");
    fputs("<h2>The plant</h2>\n", stream);
    tracks_draw(stream, json_object_get(plant, "timeline"));
    if (json_array_size(story) > 0)
        fputs("<h3>Just before that finding</h3>\n", stream);
    for (size_t i = 0; i < json_array_size(story); i++)
        html_paragraph(stream, json_item_text(story, i));
    write_responses(stream, json_object_get(plant, "responses"));
    write_cycles(stream, json_object_get(plant, "automata"));
    write_conditions(stream, "Never", json_object_get(plant, "never"));
    write_conditions(stream, "Always reachable, which a run cannot judge",
                     json_object_get(plant, "always_reachable"));
}
