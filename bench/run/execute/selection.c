#include "run/execute/selection.h"

#include "base/texts.h"
#include "base/words.h"
#include "sequence/timeline.h"

enum {
    NAMES_SUGGESTED = 8
};

void selection_clear(struct selection *selection)
{
    g_strfreev(selection->patterns);
    json_decref(selection->chosen);
    *selection = (struct selection){0};
}

void selection_put(json_t *options, const struct selection *selection)
{
    if (selection->patterns)
        json_put(options, "segments", json_words((const char *const *)selection->patterns));
    if (selection->shard.of > 0)
        json_put(options, "shard",
                 json_pack("{s:i, s:i}", "number", (int)selection->shard.number, "of",
                           (int)selection->shard.of));
}

void selection_read(struct selection *selection, const json_t *options)
{
    const json_t *shard = json_object_get(options, "shard");
    json_int_t of = CLAMP(json_get_integer(shard, "of"), 0, MAX_SHARDS);
    selection->shard = (struct shard){
        (unsigned)CLAMP(json_get_integer(shard, "number"), MIN(of, 1), of), (unsigned)of};
    if (json_array_size(json_object_get(options, "segments")) > 0)
        selection->patterns = json_copy_words(options, "segments");
}

nanos selection_nominal_duration(const struct sequence *sequence, size_t first, size_t end)
{
    struct timing timing = DEFAULT_TIMING;
    struct reset reset = DEFAULT_RESET;
    nanos total = 0;
    reset.kind = RESET_SIGNAL;
    (void)sequence_planned(sequence, PLANNED_PERIOD, &timing.period);
    for (size_t i = first; i < end; i++)
        total = MIN(total + timeline_step_duration(sequence, i, &timing, &reset), LONGEST_DURATION);
    return total;
}

static json_t *describe(json_t *chosen, size_t among)
{
    return json_pack("{s:o, s:I}", "chosen", chosen, "among", (json_int_t)among);
}

static bool is_sound(const json_t *stored, size_t count, struct error *error)
{
    const json_t *indices = json_object_get(stored, "chosen");
    json_int_t last = -1;
    for (size_t i = 0; i < json_array_size(indices) && last < (json_int_t)count; i++) {
        json_int_t next = json_integer_value(json_array_get(indices, i));
        last = next > last ? next : (json_int_t)count;
    }
    return (last >= 0 && last < (json_int_t)count) ||
           error_set(error, ERROR_INPUT,
                     "its manifest is damaged under 'selection'; restore it, or start a new run");
}

/* `candidates` holds the index of each piece that has a duration, or is NULL if all have. */
static json_t *take_share(struct shard shard, const GArray *candidates, const GArray *durations,
                          const char *what, struct error *error)
{
    g_autoptr(GArray) own =
        shard_choose(shard.of > 0 ? shard : (struct shard){1, 1}, durations, what, error);
    if (!own)
        return NULL;
    json_t *chosen = json_array();
    for (size_t i = 0; i < own->len; i++) {
        size_t piece = g_array_index(own, size_t, i);
        json_array_append_new(
            chosen, json_integer((json_int_t)(candidates ? g_array_index(candidates, size_t, piece)
                                                         : piece)));
    }
    return describe(chosen, durations->len);
}

json_t *selection_choose_runs(const struct selection *selection, const GArray *durations,
                              struct error *error)
{
    if (selection->chosen)
        return is_sound(selection->chosen, durations->len, error) ? json_incref(selection->chosen)
                                                                  : NULL;
    if (selection->patterns) {
        error_format(error, ERROR_INPUT,
                     "--segment goes with one sequence; in a campaign, write {file: SEQUENCE, "
                     "segments: [PATTERN]}");
        return NULL;
    }
    return selection->shard.of > 0 ? take_share(selection->shard, NULL, durations, "run", error)
                                   : json_null();
}

