#include "tests/unit/support.h"

#include "base/calendar.h"
#include "base/histogram.h"
#include "base/terminal.h"
#include "base/text.h"
#include "base/words.h"
#include "run/step/event_queue.h"

static const struct {
    const char *text;
    nanos value;
} DURATIONS[] = {
    {"250ms", 250 * MILLISECOND},  {"T#2s", 2 * SECOND},
    {"1,5 s", 1500 * MILLISECOND}, {"t#1m_30S", 90 * SECOND},
    {"0.125s", 125 * MILLISECOND}, {"2\u00a0mn", 2 * MINUTE},
    {"0,001 s", MILLISECOND},      {"0ms", 0},
    {"TIME#8h", 8 * HOUR},
};

START_TEST(durations_read_as_people_write_them)
{
    nanos value = -1;
    ck_assert_ptr_null(duration_parse(DURATIONS[_i].text, &value));
    ck_assert_int_eq(value, DURATIONS[_i].value);
    ck_assert_ptr_null(duration_parse(duration_exact(value).text, &value));
    ck_assert_int_eq(value, DURATIONS[_i].value);
}
END_TEST

static const char *const BAD_DURATIONS[] = {"",       "5",    "-5s",  "1,500 s",      "1.500ms",
                                            "5s 10m", "1e3s", "400d", "5 fortnights", "s"};

START_TEST(a_time_reads_the_same_once_it_is_cut_to_microseconds)
{
    for (nanos logged = 200 * MILLISECOND; logged < 202 * MILLISECOND; logged += MICROSECOND) {
        struct duration_text live = duration_rounded(logged + MICROSECOND - 1);
        struct duration_text read_back = duration_rounded(logged);
        ck_assert_str_eq(live.text, read_back.text);
    }
}
END_TEST

START_TEST(doubtful_durations_are_refused)
{
    nanos value = 0;
    ck_assert_ptr_nonnull(duration_parse(BAD_DURATIONS[_i], &value));
}
END_TEST

static const char *const NOT_BOOLEANS[] = {"", "2", "10", "01", "1.5", "0.01", "1.", "-1", "t"};

START_TEST(near_booleans_are_refused)
{
    bool value = false;
    ck_assert(!words_parse_boolean(NOT_BOOLEANS[_i], &value));
}
END_TEST

static const char *const ENCODINGS[] = {"UTF-8",    "UTF-16", "UTF-16LE",
                                        "UTF-16BE", "UTF-32", "WINDOWS-1252"};

/* Long enough for characters and CRLF pairs to straddle the reader's chunks. */
START_TEST(every_encoding_and_line_ending_decodes_alike)
{
    g_autoptr(GString) saved = g_string_new(NULL);
    g_autoptr(GString) clean = g_string_new(NULL);
    const char *endings[] = {"\r\n", "\r", "\r\n", "\n"};
    for (int i = 0; i < 30000; i++) {
        g_string_append_printf(saved, "ferm\u00e9 \u20ac%d%s", i, endings[i % 4]);
        g_string_append_printf(clean, "ferm\u00e9 \u20ac%d\n", i);
    }
    gsize size = 0;
    g_autofree char *bytes = g_convert(saved->str, -1, ENCODINGS[_i], "UTF-8", NULL, &size, NULL);
    struct error error;
    g_autoptr(Source) source = source_from_memory("t", bytes, size, &error);
    g_autofree char *text = text_read_document(source, &error);
    ck_assert_msg(text, "%s", error.message);
    ck_assert(strcmp(text, clean->str) == 0);
}
END_TEST

START_TEST(a_zero_byte_does_not_end_the_file_silently)
{
    struct error error;
    g_autoptr(Source) source = source_from_memory("t", "one\ntwo\0three\n", 14, &error);
    g_autofree char *text = text_read_document(source, &error);
    assert_refused(text, &error, &(struct refusal){"", "t:2:", "zero byte"});
}
END_TEST

