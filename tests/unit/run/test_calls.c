/* Timing a plant's responses. */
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

Suite *calls_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("calls", &tests);
    add_loop(tests, a_response_is_blamed_only_for_time_that_was_its_own, LOOKS);
    return suite;
}