static bool matches(const char *pattern, const char *name)
{
    g_autofree char *folded_pattern = words_fold(pattern);
    g_autofree char *folded_name = words_fold(name);
    return g_pattern_match_simple(folded_pattern, folded_name);
}

static bool check_pattern(const char *pattern, const struct sequence *sequence, struct error *error)
{
    g_autoptr(GPtrArray) names = texts_new();
    if (!g_utf8_validate(pattern, -1, NULL))
        return error_set(error, ERROR_INPUT, "--segment: write the pattern in UTF-8");
    for (size_t i = 0; i < sequence->segments->len; i++) {
        if (matches(pattern, sequence_segment(sequence, i)->name))
            return true;
        if (i <= NAMES_SUGGESTED)
            texts_add(names, "%s",
                      i < NAMES_SUGGESTED ? sequence_segment(sequence, i)->name : "...");
    }
    g_autofree char *known = texts_join(names, ", ");
    g_autofree char *of_cases =
        sequence->case_title
            ? g_strdup_printf(". Its cases have no reset between them, so they cannot be played "
                              "alone; add --reset-each-case to make segments of '%s'",
                              sequence->case_title)
            : g_strdup("");
    return error_at(error, (struct place){.file = sequence->path},
                    "no segment is called '%s'; it has %s%s", pattern, known, of_cases);
}

static bool is_asked_for(char *const *patterns, const char *name)
{
    bool is_matched = patterns == NULL;
    for (size_t i = 0; !is_matched && patterns[i]; i++)
        is_matched = matches(patterns[i], name);
    return is_matched;
}

static bool checks_an_output(const struct sequence *sequence, const GArray *segments)
{
    for (size_t i = 0; i < segments->len; i++) {
        const struct segment *segment =
            sequence_segment(sequence, g_array_index(segments, size_t, i));
        for (size_t step = segment->first; step < segment->end; step++) {
            if (bits_any(sequence_step(sequence, step).expected.checked))
                return true;
        }
    }
    return false;
}

static json_t *choose_afresh(const struct selection *selection, const struct sequence *sequence,
                             struct error *error)
{
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(size_t));
    g_autoptr(GArray) durations = g_array_new(FALSE, FALSE, sizeof(nanos));
    for (size_t i = 0; selection->patterns && selection->patterns[i]; i++) {
        if (!check_pattern(selection->patterns[i], sequence, error))
            return NULL;
    }
    for (size_t i = 0; i < sequence->segments->len; i++) {
        const struct segment *segment = sequence_segment(sequence, i);
        if (!is_asked_for(selection->patterns, segment->name))
            continue;
        nanos duration = selection_nominal_duration(sequence, segment->first, segment->end);
        g_array_append_val(candidates, i);
        g_array_append_val(durations, duration);
    }
    if (!checks_an_output(sequence, candidates) && bits_any(sequence_checked_outputs(sequence))) {
        error_format_at(
            error, (struct place){.file = sequence->path},
            "the chosen segments check no output, so any PLC would pass; choose others");
        return NULL;
    }
    return take_share(selection->shard, candidates, durations, "segment", error);
}

json_t *selection_choose_segments(const struct selection *selection, struct sequence *sequence,
                                  struct error *error)
{
    if (!selection->chosen && !selection->patterns && selection->shard.of == 0)
        return json_null();
    json_auto_t *choice = selection->chosen ? json_incref(selection->chosen)
                                            : choose_afresh(selection, sequence, error);
    if (!choice || !is_sound(choice, sequence->segments->len, error))
        return NULL;
    const json_t *chosen = json_object_get(choice, "chosen");
    for (size_t i = 0, next = 0; i < sequence->segments->len; i++) {
        const json_t *index = json_array_get(chosen, next);
        bool is_chosen = index && json_integer_value(index) == (json_int_t)i;
        g_array_index(sequence->segments, struct segment, i).is_left_out = !is_chosen;
        next += is_chosen;
    }
    return json_incref(choice);
}
