#include "run/record/plant_tally.h"

#include <string.h>

static size_t size_of_tracks(const struct plant_tally *tally, int kind)
{
    return (happening_subjects(tally->plant, (enum happening_kind)kind) + 1) * sizeof(double);
}

struct plant_tally *plant_tally_new(const struct plant *plant)
{
    struct plant_tally *tally = g_new0(struct plant_tally, 1);
    tally->plant = plant;
    tally->automata = g_new0(struct automaton_tally, plant->automata->len);
    tally->properties = g_new0(struct property_tally, plant->properties->len + 1);
    for (int kind = 0; kind < TRACK_KINDS; kind++) {
        tally->latest.before[kind] = g_malloc0(size_of_tracks(tally, kind));
        tally->at_finding.before[kind] = g_malloc0(size_of_tracks(tally, kind));
    }
    return tally;
}

void plant_tally_free(struct plant_tally *tally)
{
    if (!tally)
        return;
    for (int kind = 0; kind < TRACK_KINDS; kind++) {
        g_free(tally->latest.before[kind]);
        g_free(tally->at_finding.before[kind]);
    }
    g_free(tally->automata);
    g_free(tally->properties);
    g_free(tally);
}

void plant_tally_begin(struct plant_tally *tally, uint32_t segment)
{
    struct timeline_window *window = &tally->latest;
    window->segment = segment;
    window->from = window->until = 0;
    window->count = 0;
    for (int kind = 0; kind < TRACK_KINDS; kind++)
        memset(window->before[kind], 0, size_of_tracks(tally, kind));
}

static void extend_window(struct timeline_window *window, const struct happening *happening)
{
    struct happening *place = &window->ring[window->count % TIMELINE_LENGTH];
    if (happening->at == 0) {
        window->before[happening->kind][happening->index] = happening->value;
        return;
    }
    if (window->count++ >= TIMELINE_LENGTH) {
        window->before[place->kind][place->index] = place->value;
        window->from = place->at;
    }
    *place = *happening;
}

static void count_move(struct plant_tally *tally, const struct happening *happening)
{
    struct automaton_tally *automaton = &tally->automata[happening->index];
    automaton->state = (size_t)happening->value;
    automaton->moves += happening->at > 0;
    automaton->cycles +=
        happening->at > 0 &&
        automaton->state == plant_automaton(tally->plant, happening->index)->initial;
}

static void count_for_property(struct property_tally *property, const struct happening *happening)
{
    nanos took = (nanos)happening->value * MICROSECOND;
    property->calls += happening->kind == HAPPENING_CALLED || happening->kind == HAPPENING_REACHED;
    property->untimed += happening->kind == HAPPENING_UNTIMED;
    if (happening->kind != HAPPENING_ANSWERED)
        return;
    property->shortest = property->answers++ > 0 ? MIN(property->shortest, took) : took;
    property->longest = MAX(property->longest, took);
    property->total = MIN(property->total + took, 100 * LONGEST_DURATION);
}

void plant_tally_add(struct plant_tally *tally, const struct happening *happening)
{
    enum happening_kind kind = happening->kind;
    tally->latest.until = MAX(tally->latest.until, happening->at);
    if ((int)kind >= TRACK_KINDS) {
        count_for_property(&tally->properties[happening->index], happening);
        return;
    }
    if (kind == HAPPENING_STATE)
        count_move(tally, happening);
    tally->has_moved |=
        happening->at > 0 && (kind == HAPPENING_STATE || kind == HAPPENING_VARIABLE);
    tally->has_output_changed |=
        kind == HAPPENING_OUTPUT && (happening->at > 0 || happening->value != 0);
    extend_window(&tally->latest, happening);
}

void plant_tally_note_finding(struct plant_tally *tally, bool fails)
{
    struct timeline_window copy = tally->latest;
    if (tally->has_failure || (tally->has_finding && !fails))
        return;
    for (int kind = 0; kind < TRACK_KINDS; kind++)
        copy.before[kind] = memcpy(tally->at_finding.before[kind], tally->latest.before[kind],
                                   size_of_tracks(tally, kind));
    tally->at_finding = copy;
    tally->has_finding = true;
    tally->has_failure = fails;
}

const struct timeline_window *plant_tally_window(const struct plant_tally *tally)
{
    return tally->has_finding ? &tally->at_finding : &tally->latest;
}

size_t window_length(const struct timeline_window *window)
{
    return MIN(window->count, TIMELINE_LENGTH);
}

const struct happening *window_happening(const struct timeline_window *window, size_t index)
{
    return &window->ring[(window->count - window_length(window) + index) % TIMELINE_LENGTH];
}

const char *plant_tally_idleness(const struct plant_tally *tally)
{
    size_t calls = 0;
    size_t answers = 0;
    for (size_t i = 0; i < tally->plant->properties->len; i++) {
        if (plant_property(tally->plant, i)->within == 0)
            continue;
        calls += tally->properties[i].calls;
        answers += tally->properties[i].answers;
    }
    if (!tally->has_moved)
        return "the plant never moved";
    if (!tally->has_output_changed)
        return "no output of the PLC ever changed";
    if (calls == 0)
        return "no response with a 'within' was ever called for";
    return answers == 0 ? "no response was seen to come in time" : NULL;
}
