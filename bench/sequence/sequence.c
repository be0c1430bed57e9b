#include "sequence/sequence.h"

#include "sequence/step_numbers.h"

#include <string.h>

enum {
    MAX_TEXT_BYTES = 256 * 1024 * 1024,
    TEXT_OVERHEAD = 64, /* what the allocator and the hash table add to each text */
};

static void clear_segment(void *segment)
{
    g_free(((struct segment *)segment)->name);
}

struct sequence *sequence_new(const char *path)
{
    struct sequence *sequence = g_new0(struct sequence, 1);
    sequence->path = g_strdup(path);
    sequence->signals = signals_new();
    sequence->segments = g_array_new(FALSE, TRUE, sizeof(struct segment));
    g_array_set_clear_func(sequence->segments, clear_segment);
    sequence->comments = g_ptr_array_new_with_free_func(g_free);
    sequence->lines.row_size = sizeof(uint32_t);
    sequence->holds.row_size = sizeof(nanos);
    sequence->limits.row_size = sizeof(nanos);
    sequence->numbers = cell_store_new();
    sequence->states.row_size = sizeof(uint32_t);
    sequence->notes.row_size = sizeof(uint32_t);
    sequence->captions.row_size = sizeof(struct caption);
    sequence->line_word = "line";
    sequence->section_requirements = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    sequence->remark_requirements = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    sequence->texts = g_ptr_array_new_with_free_func(g_free);
    sequence->text_numbers = g_hash_table_new(g_str_hash, g_str_equal);
    return sequence;
}

struct sequence *sequence_new_for(const struct signals *signals)
{
    struct sequence *sequence = sequence_new("generated");
    signals_clear(&sequence->signals);
    sequence->signals = signals_copy(signals);
    return sequence;
}

void sequence_free(struct sequence *sequence)
{
    if (!sequence)
        return;
    g_free(sequence->path);
    g_free(sequence->case_title);
    g_array_unref(sequence->section_requirements);
    g_array_unref(sequence->remark_requirements);
    signals_clear(&sequence->signals);
    g_array_unref(sequence->segments);
    g_ptr_array_unref(sequence->comments);
    table_clear(&sequence->values);
    table_clear(&sequence->lines);
    table_clear(&sequence->holds);
    table_clear(&sequence->limits);
    cell_store_clear(&sequence->numbers);
    table_clear(&sequence->states);
    table_clear(&sequence->notes);
    table_clear(&sequence->captions);
    g_hash_table_unref(sequence->text_numbers);
    g_ptr_array_unref(sequence->texts);
    g_free(sequence);
}

size_t sequence_input_count(const struct sequence *sequence)
{
    return names_count(sequence->signals.inputs);
}

size_t sequence_output_count(const struct sequence *sequence)
{
    return names_count(sequence->signals.outputs);
}

static size_t bytes_for(size_t signal_count)
{
    return (signal_count + 7) / 8;
}

static unsigned char *pack(unsigned char *bytes, struct bits bits, size_t signal_count)
{
    for (size_t i = 0; i < bytes_for(signal_count); i++)
        *bytes++ = (unsigned char)(bits.word[i / 8] >> (i % 8 * 8));
    return bytes;
}

static const unsigned char *unpack(const unsigned char *bytes, struct bits *bits,
                                   size_t signal_count)
{
    for (size_t i = 0; i < bytes_for(signal_count); i++)
        bits->word[i / 8] |= (uint64_t)*bytes++ << (i % 8 * 8);
    return bytes;
}

/* A column ends at its last cell that is not zero. */
static bool store_cell(struct table *column, size_t index, const void *cell, struct error *error)
{
    static const unsigned char ZERO[sizeof(struct caption)];
    if (memcmp(cell, ZERO, column->row_size) == 0)
        return true;
    if (!table_extend(column, index + 1, error))
        return false;
    memcpy(table_row(column, index), cell, column->row_size);
    return true;
}

static void load_cell(const struct table *column, size_t index, void *cell)
{
    if (index < column->count)
        memcpy(cell, table_row(column, index), column->row_size);
}

bool sequence_begin_segment(struct sequence *sequence, const char *name, struct error *error)
{
    if (sequence->segments->len == MAX_SEGMENTS)
        return error_set(error, ERROR_INPUT, "more than %d segments; split the file", MAX_SEGMENTS);
    struct segment segment = {
        .name = g_strdup(name),
        .first = sequence->step_count,
        .end = sequence->step_count,
    };
    g_array_append_val(sequence->segments, segment);
    return true;
}

