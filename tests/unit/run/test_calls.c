/* Keeping time in closed loop, and timing a plant's responses. */
#include "../support.h"

#include "run/step/calls.h"
#include "spec/plant/read.h"

static const char SPEC[] = "inputs: [a]\noutputs: [q]\nlogic: {q: a}\n";
static const char PLANT[] =
    "automata: {m: {initial: S}}\nresponses: [{when: a, then: q, within: 1s}]\n";

/* A call is made at 0. The times are in milliseconds. */
static const struct look {
    nanos plant;
    nanos real;
    nanos added;
    bool is_answered;
    const char *news;
} LOOKS[] = {
    {1000, 1000, 0, true, "answered"},    {1001, 1001, 0, true, "near its limit"},
    {900, 2500, 0, true, "untimed"},      {900, 2500, 0, false, "nothing"},
    {1020, 1020, 0, false, "nothing"},    {1021, 1021, 0, false, "overdue"},
    {1100, 1100, 80, false, "nothing"},   {1101, 1101, 80, false, "overdue"},
    {2021, 2021, 2021, false, "overdue"},
};

static const char *in_words(const struct call_news *news)
{
    if (bits_any(news->overdue))
        return "overdue";
    if (bits_any(news->near_limit))
        return "near its limit";
    if (bits_any(news->untimed))
        return "untimed";
    return bits_any(news->answered) ? "answered" : "nothing";
}

START_TEST(a_response_is_blamed_only_for_time_that_was_its_own)
{
    const struct look *look = &LOOKS[_i];
    struct error error;
    g_autoptr(Program) spec = load_program(SPEC);
    g_autoptr(Source) source = source_of("plant.yaml", PLANT);
    g_autoptr(Plant) plant = plant_read(source, &spec->signals, spec->path, &error);
    ck_assert_msg(plant, "%s", error.message);
    struct calls calls = {plant, 20 * MILLISECOND, .takes_new_ones = true};
    struct truths truths = {.conditions = bits_first(1)};
    struct loop_time now = {0};
    ck_assert(bits_any(calls_look(&calls, &truths, now, now).called));

    truths = (struct truths){.answers = bits_first(look->is_answered)};
    now = (struct loop_time){look->plant * MILLISECOND, look->real * MILLISECOND,
                             look->added * MILLISECOND};
    struct call_news news = calls_look(&calls, &truths, now, now);
    ck_assert_str_eq(in_words(&news), look->news);
    ck_assert(calls_are_awaited(&calls) == !look->is_answered);
}
END_TEST

/* Gaps between writes, in milliseconds, for a period of 20 and a tolerance of 50. */
static const struct rhythm {
    nanos gap;
    int count;
    nanos on_the_plants_clock;
    bool is_held_up;
} RHYTHMS[] = {{21, 1000, 21000, false}, {70, 1, 70, false}, {71, 1, 20, true}, {43, 3, 129, true}};

START_TEST(hold_ups_count_alone_and_in_quick_succession)
{
    const struct rhythm *rhythm = &RHYTHMS[_i];
    struct loop_clock clock = {20 * MILLISECOND, .tolerance = 50 * MILLISECOND};
    for (int i = 0; i <= rhythm->count; i++)
        loop_clock_note_write(&clock, SECOND + i * rhythm->gap * MILLISECOND, FOREVER);
    ck_assert_int_eq(clock.written.plant, rhythm->on_the_plants_clock * MILLISECOND);
    ck_assert(clock.was_held_up == rhythm->is_held_up);
}
END_TEST

Suite *calls_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("calls", &tests);
    add_loop(tests, a_response_is_blamed_only_for_time_that_was_its_own, LOOKS);
    add_loop(tests, hold_ups_count_alone_and_in_quick_succession, RHYTHMS);
    return suite;
}
