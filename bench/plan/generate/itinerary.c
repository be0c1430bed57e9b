#include "plan/generate/itinerary.h"

struct itinerary itinerary_new(const struct course *course)
{
    return (struct itinerary){.course = course,
                              .actions = TABLE_OF(struct planned_action),
                              .stretches = TABLE_OF(struct stretch)};
}

void itinerary_clear(struct itinerary *itinerary)
{
    table_clear(&itinerary->actions);
    table_clear(&itinerary->stretches);
}

static bool close_segment(struct itinerary *itinerary, struct error *error)
{
    if (itinerary->situation.has_used_timers &&
        !itinerary_add(itinerary, course_closing(itinerary->course), NULL, error))
        return false;
    if (itinerary->actions.count > 0 && itinerary->closed_segments++ == 0)
        itinerary->run_out = course_run_out(itinerary->course, itinerary->situation);
    return true;
}

bool itinerary_add(struct itinerary *itinerary, struct course_action action, const char *purpose,
                   struct error *error)
{
    struct passage passage;
    if (action.kind == COURSE_START && !close_segment(itinerary, error))
        return false;
    if (!course_take(itinerary->course, &itinerary->situation, action, &passage))
        return error_set(error, ERROR_BENCH, "internal error: a planned step cannot be taken");
    struct planned_action planned = {action, (uint32_t)itinerary->stretches.count,
                                     (uint32_t)passage.count, purpose};
    for (size_t i = 0; i < passage.count; i++) {
        if (!table_append(&itinerary->stretches, &passage.stretches[i], error))
            return false;
    }
    return table_append(&itinerary->actions, &planned, error);
}

static const struct planned_action *action_at(const struct itinerary *itinerary, size_t index)
{
    return &TABLE_AT(&itinerary->actions, struct planned_action, index);
}

static const struct stretch *stretches_of(const struct itinerary *itinerary,
                                          const struct planned_action *planned)
{
    return &TABLE_AT(&itinerary->stretches, struct stretch, planned->first_stretch);
}

bool itinerary_exposes(const struct itinerary *itinerary, const struct suspect *suspect,
                       struct suspect_state *state)
{
    for (size_t i = 0; i < itinerary->actions.count; i++) {
        const struct planned_action *planned = action_at(itinerary, i);
        if (suspect_follow(suspect, itinerary->course, state, planned->action,
                           stretches_of(itinerary, planned), planned->stretch_count))
            return true;
    }
    return false;
}

/* A row grows for as long as its inputs and expectations stay the same. */
struct row_writer {
    struct sequence *sequence;
    const struct course *course;
    bool numbers_segments;
    struct step row;
    bool is_open;
    bool is_alone; /* no other row has these inputs */
    bool is_first; /* of its segment */
    struct error *error;
};

static bool end_row(struct row_writer *writer, bool inputs_change)
{
    if (!writer->is_open)
        return true;
    if (inputs_change && writer->is_alone && writer->row.hold == writer->course->step)
        writer->row.hold = 0;
    writer->is_open = false;
    return sequence_append(writer->sequence, &writer->row, writer->error);
}

/* No boundary follows a step with no hold. */
static bool append_untimed(struct row_writer *writer)
{
    struct step untimed = {.inputs = writer->row.inputs, .expected = writer->row.expected};
    return sequence_append(writer->sequence, &untimed, writer->error);
}

/*
 * The next stretch has the same inputs, and expects something else. A period of the row goes to an
 * untimed step: at its end where no boundary may follow, or else to begin a segment with.
 */
static bool end_row_in_time(struct row_writer *writer, const struct stretch *next)
{
    if (!next->is_unplaced && !writer->is_first)
        return end_row(writer, false);
    writer->row.hold -= writer->course->period;
    return next->is_unplaced ? end_row(writer, false) && append_untimed(writer)
                             : append_untimed(writer) && end_row(writer, false);
}

/* Neighbours with the same name would be read back as one segment, with no reset between. */
static bool begin_segment(struct row_writer *writer)
{
    g_autofree char *numbered = g_strdup_printf("timed-%u", writer->sequence->segments->len + 1);
    return sequence_begin_segment(writer->sequence, writer->numbers_segments ? numbered : "timed",
                                  writer->error);
}

static bool write_action(struct row_writer *writer, const struct planned_action *planned,
                         const struct stretch *stretches)
{
    for (size_t i = 0; i < planned->stretch_count; i++) {
        bool writes = i == 0 && planned->action.kind != COURSE_WAIT;
        bool starts = writes && planned->action.kind == COURSE_START;
        bool changes = !writes && !expectation_equal(&stretches[i].expected, &writer->row.expected);
        if ((writes && !end_row(writer, true)) || (starts && !begin_segment(writer)) ||
            (changes && !end_row_in_time(writer, &stretches[i])))
            return false;
        if (!writer->is_open) {
            struct bits inputs =
                writes ? (struct bits){{planned->action.combination}} : writer->row.inputs;
            writer->row = (struct step){.inputs = inputs, .expected = stretches[i].expected};
            writer->is_open = true;
            writer->is_alone = writes;
            writer->is_first = starts;
        }
        writer->row.hold += stretches[i].end - stretches[i].begin;
    }
    return !planned->purpose || writer->row.note != NO_TEXT ||
           sequence_intern(writer->sequence, planned->purpose, &writer->row.note, writer->error);
}

bool itinerary_write(struct itinerary *itinerary, struct sequence *sequence, struct error *error)
{
    bool written = close_segment(itinerary, error);
    struct row_writer writer = {sequence, itinerary->course, itinerary->closed_segments > 1,
                                .error = error};
    for (size_t i = 0; written && i < itinerary->actions.count; i++)
        written = write_action(&writer, action_at(itinerary, i),
                               stretches_of(itinerary, action_at(itinerary, i)));
    return written && end_row(&writer, true);
}
