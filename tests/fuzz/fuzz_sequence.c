/* Any sequence that is read must mean the same once it has been written as CSV and read again. */
#include "support.h"

#include "sequence/csv_write.h"
#include "sequence/read.h"
#include "sequence/timeline.h"

static struct sequence *read_bytes(const void *data, size_t size, struct error *error)
{
    g_autoptr(Source) source = fuzz_source(data, size);
    g_autoptr(GPtrArray) notices = g_ptr_array_new_with_free_func(g_free);
    return sequence_read(source, &(struct read_context){.notices = notices}, error);
}

static struct sequence *write_and_read(const struct sequence *sequence)
{
    g_autofree char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    sequence_write_csv(sequence, stream);
    if (fclose(stream) != 0)
        g_error("out of memory");
    struct error error;
    struct sequence *again = read_bytes(text, size, &error);
    if (!again)
        g_error("our own CSV is refused: %s\n%s", error.message, text);
    return again;
}

static void check_same_names(const struct names *a, const struct names *b)
{
    g_assert_cmpuint(names_count(a), ==, names_count(b));
    for (size_t i = 0; i < names_count(a); i++)
        g_assert_cmpstr(names_at(a, i), ==, names_at(b, i));
}

static void check_same(const struct sequence *a, const struct sequence *b)
{
    check_same_names(a->signals.inputs, b->signals.inputs);
    check_same_names(a->signals.outputs, b->signals.outputs);
    g_assert_cmpuint(a->step_count, ==, b->step_count);
    for (size_t i = 0; i < a->step_count; i++) {
        struct step first = sequence_step(a, i);
        struct step second = sequence_step(b, i);
        g_assert_true(bits_equal(first.inputs, second.inputs));
        g_assert_true(expectation_equal(&first.expected, &second.expected));
        g_assert_cmpint(first.hold, ==, second.hold);
        g_assert_cmpuint(sequence_segment_of(a, i), ==, sequence_segment_of(b, i));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error = {0};
    g_autoptr(Sequence) sequence = read_bytes(data, size, &error);
    if (!sequence || !timeline_check(sequence, &DEFAULT_TIMING, &error))
        fuzz_check_refusal(&error);
    if (sequence) {
        g_autoptr(Sequence) again = write_and_read(sequence);
        check_same(sequence, again);
    }
    return 0;
}
