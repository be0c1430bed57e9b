#include "run/execute/progress.h"

#include "base/terminal.h"
#include "base/texts.h"
#include "run/record/warnings.h"
#include "run/record/wording.h"
#include "run/step/keyboard.h"

#include <pthread.h>
#include <string.h>

#define FIRST_LINE_AFTER (5 * SECOND)
#define LINE_INTERVAL (30 * SECOND)

enum {
    BAR_WIDTH = 24,
    FINDINGS_ANNOUNCED = 10,
};

struct snapshot {
    size_t next_step;
    size_t findings;
    nanos period;
    bool is_paused;
    uint16_t states[MAX_AUTOMATA]; /* of a plant */
};

struct progress {
    const struct record *record;
    bool simulated;
    const struct controls *controls;
    struct progress_outlet outlet;

    pthread_mutex_t mutex; /* guards the next two */
    struct snapshot latest;
    GPtrArray *messages;

    struct snapshot shown;
    nanos time_left; /* from the start of the step `shown.next_step` */
    nanos step_shown_at;
    nanos next_line;
};

void progress_publish(struct progress_outlet outlet, json_t *progress)
{
    g_autofree char *line = json_line(progress);
    json_decref(progress);
    if (!outlet.path)
        return;
    /* Not synced: after a power cut it is of no interest. */
    g_autofree char *draft = g_strconcat(outlet.path, ".new", NULL);
    if (g_file_set_contents_full(draft, line, -1, G_FILE_SET_CONTENTS_NONE, 0666, NULL))
        (void)rename(draft, outlet.path);
}

struct progress *progress_new(const struct record *record, size_t first_step,
                              struct progress_outlet outlet, const struct controls *controls)
{
    struct progress *progress = g_new0(struct progress, 1);
    progress->controls = controls;
    progress->outlet = outlet;
    progress->record = record;
    progress->simulated = json_get_boolean(record->manifest, "simulated");
    progress->mutex = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    progress->latest =
        (struct snapshot){.next_step = first_step, .period = record->bench->timing.period};
    progress->shown.period = -1;
    progress->messages = g_ptr_array_new_with_free_func(g_free);
    progress->next_line = clock_system_now() + FIRST_LINE_AFTER;
    return progress;
}

void progress_free(struct progress *progress)
{
    if (!progress)
        return;
    g_ptr_array_unref(progress->messages);
    g_free(progress);
}

static char *describe_pace(const struct pace *pace, const struct timing *timing)
{
    g_autofree char *warning = warning_of_pace(pace, timing);
    return warning ? g_strconcat("warning: ", warning, NULL) : NULL;
}

static char *describe_pause(const struct progress *progress, const struct event *event)
{
    const struct sequence *sequence = progress->record->sequence;
    g_autofree char *next = wording_coming_step(sequence, event->step);
    bool is_again = progress->record->ledger->segments[event->segment].attempts > 0 &&
                    event->step == sequence_segment(sequence, event->segment)->first;
    if (progress->controls->is_stepping && is_again)
        return g_strdup("next, this segment is played again, without stopping if the pauses may "
                        "be to blame. Any key starts it.");
    if (progress->controls->is_stepping)
        return g_strdup_printf(
            "next is %s. Any key plays it; c plays on; s stops after this segment.", next);
    return g_strdup_printf("paused before step %u, with the inputs held; %s goes on",
                           event->step + 1, progress->outlet.path ? "'plcbench continue'" : "p");
}

/* What to tell the technician at once, if anything. */
static char *announce(const struct progress *progress, const struct event *event, size_t findings)
{
    const struct record *record = progress->record;
    if (event->kind == EVENT_WARMED_UP)
        return describe_pace(&event->pace, &record->bench->timing);
    if (event->kind == EVENT_MANUAL_RESET)
        return g_strdup_printf(
            "The inputs for segment '%s' are set. Restart the PLC, then press Enter.",
            sequence_segment(record->sequence, event->segment)->name);
    if (event->kind == EVENT_INITIALISED && event->doubt != REMARK_NONE &&
        record->bench->reset.kind != RESET_NONE)
        return g_strdup_printf("warning: segment '%s': %s",
                               sequence_segment(record->sequence, event->segment)->name,
                               remark_explanation(event->doubt));
    if (event->kind == EVENT_PAUSED)
        return describe_pause(progress, event);
    if (event->kind == EVENT_STEP && event->purpose == STEP_IN_TURN &&
        progress->controls->is_stepping)
        return wording_played_step(record->sequence, event);
    if (event->kind == EVENT_SLOW_REPLAY && !progress->simulated)
        return g_strdup("playing up to that step again, slowly, in case the PLC is only too slow");
    if (event->kind == EVENT_TOO_SLOW && !progress->simulated)
        return g_strdup("the PLC is too slow for this timing, so the run goes on slowly");
    bool is_new = event->kind == EVENT_STEP && findings > progress->latest.findings;
    if (is_new && findings <= FINDINGS_ANNOUNCED && !progress->simulated)
        return g_strdup_printf("step %u: %s", event->step + 1,
                               OUTCOME_NAMES[event->record.judgement.outcome]);
    return NULL;
}

