/* What the unit tests share. The loaders fail the test unless their text is valid. */
#ifndef PLCBENCH_TESTS_UNIT_SUPPORT_H
#define PLCBENCH_TESTS_UNIT_SUPPORT_H

#include "run/config/bench.h"
#include "sequence/read.h"
#include "spec/program.h"

#include <check.h>

Suite *base_suite(void);
Suite *bench_file_suite(void);
Suite *calls_suite(void);
Suite *judge_suite(void);
Suite *modbus_suite(void);
Suite *player_suite(void);
Suite *sequence_suite(void);
Suite *simulator_suite(void);
Suite *word_logic_suite(void);
Suite *mutants_suite(void);
Suite *wide_numbers_suite(void);

/* A suite with one case, which `tests` is set to. */
Suite *new_suite(const char *name, TCase **tests);

struct source *source_of(const char *name, const char *text);
struct sequence *try_sequence(const char *text, const struct signals *known, struct error *error);
struct sequence *load_sequence(const char *text);
struct bench *try_bench(const char *text, struct error *error);
struct program *try_program(const char *text, struct error *error);
struct program *load_program(const char *text);
/* A file of the project, as a new string. The tests run from its root. */
char *project_file(const char *path);
/* "0110", with index 0 first. */
struct bits bits_of(const char *text);

/* An input that must be refused, and two parts of the message. */
struct refusal {
    const char *text;
    const char *place;
    const char *words;
};

void assert_refused(const void *result, const struct error *error, const struct refusal *refusal);

#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr(text, part) != NULL, "no '%s' in: %s", part, text)
#define add_loop(tests, test, table) tcase_add_loop_test(tests, test, 0, G_N_ELEMENTS(table))

#endif
