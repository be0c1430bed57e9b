#include "commission/panel.h"

#include "base/terminal.h"
#include "run/step/keyboard.h"

#include <math.h>

#define WATCH_EVERY (10 * MILLISECOND)

static void append_quantity(GString *text, const struct quantity *quantity)
{
    g_string_append_printf(text, ", %s", number_type_name(quantity->type));
    if (quantity->is_scaled)
        g_string_append_printf(text, " %s..%s for", number_typed(quantity->raw_at_low).text,
                               number_typed(quantity->raw_at_high).text);
    if (quantity_has_own_range(quantity))
        g_string_append_printf(text, " %s..%s", number_typed(quantity->range.low).text,
                               number_typed(quantity->range.high).text);
    if (quantity->unit[0] != '\0')
        g_string_append_printf(text, " %s", quantity->unit);
}

static void list_point(const struct point *point, int width)
{
    static const char *const ROLES[] = {"input", "output", "reset", "counter"};
    g_autoptr(GString) more = g_string_new(point->invert ? ", inverted" : "");
    if (point->is_numeric)
        append_quantity(more, &point->quantity);
    if (point->role == POINT_INPUT)
        g_string_append_printf(more, ", safe %s", number_typed(point->safe).text);
    if (point->label)
        g_string_append_printf(more, "; %s", point->label);
    say("%-8s %-*s  %s: %s%s", ROLES[point->role], width, point->name, point->device->name,
        point->description, more->str);
}

void panel_list(const struct bench *bench)
{
    int width = 0;
    for (size_t i = 0; i < bench->devices->len; i++)
        say("device   %s: %s", bench_device(bench, i)->name, bench_device(bench, i)->description);
    for (size_t i = 0; i < bench->points->len; i++)
        width = MAX(width, (int)strlen(bench_point(bench, i)->name));
    for (size_t i = 0; i < bench->points->len; i++)
        list_point(bench_point(bench, i), width);
}

static bool print_input(struct rig *rig, const struct point *point, struct error *error)
{
    const struct quantities *numeric = &rig_bench(rig)->signals.numeric_inputs;
    /* One that comes back the same from two starting values has really been read. */
    struct values from_zero = {0};
    struct values from_one = {.bits = bits_first(MAX_SIGNALS)};
    from_one.numbers[point->is_numeric ? point->number : 0] = 1;
    if (!rig_read_back(rig, point->device->index, &from_zero, error) ||
        !rig_read_back(rig, point->device->index, &from_one, error))
        return false;
    if (bits_get(values_differing(&from_zero, &from_one, numeric->signals), point->index))
        say("%s=?", point->name);
    else
        say("%s=%s", point->name, quantities_text(numeric, &from_zero, point->index).text);
    return true;
}

static bool print_signal(struct rig *rig, const char *name, const struct values *outputs,
                         struct error *error)
{
    const struct bench *bench = rig_bench(rig);
    int output = names_find(bench->signals.outputs, name);
    if (output < 0)
        return print_input(
            rig,
            bench_find_point(bench, POINT_INPUT, (size_t)names_find(bench->signals.inputs, name)),
            error);
    say("%s=%s", names_at(bench->signals.outputs, (size_t)output),
        quantities_text(&bench->signals.numeric_outputs, outputs, (size_t)output).text);
    return true;
}

bool panel_get(struct rig *rig, char *const *names, struct error *error)
{
    const char *const *wanted =
        names[0] ? (const char *const *)names : names_list(rig_bench(rig)->signals.outputs);
    struct sample sample;
    bool read = rig_read(rig, &sample, error);
    for (size_t i = 0; read && wanted[i]; i++)
        read = print_signal(rig, wanted[i], &sample.outputs, error);
    return read;
}

/* Noise within a number's tolerance would drown all else. */
static struct bits moved_since(const struct values *shown, const struct values *now,
                               const struct quantities *numeric)
{
    struct bits moved = values_differing(shown, now, numeric->signals);
    for (size_t i = 0; i < numeric->count; i++) {
        struct tolerance tolerance = numeric->of[i].tolerance;
        double margin =
            tolerance.amount * (tolerance.is_percent ? fabs(shown->numbers[i]) / 100 : 1);
        if (fabs(now->numbers[i] - shown->numbers[i]) <= margin)
            bits_set(&moved, numeric->of[i].signal, false);
    }
    return moved;
}

