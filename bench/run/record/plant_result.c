#include "run/record/plant_result.h"

#include "base/terminal.h"
#include "base/texts.h"
#include "base/words.h"

enum {
    STORY_LINES = 12
};

static void append_to_story(GString *line, const struct plant *plant,
                            const struct happening *happening, const char **speaker)
{
    bool is_sensor = bits_get(plant->sensor_inputs, happening->index % MAX_SIGNALS);
    const char *who = happening->kind == HAPPENING_OUTPUT  ? "PLC"
                      : happening->kind != HAPPENING_INPUT ? "plant"
                      : is_sensor                          ? "sensors"
                                                           : "operator";
    g_autofree char *text = happening_text(plant, happening);
    if (g_strcmp0(who, *speaker) == 0)
        g_string_append_printf(line, ", %s", text);
    else
        g_string_append_printf(line, "%s%s: %s", *speaker ? "; " : "", who, text);
    *speaker = who;
}

/* A line for each of the last moments before the finding. */
static GPtrArray *tell_story(const struct plant_tally *tally)
{
    const struct timeline_window *window = plant_tally_window(tally);
    GPtrArray *lines = texts_new();
    for (size_t i = 0; tally->has_finding && i < window_length(window);) {
        nanos at = window_happening(window, i)->at;
        const char *speaker = NULL;
        GString *line = g_string_new(NULL);
        g_string_printf(line, "%.3f s: ", (double)at / SECOND);
        for (; i < window_length(window) && window_happening(window, i)->at == at; i++)
            append_to_story(line, tally->plant, window_happening(window, i), &speaker);
        g_ptr_array_add(lines, g_string_free(line, FALSE));
    }
    g_ptr_array_remove_range(lines, 0, lines->len - MIN(lines->len, STORY_LINES));
    return lines;
}

static json_t *describe_change(nanos at, double value)
{
    return json_pack("[I, o]", (json_int_t)(at / MICROSECOND), json_number(number_typed(value)));
}

static json_t *describe_track(const struct plant_tally *tally, enum happening_kind kind,
                              size_t index)
{
    const struct timeline_window *window = plant_tally_window(tally);
    json_t *track = json_object();
    json_t *changes = json_pack("[o]", describe_change(window->from, window->before[kind][index]));
    for (size_t i = 0; i < window_length(window); i++) {
        const struct happening *happening = window_happening(window, i);
        if (happening->kind == kind && happening->index == index)
            json_array_append_new(changes, describe_change(happening->at, happening->value));
    }
    json_put_text(track, "name", happening_subject(tally->plant, kind, index));
    json_put_text(track, "kind", HAPPENING_NAMES[kind]);
    if (kind == HAPPENING_STATE)
        json_put(track, "states",
                 json_words(names_list(plant_automaton(tally->plant, index)->states)));
    else
        json_put_boolean(track, "numeric", happening_is_numeric(tally->plant, kind, index));
    json_put(track, "changes", changes);
    return track;
}

static json_t *describe_timeline(const struct ledger *ledger)
{
    const struct timeline_window *window = plant_tally_window(ledger->plant);
    json_t *tracks = json_array();
    for (enum happening_kind kind = 0; (int)kind < TRACK_KINDS; kind++) {
        for (size_t i = 0; i < happening_subjects(ledger->plant->plant, kind); i++)
            json_array_append_new(tracks, describe_track(ledger->plant, kind, i));
    }
    return json_pack("{s:o, s:I, s:I, s:b, s:o}", "segment",
                     json_text(sequence_segment(ledger->sequence, window->segment)->name),
                     "from_us", (json_int_t)(window->from / MICROSECOND), "until_us",
                     (json_int_t)(window->until / MICROSECOND), "ends_at_finding",
                     ledger->plant->has_finding, "tracks", tracks);
}

static json_t *describe_automata(const struct plant_tally *tally)
{
    json_t *automata = json_array();
    for (size_t i = 0; i < tally->plant->automata->len; i++)
        json_array_append_new(automata, json_pack("{s:o, s:I, s:I}", "name",
                                                  json_text(plant_automaton(tally->plant, i)->name),
                                                  "moves", (json_int_t)tally->automata[i].moves,
                                                  "cycles", (json_int_t)tally->automata[i].cycles));
    return automata;
}

static nanos mean_of(const struct property_tally *tally)
{
    return tally->total / (nanos)MAX(tally->answers, 1);
}

static json_t *time_if(bool is_known, nanos time)
{
    return is_known ? json_integer(time / MICROSECOND) : json_null();
}

static bool was_violated(const struct ledger *ledger, const struct property *property)
{
    for (size_t i = 0; i < ledger->findings->len; i++) {
        const struct finding *finding = ledger_finding(ledger, i);
        if (finding->fails && finding->judgement.never == property->text)
            return true;
    }
    return false;
}

