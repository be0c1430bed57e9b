#include "commission/panel.h"

#include "base/terminal.h"
#include "run/step/keyboard.h"

#define WATCH_EVERY (10 * MILLISECOND)

void panel_list(const struct bench *bench)
{
    static const char *const ROLES[] = {"input", "output", "reset", "counter"};
    int width = 0;
    for (size_t i = 0; i < bench->devices->len; i++)
        say("device   %s: %s", bench_device(bench, i)->name, bench_device(bench, i)->description);
    for (size_t i = 0; i < bench->points->len; i++)
        width = MAX(width, (int)strlen(bench_point(bench, i)->name));
    for (size_t i = 0; i < bench->points->len; i++) {
        const struct point *point = bench_point(bench, i);
        const char *safe = point->safe ? ", safe 1" : ", safe 0";
        say("%-8s %-*s  %s: %s%s%s", ROLES[point->role], width, point->name, point->device->name,
            point->description, point->invert ? ", inverted" : "",
            point->role == POINT_INPUT ? safe : "");
    }
}

static bool print_input(struct rig *rig, const struct point *point, struct error *error)
{
    /* A bit that comes back the same from both starting values has really been read. */
    struct bits from_zero = {0};
    struct bits from_one = bits_first(MAX_SIGNALS);
    if (!rig_read_back(rig, point->device->index, &from_zero, error) ||
        !rig_read_back(rig, point->device->index, &from_one, error))
        return false;
    bool value = bits_get(from_zero, point->index);
    if (value == bits_get(from_one, point->index))
        say("%s=%d", point->name, value);
    else
        say("%s=?", point->name);
    return true;
}

static bool print_signal(struct rig *rig, const char *name, struct bits outputs,
                         struct error *error)
{
    const struct bench *bench = rig_bench(rig);
    int output = names_find(bench->signals.outputs, name);
    if (output < 0)
        return print_input(
            rig,
            bench_find_point(bench, POINT_INPUT, (size_t)names_find(bench->signals.inputs, name)),
            error);
    say("%s=%d", names_at(bench->signals.outputs, (size_t)output),
        bits_get(outputs, (size_t)output));
    return true;
}

bool panel_get(struct rig *rig, char *const *names, struct error *error)
{
    const char *const *wanted =
        names[0] ? (const char *const *)names : names_list(rig_bench(rig)->signals.outputs);
    struct sample sample;
    bool read = rig_read(rig, &sample, error);
    for (size_t i = 0; read && wanted[i]; i++)
        read = print_signal(rig, wanted[i], sample.outputs, error);
    return read;
}

static void print_outputs(const struct rig *rig, struct bits outputs, struct bits shown, nanos time)
{
    const struct names *names = rig_bench(rig)->signals.outputs;
    g_autoptr(GString) line = g_string_new(NULL);
    for (size_t i = 0; i < names_count(names); i++) {
        if (bits_get(shown, i))
            g_string_append_printf(line, " %s=%d", names_at(names, i), bits_get(outputs, i));
    }
    if (line->len > 0)
        say("%9.3f s %s", (double)time / SECOND, line->str);
}

/* Prints the outputs in `shown` once they have settled, and then any that change. */
static bool watch(struct rig *rig, struct bits inputs, nanos stay, struct bits shown,
                  struct bits *outputs, struct error *error)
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
        print_outputs(rig, sample.outputs, bits_or(shown, bits_xor(sample.outputs, *outputs)),
                      sample.time.end - written.time.end);
        /* Whoever was reading, such as `head`, has left. */
        if (ferror(stdout))
            return error_set(error, ERROR_STOPPED, "standard output has closed");
        *outputs = sample.outputs;
        shown = (struct bits){0};
        due = sample.time.begin + WATCH_EVERY;
    } while (stay == UNTIL_ENTER ? !entered : sample.time.end - written.time.end < stay);
    return true;
}

bool panel_hold(struct rig *rig, struct bits inputs, nanos stay, struct error *error)
{
    struct bits outputs = {0};
    if (stay == UNTIL_ENTER || stay == UNTIL_STOPPED)
        say_note("%s returns to the safe state.", stay == UNTIL_ENTER ? "Enter" : "Ctrl-C");
    return watch(rig, inputs, stay, bits_first(MAX_SIGNALS), &outputs, error);
}

bool panel_walk(struct rig *rig, nanos stay, struct error *error)
{
    const struct bench *bench = rig_bench(rig);
    const struct bits none = {0};
    struct bits safe = bench_safe_inputs(bench);
    struct bits outputs = {0};
    if (stay == UNTIL_ENTER)
        say_note("Check each input's lamp on the PLC, then press Enter for the next.");
    say("all inputs safe");
    if (!watch(rig, safe, 0, bits_first(MAX_SIGNALS), &outputs, error))
        return false;
    for (size_t i = 0; i < names_count(bench->signals.inputs); i++) {
        const struct point *point = bench_find_point(bench, POINT_INPUT, i);
        struct bits flipped = safe;
        bits_set(&flipped, i, !point->safe);
        say("%s=%d  (%s: %s)", point->name, !point->safe, point->device->name, point->description);
        if (!watch(rig, flipped, stay, none, &outputs, error))
            return false;
        say("%s=%d", point->name, point->safe);
        if (!watch(rig, safe, 0, none, &outputs, error))
            return false;
    }
    return true;
}
