/* A test sequence in memory. Steps and segments are indexed from 0; people count steps from 1. */
#ifndef PLCBENCH_SEQUENCE_SEQUENCE_H
#define PLCBENCH_SEQUENCE_SEQUENCE_H

#include "base/duration.h"
#include "base/signals.h"
#include "sequence/cell_store.h"

enum {
    MAX_STEPS = 50000000,
    MAX_SEGMENTS = 1000000,
    MAX_COMMENTS = 200, /* more are not kept */
};

/* A comment that starts with this gives the period that the sequence's timers were planned for. */
#define PLANNED_PERIOD "assumes: a period of "
/* Likewise, the PLC's longest scan. */
#define PLANNED_SCAN "assumes: a scan of at most "
/* Likewise, the longest that the PLC may have run before a segment's first step. */
#define PLANNED_AGE "assumes: an age at the first step of at most "
/* One that starts with this says that the sequence was made to fit a budget. */
#define BUDGET_METHOD "method: budget "
/* One that starts with this repeats what the generator warned of. */
#define GENERATOR_WARNING "warning: "

/* No label or note. Others count from 1. */
enum {
    NO_TEXT = 0
};

/* Its numbers are kept apart; see step_numbers.h. */
struct step {
    struct bits inputs;
    struct expectation expected; /* with no bands */
    nanos hold;                  /* 0: one period */
    nanos within;                /* how long its outputs are waited for, or 0 */
    uint32_t line;
    uint32_t state; /* see sequence_text() */
    uint32_t note;
};

/* What its author calls a step, besides its note. Each is a text; see sequence_text(). */
struct caption {
    uint32_t label; /* the step's own number, unless that is the same as ours */
    uint32_t test_case;
    uint32_t requirements;
};

struct segment {
    char *name;
    size_t first;
    size_t end;                  /* one past its last step */
    size_t second_case;          /* the first step of its second test case; 0 if it has none */
    bool has_holds;              /* or waits: time matters in it */
    bool changes_several_inputs; /* in some one step */
    bool is_left_out;            /* of the run that this copy of the sequence is for */
};

typedef struct sequence {
    char *path;
    struct signals signals;
    GArray *segments;
    GPtrArray *comments;   /* those above the first step, without their '#' */
    char *case_title;      /* of a column that names test cases, or NULL */
    const char *line_word; /* what a step's `line` counts: "line", "row" or "column" */
    /* uint32_t: the texts of the requirements on rows that are no steps. */
    GArray *section_requirements;
    GArray *remark_requirements;
    size_t step_count;

    /* Private. Stored by column, so that what a file does not use takes no memory. */
    struct table values;
    struct table lines;
    struct table holds;
    struct table limits;
    struct cell_store numbers; /* for each step: those of its inputs, then of its outputs */
    struct table states;
    struct table notes;
    struct table captions;
    GPtrArray *texts;
    GHashTable *text_numbers;
    size_t text_bytes;
} Sequence;

/* Declare all its signals, then begin a segment, then append steps. */
struct sequence *sequence_new(const char *path);
/* A sequence that comes from no file, and has these signals. */
struct sequence *sequence_new_for(const struct signals *signals);
void sequence_free(struct sequence *sequence);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sequence, sequence_free)

bool sequence_begin_segment(struct sequence *sequence, const char *name, struct error *error);
/* The next step begins a test case, which unlike a segment has no reset before it. */
void sequence_begin_case(struct sequence *sequence);
/* The cells of the next step's numbers come first, in their order, with 0 for an unchecked one. */
bool sequence_append_number(struct sequence *sequence, struct number_cell cell,
                            struct error *error);
bool sequence_append(struct sequence *sequence, const struct step *step, struct error *error);
/* These two add to the step that was appended last. */
bool sequence_set_caption(struct sequence *sequence, struct caption caption, struct error *error);
bool sequence_set_hold(struct sequence *sequence, nanos hold, struct error *error);
void sequence_add_comment(struct sequence *sequence, const char *text);
/* Gives the number that stands for a label or note in a step. */
bool sequence_intern(struct sequence *sequence, const char *text, uint32_t *number,
                     struct error *error);

/* None of these allocates. */
struct step sequence_step(const struct sequence *sequence, size_t index);
struct bits sequence_step_inputs(const struct sequence *sequence, size_t index);
struct caption sequence_caption(const struct sequence *sequence, size_t index);
const struct segment *sequence_segment(const struct sequence *sequence, size_t index);
/* The index of the segment that holds a step. */
size_t sequence_segment_of(const struct sequence *sequence, size_t step);
/* "" for NO_TEXT. */
const char *sequence_text(const struct sequence *sequence, uint32_t number);
/* How many of the steps before this one, and how many segments, are not left out. */
size_t sequence_chosen_steps(const struct sequence *sequence, size_t end);
size_t sequence_chosen_segments(const struct sequence *sequence);
struct place sequence_place(const struct sequence *sequence, size_t step);
size_t sequence_input_count(const struct sequence *sequence);
size_t sequence_output_count(const struct sequence *sequence);
/* The duration that follows `prefix` in the header. False if there is none. */
bool sequence_planned(const struct sequence *sequence, const char *prefix, nanos *duration);
bool sequence_step_waits(const struct sequence *sequence, size_t step);
/* Whether its state, and its Boolean signals, say all there is to say of a step. */
bool sequence_step_has_state(const struct sequence *sequence, size_t step);
/*
 * Whether a segment has holds or numbers, and states that can be trusted all the same: plcbench
 * gave them, and only to steps at whose end no timer runs.
 */
bool sequence_segment_has_rests(const struct sequence *sequence, size_t segment);
/* Whether plcbench generated it, or made it to fit a budget, as its header says. */
bool sequence_is_generated(const struct sequence *sequence);
bool sequence_has_budget(const struct sequence *sequence);
/* Whether a step follows another test case, with no reset in between. */
bool sequence_follows_other_case(const struct sequence *sequence, size_t step);
/* The outputs that at least one step checks. */
struct bits sequence_checked_outputs(const struct sequence *sequence);

#endif
