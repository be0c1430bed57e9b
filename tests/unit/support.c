#include "support.h"

#include "run/config/bench_file.h"
#include "spec/formats/read.h"

Suite *new_suite(const char *name, TCase **tests)
{
    Suite *suite = suite_create(name);
    *tests = tcase_create(name);
    tcase_set_timeout(*tests, 300);
    suite_add_tcase(suite, *tests);
    return suite;
}

struct source *source_of(const char *name, const char *text)
{
    struct error error;
    struct source *source = source_from_memory(name, text, strlen(text), &error);
    ck_assert_msg(source, "%s", error.message);
    return source;
}

struct sequence *try_sequence(const char *text, const struct signals *known, struct error *error)
{
    g_autoptr(Source) source = source_of("s.csv", text);
    g_autoptr(GPtrArray) notices = g_ptr_array_new_with_free_func(g_free);
    struct read_context context = {known, known ? "bench.yaml" : NULL, notices,
                                   .rules = RULES_OF_TODAY};
    return sequence_read(source, &context, error);
}

struct sequence *load_sequence(const char *text)
{
    struct error error;
    struct sequence *sequence = try_sequence(text, NULL, &error);
    ck_assert_msg(sequence, "%s", error.message);
    return sequence;
}

struct program *try_program(const char *text, struct error *error)
{
    g_autoptr(Source) source = source_of("spec", text);
    return spec_read(source, &(struct spec_choice){0}, error);
}

struct program *load_program(const char *text)
{
    struct error error;
    struct program *program = try_program(text, &error);
    ck_assert_msg(program, "%s", error.message);
    return program;
}

char *project_file(const char *path)
{
    char *text = NULL;
    ck_assert_msg(g_file_get_contents(path, &text, NULL, NULL), "cannot read %s", path);
    return text;
}

struct bits bits_of(const char *text)
{
    struct bits bits = {0};
    ck_assert(bits_parse(text, strlen(text), &bits));
    return bits;
}

void assert_refused(const void *result, const struct error *error, const struct refusal *refusal)
{
    ck_assert_msg(!result, "accepted: %s", refusal->text);
    ck_assert_int_eq(error->kind, ERROR_INPUT);
    assert_contains(error->message, refusal->place);
    assert_contains(error->message, refusal->words);
}

struct bench *try_bench(const char *text, struct error *error)
{
    g_autoptr(Source) source = source_of("b.yaml", text);
    return bench_read(source, NULL, error);
}
