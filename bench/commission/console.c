#include "commission/console.h"

#include "base/terminal.h"
#include "base/texts.h"
#include "base/words.h"
#include "commission/panel.h"
#include "commission/settings.h"
#include "run/step/keyboard.h"
#include "run/step/reset.h"

#include <string.h>

#define LOOK_EVERY (25 * MILLISECOND)
#define HELP                                                                                       \
    "Type an input's name or number to toggle it, NAME=VALUE to set it, or reset, safe or quit; "  \
    "then Enter."

enum {
    LONGEST_LINE = 1000,
    BACKSPACE = 127,
    END_OF_TEXT = 4, /* Ctrl-D */
};

struct console {
    struct rig *rig;
    const struct bench *bench;
    struct values inputs;
    struct values shown; /* the outputs, as they were last printed */
    struct bits unshown;
    nanos changed_at;
    GString *line;
    bool is_over;
    struct error *error;
};

static bool apply(struct console *console)
{
    struct write_report written;
    bool is_written = rig_write(console->rig, &console->inputs, &written, console->error);
    console->changed_at = rig_now(console->rig);
    return is_written;
}

static bool ask_for_restart(void *context G_GNUC_UNUSED, struct error *error G_GNUC_UNUSED)
{
    say_note("Restart the PLC, then press Enter.");
    return true;
}

static bool restart(struct console *console)
{
    const struct pace pace = {.step = console->bench->timing.period};
    struct start start = {0};
    if (console->bench->reset.kind == RESET_NONE) {
        say_error("%s has no 'reset'; add one", console->bench->path);
        return true;
    }
    say("reset");
    console->unshown = bits_first(MAX_SIGNALS);
    return reset_plc(console->rig, &pace, &console->inputs,
                     (struct prompt){.show = ask_for_restart}, &start, console->error) &&
           apply(console);
}

static bool toggle(const struct bench *bench, const char *word, struct values *inputs,
                   struct error *error)
{
    const struct signals *signals = &bench->signals;
    uint64_t number = 0;
    int input = names_find(signals->inputs, word);
    if (input < 0 && words_parse_number(word, names_count(signals->inputs), &number))
        input = (int)number - 1;
    if (input < 0)
        return error_set(error, ERROR_INPUT, "'%s' is no input%s", word,
                         words_hint("; ", names_list(signals->inputs), word).text);
    if (quantities_find(&signals->numeric_inputs, (size_t)input))
        return error_set(error, ERROR_INPUT, "give it a value, as in %s=1",
                         names_at(signals->inputs, (size_t)input));
    bits_set(&inputs->bits, (size_t)input, !bits_get(inputs->bits, (size_t)input));
    return true;
}

static void print_changes(const struct console *console, const struct values *wanted)
{
    const struct signals *signals = &console->bench->signals;
    g_autoptr(GPtrArray) changes = texts_new();
    for (struct bits left =
             values_differing(wanted, &console->inputs, signals->numeric_inputs.signals);
         bits_any(left);) {
        size_t input = bits_take_lowest(&left);
        texts_add(changes, "%s=%s", names_at(signals->inputs, input),
                  quantities_text(&signals->numeric_inputs, wanted, input).text);
    }
    g_autofree char *line = texts_join(changes, " ");
    if (changes->len > 0)
        say("%s", line);
}

/* All the words of a line change together, or with a slip in any of them, none does. */
static bool change_inputs(struct console *console, const char *line)
{
    bool is_one_name = names_find(console->bench->signals.inputs, line) >= 0;
    g_auto(GStrv) words = g_strsplit(line, " ", is_one_name ? 1 : -1);
    struct values wanted = console->inputs;
    struct error problem;
    for (char **word = words; *word; word++) {
        if (**word != '\0' && !(strchr(*word, '=') ? settings_take : toggle)(console->bench, *word,
                                                                             &wanted, &problem)) {
            say_error("%s", problem.message);
            return true;
        }
    }
    print_changes(console, &wanted);
    console->inputs = wanted;
    return apply(console);
}

