#include "diagnose/replan.h"

#include "plan/forecast/plan_rows.h"
#include "plan/search/attempts.h"
#include "sequence/step_numbers.h"

enum {
    MOST_TRIALS = 100, /* for one finding */
    SUSPECTS_TRIED = 3,
};

/* An input gets a value, or else time passes. Any of these can be left out of a story. */
struct deed {
    size_t input;
    double value;
    nanos wait;
};

struct story {
    uint32_t start; /* the inputs at power-up */
    GArray *deeds;
};

struct replanner {
    struct reproducer *reproducer;
    struct search *search;
    struct bits wrong_outputs; /* one of which must be wrong again */
    struct story best;
    struct sequence *shortest; /* of that story */
    unsigned trials;
};

static GArray *no_deeds(void)
{
    return g_array_new(FALSE, FALSE, sizeof(struct deed));
}

static uint32_t inputs_after(struct trace *trace, uint32_t inputs, struct deed deed)
{
    return deed.wait > 0 ? inputs : trace_with_input(trace, inputs, deed.input, deed.value);
}

static void add_changes(const struct search *search, GArray *deeds, uint32_t from, uint32_t to)
{
    for (size_t input = 0; input < program_input_count(search->program); input++) {
        struct deed deed = {input, .value = trace_input_value(search->trace, to, input)};
        if (deed.value != trace_input_value(search->trace, from, input))
            g_array_append_val(deeds, deed);
    }
}

static void add_wait(GArray *deeds, nanos wait)
{
    if (wait > 0)
        g_array_append_vals(deeds, &(struct deed){.wait = wait}, 1);
}

static struct story story_of_path(const struct search *search, const GArray *path)
{
    struct story story = {g_array_index(path, struct action, 0).inputs, no_deeds()};
    uint32_t held = story.start;
    for (size_t i = 1; i < path->len; i++) {
        struct action action = g_array_index(path, struct action, i);
        uint32_t inputs = action.kind == STRETCH_STAY ? held : action.inputs;
        add_changes(search, story.deeds, held, inputs);
        add_wait(story.deeds, action.duration);
        held = inputs;
    }
    return story;
}

static struct story story_of_steps(const struct search *search, const struct sequence *sequence,
                                   const GArray *steps)
{
    struct story story = {.deeds = no_deeds()};
    uint32_t held = 0;
    nanos wait = 0;
    for (size_t i = 0; i < steps->len; i++) {
        uint32_t index = g_array_index(steps, uint32_t, i);
        struct values values = {0};
        step_final_inputs(sequence, index, &values);
        uint32_t inputs = trace_number_inputs(search->trace, &values);
        if (i == 0)
            story.start = held = inputs;
        if (inputs != held || i == 0) {
            add_wait(story.deeds, wait);
            wait = -search->planning.step;
        }
        add_changes(search, story.deeds, held, inputs);
        wait += MAX(sequence_step(sequence, index).hold, search->planning.step);
        held = inputs;
    }
    add_wait(story.deeds, wait);
    return story;
}

/* False if the specification does not allow it, or leaves its outcome to chance. */
static bool plan_story(struct search *search, struct story story)
{
    struct plan *plan = search->plan;
    plan_rewind(plan, &(struct plan_mark){0});
    bool is_planned = plan_add(plan, action_start(story.start), NULL);
    for (size_t i = 0; is_planned && i < story.deeds->len; i++) {
        struct deed deed = g_array_index(story.deeds, struct deed, i);
        uint32_t inputs = inputs_after(search->trace, plan->situation.inputs, deed);
        if (deed.wait > 0)
            is_planned = plan_add(plan,
                                  forecast_wait_until(plan->planning, &plan->situation,
                                                      plan->situation.now + deed.wait),
                                  NULL);
        else if (inputs != plan->situation.inputs)
            is_planned = plan_add(plan, action_write(inputs), NULL);
    }
    is_planned = is_planned && plan_commit(plan, FOREVER);
    plan_close(plan);
    return is_planned;
}

