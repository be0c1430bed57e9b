/* Sizes and times past 32 bits. Most of these can fail only on such a machine: `make test-arm`. */
#include "tests/unit/support.h"

#include "base/calendar.h"
#include "base/memory.h"
#include "base/table.h"
#include "plan/generate/generate.h"

#include <unistd.h>

#define GIB (UINT64_C(1) << 30)

START_TEST(available_memory_is_read_past_4_gib)
{
    ck_assert_uint_eq(memory_available_in("MemFree: 1 kB\nMemAvailable:    4194308 kB\n"),
                      4 * GIB + 4096);
    ck_assert_uint_eq(memory_available_in("MemFree: 1 kB\n"), UINT64_MAX);
}
END_TEST

START_TEST(a_size_that_wraps_is_not_taken_for_a_small_one)
{
    struct error error;
    ck_assert(!memory_can_spare(SIZE_MAX / 8 + 2, 8, &error));
    ck_assert_ptr_null(memory_take(SIZE_MAX / 8 + 2, 8, &error));
    assert_contains(error.message, "out of memory");
    ck_assert_ptr_null(strstr(error.message, "another 1 MiB"));
}
END_TEST

START_TEST(a_table_whose_capacity_would_wrap_is_refused)
{
    struct error error;
    struct table table = {.row_size = 1};
    ck_assert(!table_extend(&table, SIZE_MAX / 5 * 4 + 8, &error));
    ck_assert_uint_eq(table.count, 0);
}
END_TEST

START_TEST(coverage_of_the_largest_machine_is_a_true_percentage)
{
    g_autoptr(Program) program = load_program("inputs: [a]\noutputs: [x]\nlogic:\n  x: a\n");
    g_autoptr(Sequence) sequence = load_sequence("in:a,out:x\n0,0\n");
    struct generation_options options = generation_defaults();
    struct generation_facts facts = generation_facts_new();
    facts.couples = 1 << 24;
    facts.covered = 3 << 22;
    g_autoptr(GPtrArray) lines = generate_describe(program, &options, &facts, sequence);
    generation_facts_clear(&facts);
    ck_assert(g_ptr_array_find_with_equal_func(
        lines, "coverage: 12582912 of 16777216 couples (75.0%)", g_str_equal, NULL));
}
END_TEST

START_TEST(a_file_is_read_past_4_gib)
{
    g_autofree char *path = NULL;
    int fd = g_file_open_tmp(NULL, &path, NULL);
    ck_assert_int_eq(pwrite64(fd, "end", 3, 5 * GIB), 3); /* all before it is a hole */
    ck_assert_int_eq(close(fd), 0);
    struct error error;
    g_autoptr(Source) source = source_open(path, &error);
    ck_assert_int_eq(unlink(path), 0);
    ck_assert_msg(source, "%s", error.message);
    char text[4] = "";
    ck_assert_int_eq(source->status.st_size, 5 * GIB + 3);
    ck_assert_int_eq(source_read(source, source->status.st_size - 3, text, 3, &error), 3);
    ck_assert_str_eq(text, "end");
}
END_TEST

START_TEST(dates_go_on_after_2038)
{
    g_setenv("TZ", "UTC0", TRUE);
    time_t instant = calendar_from_timestamp("2040-01-01T00:00:00Z");
    ck_assert_int_eq(instant, INT64_C(2208988800));
    struct calendar_text shown = calendar_format(instant);
    ck_assert_str_eq(shown.text, "2040-01-01 00:00:00");
}
END_TEST

Suite *wide_numbers_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("wide numbers", &tests);
    tcase_add_test(tests, available_memory_is_read_past_4_gib);
    tcase_add_test(tests, a_size_that_wraps_is_not_taken_for_a_small_one);
    tcase_add_test(tests, a_table_whose_capacity_would_wrap_is_refused);
    tcase_add_test(tests, coverage_of_the_largest_machine_is_a_true_percentage);
    tcase_add_test(tests, a_file_is_read_past_4_gib);
    tcase_add_test(tests, dates_go_on_after_2038);
    return suite;
}