START_TEST(percentiles_are_within_one_percent)
{
    g_autofree struct histogram *histogram = g_new0(struct histogram, 1);
    for (nanos i = 1; i <= 100000; i++)
        histogram_add(histogram, i * MICROSECOND);
    for (unsigned percent = 1; percent <= 100; percent++) {
        nanos exact = percent * MILLISECOND;
        ck_assert_int_ge(histogram_percentile(histogram, percent), exact);
        ck_assert_int_le(histogram_percentile(histogram, percent), exact + exact / 100);
    }
}
END_TEST

START_TEST(control_characters_never_reach_the_terminal)
{
    g_autofree char *text = terminal_escape("a\033[2J\n\xc2\x9b\xff\u00e9");
    ck_assert_str_eq(text, "a\\x1b[2J\\x0a\\x9b\ufffd\u00e9");
}
END_TEST

START_TEST(a_full_event_queue_refuses_rather_than_overwrites)
{
    struct event_queue *queue = event_queue_new(0);
    struct event event = {0};
    while (event_queue_push(queue, &event))
        event.step++;
    uint32_t pushed = event.step;
    uint32_t in_order = 0;
    while (event_queue_pop(queue, &event))
        in_order += event.step == in_order;
    ck_assert_uint_gt(pushed, 1000);
    ck_assert_uint_eq(in_order, pushed);
    event_queue_free(queue);
}
END_TEST

/* In Berlin the clocks go forward on 2026-03-29, and back on 2026-10-25. */
static const struct {
    const char *after;
    const char *time;
    const char *instant;
} CLOCK_TIMES[] = {
    {"2026-01-10T17:00:00Z", "22:00", "2026-01-10T21:00:00Z"},
    {"2026-01-10T21:00:00Z", "06:00", "2026-01-11T05:00:00Z"},
    {"2026-01-10T23:30:00Z", "6:00:30", "2026-01-11T05:00:30Z"},
    {"2026-03-28T21:00:00Z", "06:00", "2026-03-29T04:00:00Z"},
    {"2026-03-28T21:00:00Z", "02:30", "2026-03-29T01:00:00Z"},
    {"2026-10-24T20:00:00Z", "06:00", "2026-10-25T05:00:00Z"},
    {"2026-10-24T20:00:00Z", "02:30", "2026-10-25T00:30:00Z"},
    {"2026-01-10T17:00:00Z", "2026-07-01 22:00", "2026-07-01T20:00:00Z"},
};

START_TEST(times_of_day_cross_midnight_and_daylight_saving)
{
    struct error error;
    time_t instant = 0;
    g_setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", TRUE);
    time_t after = calendar_from_timestamp(CLOCK_TIMES[_i].after);
    ck_assert(calendar_parse_time("--at", CLOCK_TIMES[_i].time, after, &instant, &error));
    ck_assert_int_eq(instant, calendar_from_timestamp(CLOCK_TIMES[_i].instant));
    ck_assert(!calendar_parse_time("--at", "24:30", after, &instant, &error));
    ck_assert(!calendar_parse_time("--at", "2027-02-30 10:00", after, &instant, &error));
}
END_TEST

Suite *base_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("base", &tests);
    add_loop(tests, durations_read_as_people_write_them, DURATIONS);
    tcase_add_test(tests, a_time_reads_the_same_once_it_is_cut_to_microseconds);
    add_loop(tests, doubtful_durations_are_refused, BAD_DURATIONS);
    add_loop(tests, near_booleans_are_refused, NOT_BOOLEANS);
    add_loop(tests, every_encoding_and_line_ending_decodes_alike, ENCODINGS);
    add_loop(tests, times_of_day_cross_midnight_and_daylight_saving, CLOCK_TIMES);
    tcase_add_test(tests, a_zero_byte_does_not_end_the_file_silently);
    tcase_add_test(tests, percentiles_are_within_one_percent);
    tcase_add_test(tests, control_characters_never_reach_the_terminal);
    tcase_add_test(tests, a_full_event_queue_refuses_rather_than_overwrites);
    return suite;
}