static json_t *describe_property(const struct ledger *ledger, size_t index)
{
    const struct property *property = plant_property(ledger->plant->plant, index);
    const struct property_tally *tally = &ledger->plant->properties[index];
    json_t *object = json_object();
    json_put_text(object, "text", property->text);
    json_put_count(object, "line", property->place.line);
    if (property->kind == PROPERTY_ALWAYS_REACHABLE) {
        json_put_count(object, "reached", tally->calls);
        return object;
    }
    json_put_boolean(object, "violated", was_violated(ledger, property));
    if (property->kind == PROPERTY_NEVER)
        return object;
    json_put(object, "within_us", time_if(property->within > 0, property->within));
    json_put_count(object, "calls", tally->calls);
    json_put_count(object, "answers", tally->answers);
    json_put(object, "shortest_us", time_if(tally->answers > 0, tally->shortest));
    json_put(object, "mean_us", time_if(tally->answers > 0, mean_of(tally)));
    json_put(object, "longest_us", time_if(tally->answers > 0, tally->longest));
    return object;
}

void plant_result_put(json_t *result, const struct ledger *ledger)
{
    if (!ledger->plant)
        return;
    const struct plant *plant = ledger->plant->plant;
    g_autoptr(GPtrArray) story = tell_story(ledger->plant);
    json_t *object = json_object();
    json_put_text(object, "name", plant->motion->name);
    json_put(object, "automata", describe_automata(ledger->plant));
    for (size_t kind = 0; PROPERTY_KIND_NAMES[kind]; kind++)
        json_put(object, PROPERTY_KIND_NAMES[kind], json_array());
    for (size_t i = 0; i < plant->properties->len; i++)
        json_array_append_new(
            json_object_get(object, PROPERTY_KIND_NAMES[plant_property(plant, i)->kind]),
            describe_property(ledger, i));
    json_put(object, "story", json_texts(story));
    json_put(object, "timeline", describe_timeline(ledger));
    json_put(result, "plant", object);
}

void plant_result_warn(const struct ledger *ledger, GPtrArray *warnings)
{
    if (!ledger->plant || !ledger_is_finished(ledger) || ledger->failure_count > 0)
        return;
    const char *idleness = plant_tally_idleness(ledger->plant);
    if (idleness)
        texts_add(warnings,
                  "%s, so this run proves nothing; check that the PLC runs, give it longer with "
                  "--for, or write the operator's sequence",
                  idleness);
    for (size_t i = 0; !idleness && i < ledger->plant->plant->properties->len; i++) {
        const struct property *property = plant_property(ledger->plant->plant, i);
        const struct property_tally *tally = &ledger->plant->properties[i];
        if (property->kind != PROPERTY_NEVER && tally->calls == 0)
            texts_add(warnings, "this was never %s (line %u): %s",
                      property->kind == PROPERTY_RESPONSE ? "called for" : "reached",
                      property->place.line, property->text);
        if (tally->untimed > 0)
            texts_add(warnings, "%zu answer%s could not be timed, since the bench was held up: %s",
                      tally->untimed, words_plural(tally->untimed), property->text);
    }
}

void plant_result_print_story(const struct ledger *ledger, FILE *stream)
{
    if (!ledger->plant || !ledger->plant->has_finding)
        return;
    g_autoptr(GPtrArray) story = tell_story(ledger->plant);
    const struct timeline_window *window = plant_tally_window(ledger->plant);
    say_styled(stream, STYLE_PLAIN, "before the first %s, at %.3f s of segment '%s':%s",
               ledger->plant->has_failure ? "failure" : "finding", (double)window->until / SECOND,
               sequence_segment(ledger->sequence, window->segment)->name,
               story->len == 0 ? " nothing had changed" : "");
    for (size_t i = 0; i < story->len; i++)
        say_styled(stream, STYLE_PLAIN, "  %s", texts_at(story, i));
}

void plant_result_print_figures(const struct ledger *ledger, FILE *stream)
{
    if (!ledger->plant)
        return;
    const struct plant *plant = ledger->plant->plant;
    g_autoptr(GPtrArray) cycles = texts_new();
    for (size_t i = 0; i < plant->automata->len; i++)
        texts_add(cycles, "%s %zu", plant_automaton(plant, i)->name,
                  ledger->plant->automata[i].cycles);
    g_autofree char *line = texts_join(cycles, ", ");
    say_styled(stream, STYLE_PLAIN, "cycles: %s", line);
    for (size_t i = 0; i < plant->properties->len; i++) {
        const struct property_tally *tally = &ledger->plant->properties[i];
        if (tally->answers > 0)
            say_styled(stream, STYLE_PLAIN, "%s: %zu answer%s, in %s to %s",
                       plant_property(plant, i)->text, tally->answers, words_plural(tally->answers),
                       duration_rounded(tally->shortest).text,
                       duration_rounded(tally->longest).text);
    }
}
