#include "run/step/calls.h"

static void close_call(struct calls *calls, size_t property, struct loop_time now,
                       struct call_news *news)
{
    nanos within = plant_property(calls->plant, property)->within;
    struct loop_time since = calls->since[property];
    bool is_in_time = within == 0 || now.plant - since.plant <= within;
    bool is_sure = within == 0 || now.real - since.real <= within;
    bits_set(&calls->open, property, false);
    bits_set(is_in_time && !is_sure ? &news->untimed : &news->answered, property, true);
    bits_set(&news->near_limit, property, !is_in_time);
}

/* Sensors that have nothing to do with it add time too, so there is a limit to the excuse. */
static bool is_overdue(const struct calls *calls, size_t property, struct loop_time now)
{
    nanos within = plant_property(calls->plant, property)->within;
    struct loop_time since = calls->since[property];
    return within > 0 &&
           now.plant - since.plant > within + MIN(now.added - since.added, within) + calls->step;
}

static void open_call(struct calls *calls, size_t property, struct loop_time since,
                      struct call_news *news)
{
    if (!calls->takes_new_ones || bits_get(calls->open, property))
        return;
    bits_set(&calls->open, property, true);
    bits_set(&news->called, property, true);
    calls->since[property] = since;
}

static void follow_response(struct calls *calls, size_t property, const struct truths *truths,
                            struct loop_time cause, struct loop_time now, struct call_news *news)
{
    bool is_answered = bits_get(truths->answers, property);
    if (bits_get(truths->conditions, property) &&
        (!is_answered || !bits_get(calls->held, property)))
        open_call(calls, property, is_answered ? now : cause, news);
    if (!bits_get(calls->open, property))
        return;
    if (is_answered)
        close_call(calls, property, now, news);
    else
        bits_set(&news->overdue, property, is_overdue(calls, property, now));
}

struct call_news calls_look(struct calls *calls, const struct truths *truths,
                            struct loop_time cause, struct loop_time now)
{
    struct call_news news = {0};
    struct bits risen = bits_without(truths->conditions, calls->held);
    for (size_t i = 0; i < calls->plant->properties->len; i++) {
        enum property_kind kind = plant_property(calls->plant, i)->kind;
        if (kind == PROPERTY_RESPONSE)
            follow_response(calls, i, truths, cause, now, &news);
        else if (kind == PROPERTY_ALWAYS_REACHABLE)
            bits_set(&news.reached, i, bits_get(risen, i));
    }
    calls->held = truths->conditions;
    return news;
}

bool calls_are_awaited(const struct calls *calls)
{
    for (struct bits left = calls->open; bits_any(left);) {
        if (plant_property(calls->plant, bits_take_lowest(&left))->within > 0)
            return true;
    }
    return false;
}