static void observe(void *context, const struct event *event)
{
    struct progress *progress = context;
    const struct ledger *ledger = progress->record->ledger;
    size_t findings = ledger->failure_count + ledger->doubt_count;
    char *message = announce(progress, event, findings);

    pthread_mutex_lock(&progress->mutex);
    if (message)
        g_ptr_array_add(progress->messages, message);
    progress->latest.findings = findings;
    progress->latest.is_paused = event->kind == EVENT_PAUSED;
    if (event->kind == EVENT_WARMED_UP)
        progress->latest.period = MAX(event->pace.period, event->pace.step);
    else if (event->kind == EVENT_HAPPENING && event->happening.kind == HAPPENING_STATE)
        progress->latest.states[event->happening.index] = (uint16_t)event->happening.value;
    else if (event->kind == EVENT_ATTEMPT)
        progress->latest.next_step = sequence_segment(ledger->sequence, event->segment)->first;
    else if (event->kind == EVENT_STEP && event->purpose == STEP_IN_TURN)
        progress->latest.next_step = event->step + 1;
    pthread_mutex_unlock(&progress->mutex);
}

struct event_observer progress_observer(struct progress *progress)
{
    return (struct event_observer){.observe = observe, .context = progress};
}

static struct snapshot catch_up(struct progress *progress)
{
    pthread_mutex_lock(&progress->mutex);
    struct snapshot latest = progress->latest;
    g_autoptr(GPtrArray) messages = progress->messages;
    progress->messages = g_ptr_array_new_with_free_func(g_free);
    pthread_mutex_unlock(&progress->mutex);

    for (size_t i = 0; i < messages->len; i++)
        say_styled(stderr, STYLE_WARNING, "%s", (const char *)g_ptr_array_index(messages, i));
    return latest;
}

static nanos estimate_time_left(struct progress *progress, struct snapshot latest)
{
    const struct sequence *sequence = progress->record->sequence;
    const struct reset *reset = &progress->record->bench->reset;
    struct timing timing = progress->record->bench->timing;
    timing.period = latest.period;
    nanos now = clock_system_now();
    if (latest.period != progress->shown.period || latest.next_step < progress->shown.next_step) {
        progress->time_left = timeline_duration(sequence, latest.next_step, &timing, reset);
        progress->step_shown_at = now;
    } else {
        for (size_t i = progress->shown.next_step; i < latest.next_step; i++) {
            progress->time_left -= timeline_step_duration(sequence, i, &timing, reset);
            progress->step_shown_at = now;
        }
    }
    progress->shown = latest;
    if (latest.next_step == sequence->step_count)
        return 0;
    /* The clock runs down during a long hold too. */
    nanos current = timeline_step_duration(sequence, latest.next_step, &timing, reset);
    return progress->time_left - MIN(now - progress->step_shown_at, current);
}

/* Each keeps the width of its longest state, so that the panel stands still. */
static GPtrArray *describe_states(const struct progress *progress, const struct snapshot *latest,
                                  bool is_padded)
{
    const struct plant_tally *tally = progress->record->ledger->plant;
    GPtrArray *cells = texts_new();
    for (size_t i = 0; tally && i < tally->plant->automata->len; i++) {
        const struct automaton *automaton = plant_automaton(tally->plant, i);
        size_t width = 0;
        for (size_t state = 0; is_padded && state < names_count(automaton->states); state++)
            width = MAX(width, strlen(names_at(automaton->states, state)));
        texts_add(cells, "%s: %-*s", automaton->name, (int)width,
                  names_at(automaton->states, latest->states[i]));
    }
    return cells;
}

static void draw_bar(size_t done, size_t total, const char *text, const GPtrArray *states)
{
    char bar[BAR_WIDTH + 1] = "";
    for (size_t i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < (uint64_t)done * BAR_WIDTH / total ? '#' : '.';
    g_autofree char *line = g_strdup_printf("[%s] %s", bar, text);
    terminal_panel(states, line);
}

void progress_tell(struct progress *progress)
{
    catch_up(progress);
}

void progress_show(struct progress *progress)
{
    struct snapshot latest = catch_up(progress);
    size_t total = progress->record->ledger->steps_chosen;
    size_t done = sequence_chosen_steps(progress->record->sequence, latest.next_step);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%zu%%, %zu of %zu steps", (size_t)((uint64_t)done * 100 / total), done,
                    total);
    if (!progress->simulated) {
        nanos left = MAX(duration_round_up(estimate_time_left(progress, latest), SECOND), SECOND);
        g_string_append_printf(text, ", %s left", duration_rounded(left).text);
        progress_publish(progress->outlet,
                         json_pack("{s:b, s:o, s:I, s:I, s:I, s:I}", "paused", latest.is_paused,
                                   "sequence", json_text(progress->record->sequence->path), "step",
                                   (json_int_t)done, "steps", (json_int_t)total, "findings",
                                   (json_int_t)latest.findings, "time_left_s",
                                   (json_int_t)((left + progress->outlet.time_after) / SECOND)));
    }
    if (latest.findings > 0)
        g_string_append_printf(text, ", findings: %zu", latest.findings);
    if (latest.is_paused)
        g_string_append(text, ", paused");
    else if (terminal_is_live(stderr) && !progress->outlet.path && keyboard_is_ours())
        g_string_append(text, " (p pauses, s stops)");

    g_autoptr(GPtrArray) states = describe_states(progress, &latest, terminal_is_live(stderr));
    if (terminal_is_live(stderr)) {
        draw_bar(done, total, text->str, states);
    } else if (clock_system_now() >= progress->next_line) {
        g_autofree char *machine = texts_join(states, ", ");
        say_note("%s%s%s", text->str, states->len > 0 ? "; " : "", machine);
        progress->next_line = clock_system_now() + LINE_INTERVAL;
    }
}

void progress_finish(struct progress *progress)
{
    catch_up(progress);
    terminal_status("");
}
