#include "plan/forecast/plan_rows.h"

#include <stdio.h>

/* A row grows for as long as its inputs and expectations stay the same. */
struct row_writer {
    const struct plan *plan;
    const struct trace *trace;
    struct sequence *sequence;
    uint32_t *labels; /* for each state of the reference, once it has one */
    uint32_t label_count;
    GHashTable *segment_counts; /* of each stage */
    struct stretch row;
    uint32_t note;
    uint32_t quiet_state;
    bool is_open;
    bool is_alone; /* no other row has these inputs */
    struct error *error;
};

static bool append_numbers(const struct row_writer *writer, const struct values *inputs,
                           const struct expected_outputs *outputs)
{
    const struct signals *signals = writer->trace->signals;
    bool appended = true;
    for (size_t i = 0; appended && i < signals->numeric_inputs.count; i++)
        appended = sequence_append_number(writer->sequence,
                                          (struct number_cell){FORM_VALUE, inputs->numbers[i], 0},
                                          writer->error);
    for (size_t i = 0; appended && i < signals->numeric_outputs.count; i++)
        appended = sequence_append_number(writer->sequence, outputs->cells[i], writer->error);
    return appended;
}

static bool append_row(const struct row_writer *writer, struct step step)
{
    struct values inputs;
    struct expected_outputs outputs;
    trace_inputs(writer->trace, writer->row.inputs, &inputs);
    trace_outputs(writer->trace, writer->row.outputs, &outputs);
    step.inputs = inputs.bits;
    step.expected = (struct expectation){outputs.values, outputs.checked, NULL};
    return append_numbers(writer, &inputs, &outputs) &&
           sequence_append(writer->sequence, &step, writer->error);
}

static bool label_state(struct row_writer *writer, uint32_t *label)
{
    if (writer->quiet_state == NO_STATE)
        return true;
    uint32_t *known = &writer->labels[writer->quiet_state];
    char text[16];
    if (*known == NO_TEXT) {
        snprintf(text, sizeof text, "s%u", ++writer->label_count);
        if (!sequence_intern(writer->sequence, text, known, writer->error))
            return false;
    }
    *label = *known;
    return true;
}

static bool end_row(struct row_writer *writer, bool inputs_change)
{
    if (!writer->is_open)
        return true;
    struct step step = {.hold = writer->row.end - writer->row.begin, .note = writer->note};
    if (inputs_change && writer->is_alone && step.hold == writer->plan->planning->step)
        step.hold = 0;
    writer->is_open = false;
    writer->note = NO_TEXT;
    return (!inputs_change || label_state(writer, &step.state)) && append_row(writer, step);
}

/*
 * The next stretch has the same inputs, and expects something else. A period of the row goes to an
 * untimed step: at its end where no boundary may follow, or else to begin a segment with.
 */
static bool end_row_in_time(struct row_writer *writer, const struct stretch *next)
{
    if (!next->is_unplaced && writer->row.kind != STRETCH_START)
        return end_row(writer, false);
    writer->row.end -= writer->trace->timing.period;
    return next->is_unplaced ? end_row(writer, false) && append_row(writer, (struct step){0})
                             : append_row(writer, (struct step){0}) && end_row(writer, false);
}

/* Neighbours with the same name would be read back as one segment, with no reset between. */
static bool begin_segment(struct row_writer *writer, const char *stage)
{
    size_t number = GPOINTER_TO_SIZE(g_hash_table_lookup(writer->segment_counts, stage)) + 1;
    g_autofree char *name = g_strdup_printf("%s-%zu", stage, number);
    g_hash_table_insert(writer->segment_counts, (char *)stage, GSIZE_TO_POINTER(number));
    return sequence_begin_segment(writer->sequence, name, writer->error);
}

static bool write_stretch(struct row_writer *writer, const struct stretch *stretch,
                          const char *label)
{
    bool writes = stretch->kind != STRETCH_STAY;
    if ((writes && !end_row(writer, true)) ||
        (stretch->kind == STRETCH_START && !begin_segment(writer, label)) ||
        (!writes && stretch->outputs != writer->row.outputs && !end_row_in_time(writer, stretch)))
        return false;
    if (!writer->is_open) {
        writer->row = *stretch;
        writer->is_open = true;
        writer->is_alone = writes;
    }
    writer->row.end = stretch->end;
    return true;
}

static bool write_action(struct row_writer *writer, size_t index)
{
    const struct plan *plan = writer->plan;
    const struct planned_action *planned = plan_action(plan, index);
    size_t end =
        index + 1 < plan->actions.count ? planned[1].first_stretch : writer->trace->stretches.count;
    for (size_t i = planned->first_stretch; i < end; i++) {
        if (!write_stretch(writer, trace_stretch(writer->trace, i), planned->label))
            return false;
    }
    writer->quiet_state = planned->quiet_state;
    return !planned->label || planned->action.kind == STRETCH_START || writer->note != NO_TEXT ||
           sequence_intern(writer->sequence, planned->label, &writer->note, writer->error);
}

bool plan_write_rows(const struct plan *plan, struct sequence *sequence, struct error *error)
{
    const struct trace *trace = plan->planning->trace;
    if (trace->is_exhausted) {
        *error = trace->exhaustion;
        return false;
    }
    g_autofree uint32_t *labels =
        g_new0(uint32_t, reference_state_count(plan->planning->reference) + 1);
    g_autoptr(GHashTable) segment_counts = g_hash_table_new(g_str_hash, g_str_equal);
    struct row_writer writer = {
        plan, trace, sequence, labels, .segment_counts = segment_counts, .error = error};
    bool written = true;
    for (size_t i = 0; written && i < plan->actions.count; i++)
        written = write_action(&writer, i);
    return written && end_row(&writer, true);
}