void panel_print_outputs(const struct signals *signals, const struct values *outputs,
                         struct bits wanted, struct values *shown, nanos time)
{
    const struct quantities *numeric = &signals->numeric_outputs;
    g_autoptr(GString) line = g_string_new(NULL);
    wanted = bits_or(wanted, moved_since(shown, outputs, numeric));
    values_take(shown, outputs, wanted, numeric->signals);
    for (size_t i = 0; i < names_count(signals->outputs); i++) {
        if (bits_get(wanted, i))
            g_string_append_printf(line, " %s=%s", names_at(signals->outputs, i),
                                   quantities_text(numeric, outputs, i).text);
    }
    if (line->len > 0)
        say("%9.3f s %s", (double)time / SECOND, line->str);
}

/* Prints the `wanted` outputs once they have settled, and then any that change. */
static bool watch(struct rig *rig, const struct values *inputs, nanos stay, struct bits wanted,
                  struct values *shown, struct error *error)
{
    struct write_report written;
    struct sample sample;
    bool entered = false;
    if (!rig_write(rig, inputs, &written, error))
        return false;
    nanos due = written.time.end + rig_bench(rig)->timing.settle;
    do {
        if (!rig_wait_until(rig, due, error) || !rig_read(rig, &sample, error) ||
            (stay == UNTIL_ENTER && !keyboard_poll_enter(&entered, error)))
            return false;
        panel_print_outputs(&rig_bench(rig)->signals, &sample.outputs, wanted, shown,
                            sample.time.end - written.time.end);
        /* Whoever was reading, such as `head`, has left. */
        if (ferror(stdout))
            return error_set(error, ERROR_STOPPED, "standard output has closed");
        wanted = (struct bits){0};
        due = sample.time.begin + WATCH_EVERY;
    } while (stay == UNTIL_ENTER ? !entered : sample.time.end - written.time.end < stay);
    return true;
}

bool panel_hold(struct rig *rig, const struct values *inputs, nanos stay, struct error *error)
{
    struct values shown = {0};
    if (stay == UNTIL_ENTER || stay == UNTIL_STOPPED)
        say_note("%s returns to the safe state.", stay == UNTIL_ENTER ? "Enter" : "Ctrl-C");
    return watch(rig, inputs, stay, bits_first(MAX_SIGNALS), &shown, error);
}

/* A number moves by a tenth of its range, or by 1 if it has none. */
static void move_from_safe(const struct point *point, struct values *inputs)
{
    const struct quantity *quantity = &point->quantity;
    if (!point->is_numeric) {
        bits_set(&inputs->bits, point->index, point->safe == 0);
        return;
    }
    double nudge =
        quantity_has_own_range(quantity) ? (quantity->range.high - quantity->range.low) / 10 : 1;
    nudge = fmax(nudge, quantity_resolution(quantity, point->safe));
    inputs->numbers[point->number] = quantity_nearest(
        quantity, point->safe + (point->safe + nudge <= quantity->range.high ? nudge : -nudge));
}

bool panel_walk(struct rig *rig, nanos stay, struct error *error)
{
    const struct bench *bench = rig_bench(rig);
    const struct bits none = {0};
    const struct values safe = bench_safe_inputs(bench);
    struct values shown = {0};
    if (stay == UNTIL_ENTER)
        say_note("Check each input's lamp on the PLC, then press Enter for the next.");
    say("all inputs safe");
    if (!watch(rig, &safe, 0, bits_first(MAX_SIGNALS), &shown, error))
        return false;
    for (size_t i = 0; i < names_count(bench->signals.inputs); i++) {
        const struct point *point = bench_find_point(bench, POINT_INPUT, i);
        struct values moved = safe;
        move_from_safe(point, &moved);
        say("%s=%s  (%s: %s)", point->name,
            quantities_text(&bench->signals.numeric_inputs, &moved, i).text, point->device->name,
            point->description);
        if (!watch(rig, &moved, stay, none, &shown, error))
            return false;
        say("%s=%s", point->name, number_typed(point->safe).text);
        if (!watch(rig, &safe, 0, none, &shown, error))
            return false;
    }
    return true;
}