/* An input that is called like one of these words is still reached by its number, or with '='. */
static bool obey(struct console *console, const char *line)
{
    if (words_equal(line, "reset"))
        return restart(console);
    if (words_equal(line, "quit") || words_equal(line, "q")) {
        console->is_over = true;
        return true;
    }
    if (!words_equal(line, "safe"))
        return line[0] == '\0' || change_inputs(console, line);
    struct values safe = bench_safe_inputs(console->bench);
    print_changes(console, &safe);
    console->inputs = safe;
    return apply(console);
}

static bool take_keys(struct console *console)
{
    GString *line = console->line;
    int key = keyboard_poll_key();
    for (; key >= 0 && key != '\n' && key != END_OF_TEXT; key = keyboard_poll_key()) {
        const char *last = g_utf8_find_prev_char(line->str, line->str + line->len);
        if (key == BACKSPACE || key == '\b')
            g_string_truncate(line, last ? (size_t)(last - line->str) : 0);
        else if (key >= ' ' && line->len < LONGEST_LINE)
            g_string_append_c(line, (char)key);
    }
    if (key == KEY_NONE || (key != '\n' && line->len == 0)) {
        console->is_over = key != KEY_NONE;
        return true;
    }
    g_autofree char *typed = g_utf8_make_valid(line->str, -1);
    g_string_truncate(line, 0);
    return obey(console, words_trim(typed));
}

static void add_cell(GPtrArray *cells, const char *mark, const char *name,
                     const struct quantities *numeric, const struct values *values, size_t signal)
{
    const char *lamp = bits_get(values->bits, signal) ? "[ON ]" : "[   ]";
    texts_add(cells, "%s %s %s", mark, name,
              quantities_find(numeric, signal) ? quantities_text(numeric, values, signal).text
                                               : lamp);
}

static void draw(struct console *console, const struct values *outputs)
{
    const struct signals *signals = &console->bench->signals;
    g_autoptr(GPtrArray) cells = texts_new();
    for (size_t i = 0; i < names_count(signals->inputs); i++) {
        g_autofree char *number = g_strdup_printf("%zu:", i + 1);
        add_cell(cells, number, names_at(signals->inputs, i), &signals->numeric_inputs,
                 &console->inputs, i);
    }
    for (size_t i = 0; i < names_count(signals->outputs); i++)
        add_cell(cells, "out:", names_at(signals->outputs, i), &signals->numeric_outputs, outputs,
                 i);
    g_autofree char *prompt = g_strconcat("> ", console->line->str, NULL);
    terminal_panel(cells, prompt);
}

static bool look(struct console *console)
{
    struct sample sample;
    const char *broken = NULL;
    nanos due = MAX(rig_now(console->rig) + LOOK_EVERY,
                    console->changed_at + console->bench->timing.settle);
    if (!rig_wait_until(console->rig, due, console->error) ||
        !rig_read(console->rig, &sample, console->error) ||
        !rig_check_nevers(console->rig, &sample, &broken, console->error))
        return false;
    panel_print_outputs(&console->bench->signals, &sample.outputs, console->unshown,
                        &console->shown, sample.time.end - console->changed_at);
    console->unshown = (struct bits){0};
    if (broken)
        return error_set(console->error, ERROR_BENCH, "what must never happen did: %s", broken);
    if (terminal_is_live(stderr))
        draw(console, &sample.outputs);
    return fflush(stdout) == 0 ||
           error_set(console->error, ERROR_STOPPED, "standard output has closed");
}

bool console_run(struct rig *rig, struct error *error)
{
    g_autoptr(GString) line = g_string_new(NULL);
    struct console console = {rig,
                              rig_bench(rig),
                              bench_safe_inputs(rig_bench(rig)),
                              .unshown = bits_first(MAX_SIGNALS),
                              .line = line,
                              .error = error};
    /* Lines that come from a script are spaced out, so that the PLC can answer each. */
    nanos spacing = keyboard_is_ours() ? 0 : console.bench->timing.grace;
    say_note(HELP);
    keyboard_begin_keys();
    bool is_sound = apply(&console);
    while (is_sound && !console.is_over)
        is_sound =
            look(&console) && (rig_now(rig) < console.changed_at + spacing || take_keys(&console));
    keyboard_end_keys();
    terminal_status("");
    return is_sound;
}