static struct segment *last_segment(const struct sequence *sequence)
{
    return &g_array_index(sequence->segments, struct segment, sequence->segments->len - 1);
}

void sequence_begin_case(struct sequence *sequence)
{
    struct segment *segment = last_segment(sequence);
    if (segment->second_case == 0 && segment->end > segment->first)
        segment->second_case = segment->end;
}

static bool store_values(struct sequence *sequence, const struct step *step, struct error *error)
{
    size_t inputs = sequence_input_count(sequence);
    size_t outputs = sequence_output_count(sequence);
    sequence->values.row_size = MAX(bytes_for(inputs) + 2 * bytes_for(outputs), 1);
    if (!table_extend(&sequence->values, sequence->step_count + 1, error))
        return false;
    unsigned char *bytes = table_row(&sequence->values, sequence->step_count);
    bytes = pack(bytes, step->inputs, inputs);
    bytes = pack(bytes, step->expected.values, outputs);
    pack(bytes, step->expected.checked, outputs);
    return true;
}

bool sequence_append_number(struct sequence *sequence, struct number_cell cell, struct error *error)
{
    return cell_store_append(&sequence->numbers, cell, error);
}

bool sequence_append(struct sequence *sequence, const struct step *step, struct error *error)
{
    size_t index = sequence->step_count;
    if (index == MAX_STEPS)
        return error_set(error, ERROR_INPUT, "more than %d steps; split the file", MAX_STEPS);
    if (!store_values(sequence, step, error) ||
        !store_cell(&sequence->lines, index, &step->line, error) ||
        !store_cell(&sequence->holds, index, &step->hold, error) ||
        !store_cell(&sequence->limits, index, &step->within, error) ||
        !store_cell(&sequence->states, index, &step->state, error) ||
        !store_cell(&sequence->notes, index, &step->note, error))
        return false;

    struct segment *segment = last_segment(sequence);
    if (index > segment->first && !segment->changes_several_inputs)
        segment->changes_several_inputs =
            bits_count(step_changed_inputs(sequence, index - 1, index)) > 1;
    segment->has_holds |= step->hold > 0 || step->within > 0;
    segment->end = ++sequence->step_count;
    return true;
}

bool sequence_set_caption(struct sequence *sequence, struct caption caption, struct error *error)
{
    return store_cell(&sequence->captions, sequence->step_count - 1, &caption, error);
}

bool sequence_set_hold(struct sequence *sequence, nanos hold, struct error *error)
{
    last_segment(sequence)->has_holds = true;
    return store_cell(&sequence->holds, sequence->step_count - 1, &hold, error);
}

struct caption sequence_caption(const struct sequence *sequence, size_t index)
{
    struct caption caption = {0};
    load_cell(&sequence->captions, index, &caption);
    return caption;
}

void sequence_add_comment(struct sequence *sequence, const char *text)
{
    if (sequence->step_count == 0 && sequence->comments->len < MAX_COMMENTS && text[0] != '\0')
        g_ptr_array_add(sequence->comments, g_strdup(text));
}

bool sequence_intern(struct sequence *sequence, const char *text, uint32_t *number,
                     struct error *error)
{
    *number = GPOINTER_TO_UINT(g_hash_table_lookup(sequence->text_numbers, text));
    if (*number != NO_TEXT || text[0] == '\0')
        return true;
    sequence->text_bytes += strlen(text) + TEXT_OVERHEAD;
    if (sequence->text_bytes > MAX_TEXT_BYTES)
        return error_set(error, ERROR_INPUT,
                         "more than %d MiB of different notes and states; drop the note column",
                         MAX_TEXT_BYTES >> 20);
    char *copy = g_strdup(text);
    g_ptr_array_add(sequence->texts, copy);
    *number = sequence->texts->len;
    g_hash_table_insert(sequence->text_numbers, copy, GUINT_TO_POINTER(*number));
    return true;
}

struct bits sequence_step_inputs(const struct sequence *sequence, size_t index)
{
    struct bits inputs = {0};
    unpack(table_row(&sequence->values, index), &inputs, sequence_input_count(sequence));
    return inputs;
}