/* Takes the story, and keeps it as the best if the PLC fails it in the same way. */
static bool try_story(struct replanner *replanner, struct story story)
{
    struct search *search = replanner->search;
    struct reproducer *reproducer = replanner->reproducer;
    g_autoptr(GArray) deeds = story.deeds;
    g_autoptr(Sequence) sequence = sequence_new_for(search->settings.signals);
    struct first_failure failure;
    if (reproducer->has_failed || replanner->trials >= MOST_TRIALS || !plan_story(search, story))
        return false;
    replanner->trials++;
    reproducer->has_failed = !plan_write_rows(search->plan, sequence, reproducer->error);
    if (!reproducer_sees_failure(reproducer, sequence, &failure) ||
        !bits_any(bits_and(failure.judgement.differing, replanner->wrong_outputs)))
        return false;
    g_clear_pointer(&replanner->best.deeds, g_array_unref);
    sequence_free(replanner->shortest);
    replanner->best = (struct story){story.start, g_steal_pointer(&deeds)};
    replanner->shortest = g_steal_pointer(&sequence);
    return true;
}

static bool try_suspect(struct replanner *replanner, const struct fault *fault)
{
    struct search *search = replanner->search;
    g_autoptr(GArray) path = g_array_new(FALSE, FALSE, sizeof(struct action));
    struct goal goal = {fault, .family = &(struct family){1, {fault}}};
    plan_rewind(search->plan, &(struct plan_mark){0});
    for (enum diligence diligence = DILIGENCE_QUICK; diligence <= DILIGENCE_FULL; diligence++) {
        if (attempts_find_path(search, &goal, diligence, FOREVER, path))
            return try_story(replanner, story_of_path(search, path));
    }
    return false;
}

/* With `folds`, the first deeds are not lost, but done before power-up. */
static bool try_without(struct replanner *replanner, guint first, guint count, bool folds)
{
    struct story story = {replanner->best.start, g_array_copy(replanner->best.deeds)};
    for (size_t i = 0; folds && i < count; i++)
        story.start = inputs_after(replanner->search->trace, story.start,
                                   g_array_index(story.deeds, struct deed, i));
    g_array_remove_range(story.deeds, first, count);
    return try_story(replanner, story);
}

/* Delta debugging: long pieces first, since each success makes the rest cheaper. */
static void cut_down(struct replanner *replanner)
{
    bool may_fold = !replanner->search->settings.starts_at_rest;
    for (guint size = replanner->best.deeds->len; size > 0; size /= 2) {
        while (may_fold && replanner->best.deeds->len >= size &&
               try_without(replanner, 0, size, true))
            continue;
        for (guint end = replanner->best.deeds->len; end >= size; end -= size)
            try_without(replanner, end - size, size, false);
    }
}

static struct bits outputs_with_the_cause_of(const struct record *record, size_t leader)
{
    struct bits outputs = {0};
    for (size_t i = 0; i < record->ledger->findings->len; i++) {
        if (diagnosis_of(record->diagnosis, i)->leader == leader)
            outputs = bits_or(outputs, ledger_finding(record->ledger, i)->symptom.differing);
    }
    return outputs;
}

struct sequence *replan_reduce(struct reproducer *reproducer, struct search *search,
                               const struct record *record, size_t finding, const GArray *history)
{
    const GArray *suspects = diagnosis_of(record->diagnosis, finding)->suspects;
    struct replanner replanner = {reproducer, search,
                                  .wrong_outputs = outputs_with_the_cause_of(record, finding)};
    for (size_t i = 0; !replanner.shortest && i < MIN(suspects->len, SUSPECTS_TRIED); i++)
        try_suspect(&replanner, &g_array_index(suspects, struct suspect, i).fault);
    if (!replanner.shortest &&
        !try_story(&replanner, story_of_steps(search, record->sequence, history)))
        return NULL;
    cut_down(&replanner);
    g_array_unref(replanner.best.deeds);
    return replanner.shortest;
}