struct step sequence_step(const struct sequence *sequence, size_t index)
{
    struct step step = {0};
    const unsigned char *bytes = table_row(&sequence->values, index);
    bytes = unpack(bytes, &step.inputs, sequence_input_count(sequence));
    bytes = unpack(bytes, &step.expected.values, sequence_output_count(sequence));
    unpack(bytes, &step.expected.checked, sequence_output_count(sequence));
    load_cell(&sequence->lines, index, &step.line);
    load_cell(&sequence->holds, index, &step.hold);
    load_cell(&sequence->limits, index, &step.within);
    load_cell(&sequence->states, index, &step.state);
    load_cell(&sequence->notes, index, &step.note);
    return step;
}

const struct segment *sequence_segment(const struct sequence *sequence, size_t index)
{
    return &g_array_index(sequence->segments, struct segment, index);
}

size_t sequence_segment_of(const struct sequence *sequence, size_t step)
{
    size_t low = 0;
    size_t high = sequence->segments->len - 1;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (step < sequence_segment(sequence, middle)->end)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

const char *sequence_text(const struct sequence *sequence, uint32_t number)
{
    return number == NO_TEXT ? "" : g_ptr_array_index(sequence->texts, number - 1);
}

size_t sequence_chosen_steps(const struct sequence *sequence, size_t end)
{
    size_t count = 0;
    for (size_t i = 0; i < sequence->segments->len; i++) {
        const struct segment *segment = sequence_segment(sequence, i);
        if (!segment->is_left_out)
            count += MIN(segment->end, end) - MIN(segment->first, end);
    }
    return count;
}

size_t sequence_chosen_segments(const struct sequence *sequence)
{
    size_t count = 0;
    for (size_t i = 0; i < sequence->segments->len; i++)
        count += !sequence_segment(sequence, i)->is_left_out;
    return count;
}

struct place sequence_place(const struct sequence *sequence, size_t step)
{
    return (struct place){sequence->path, sequence_step(sequence, step).line, 1};
}

bool sequence_planned(const struct sequence *sequence, const char *prefix, nanos *duration)
{
    for (size_t i = 0; i < sequence->comments->len; i++) {
        const char *comment = g_ptr_array_index(sequence->comments, i);
        if (!g_str_has_prefix(comment, prefix))
            continue;
        const char *rest = comment + strlen(prefix);
        g_autofree char *text = g_strndup(rest, strcspn(rest, ","));
        if (!duration_parse(text, duration))
            return true;
    }
    return false;
}

bool sequence_step_waits(const struct sequence *sequence, size_t step)
{
    return step < sequence->limits.count && TABLE_AT(&sequence->limits, nanos, step) > 0;
}

bool sequence_step_has_state(const struct sequence *sequence, size_t step)
{
    return sequence_step(sequence, step).state != NO_TEXT &&
           !signals_have_numbers(&sequence->signals) &&
           !sequence_segment(sequence, sequence_segment_of(sequence, step))->has_holds;
}

bool sequence_is_generated(const struct sequence *sequence)
{
    for (size_t i = 0; i < sequence->comments->len; i++) {
        const char *comment = g_ptr_array_index(sequence->comments, i);
        if (g_str_has_prefix(comment, "method: ") && strstr(comment, " by plcbench "))
            return true;
    }
    return false;
}

bool sequence_has_budget(const struct sequence *sequence)
{
    for (size_t i = 0; i < sequence->comments->len; i++) {
        if (g_str_has_prefix(g_ptr_array_index(sequence->comments, i), BUDGET_METHOD))
            return true;
    }
    return false;
}

bool sequence_segment_has_rests(const struct sequence *sequence, size_t segment)
{
    return (sequence_segment(sequence, segment)->has_holds ||
            signals_have_numbers(&sequence->signals)) &&
           sequence->states.count > 0 && sequence_is_generated(sequence);
}

bool sequence_follows_other_case(const struct sequence *sequence, size_t step)
{
    size_t second = sequence_segment(sequence, sequence_segment_of(sequence, step))->second_case;
    return second > 0 && step >= second;
}

struct bits sequence_checked_outputs(const struct sequence *sequence)
{
    struct bits all = bits_first(sequence_output_count(sequence));
    struct bits checked = {0};
    for (size_t i = 0; i < sequence->step_count && !bits_equal(checked, all); i++)
        checked = bits_or(checked, sequence_step(sequence, i).expected.checked);
    return checked;
}
