#include "spec/simulator.h"

#include "base/words.h"
#include "spec/interpreter.h"

#include <string.h>

/*
 * An input or output card. A change comes through after its channel's lag, unless it is undone
 * first, as with a filter or a relay.
 */
struct card {
    size_t count;
    struct bits given;
    struct bits through;
    nanos lag[MAX_SIGNALS];
    nanos due[MAX_SIGNALS];
    struct bits inverted;
    struct bits stuck_low;
    struct bits stuck_high;
};

struct simulator {
    const struct program *program;
    struct interpreter *interpreter;
    nanos scan_time;
    nanos next_scan;
    uint64_t scans;
    bool in_reset;
    bool at_rest; /* the last scan changed nothing */
    struct card inputs;
    struct card outputs;
};

static struct bits card_read(struct card *card, nanos now)
{
    for (size_t i = 0; i < card->count && !bits_equal(card->given, card->through); i++) {
        if (card->due[i] <= now)
            bits_set(&card->through, i, bits_get(card->given, i));
    }
    struct bits levels = bits_xor(card->through, card->inverted);
    return bits_or(bits_without(levels, card->stuck_low), card->stuck_high);
}

static void card_write(struct card *card, struct bits values, nanos now)
{
    struct bits changed = bits_xor(card->given, values);
    if (!bits_any(changed))
        return;
    card_read(card, now);
    for (size_t i = 0; i < card->count; i++) {
        if (bits_get(changed, i))
            card->due[i] = now + card->lag[i];
    }
    card->given = values;
}

struct simulator *simulator_new(const struct program *program, struct simulator_settings settings,
                                nanos now)
{
    struct simulator *simulator = g_new0(struct simulator, 1);
    simulator->program = program;
    simulator->interpreter = interpreter_new(program);
    simulator->scan_time = settings.scan;
    simulator->next_scan = now;
    simulator->inputs.count = program_input_count(program);
    simulator->outputs.count = program_output_count(program);
    for (size_t i = 1; i < simulator->inputs.count; i++)
        simulator->inputs.lag[i] = settings.skew * (nanos)i / (nanos)(simulator->inputs.count - 1);
    for (size_t i = 0; i < simulator->outputs.count; i++)
        simulator->outputs.lag[i] = settings.delay;
    return simulator;
}

void simulator_free(struct simulator *simulator)
{
    if (!simulator)
        return;
    interpreter_free(simulator->interpreter);
    g_free(simulator);
}

static bool break_channel(struct card *card, size_t channel, const char *kind)
{
    nanos lag = 0;
    if (words_equal(kind, "stuck-0"))
        bits_set(&card->stuck_low, channel, true);
    else if (words_equal(kind, "stuck-1"))
        bits_set(&card->stuck_high, channel, true);
    else if (words_equal(kind, "inverted"))
        bits_set(&card->inverted, channel, true);
    else if (g_str_has_prefix(kind, "slow:") && !duration_parse(kind + strlen("slow:"), &lag))
        card->lag[channel] += lag;
    else
        return false;
    return true;
}

bool simulator_add_fault(struct simulator *simulator, const char *fault, struct error *error)
{
    const struct program *program = simulator->program;
    g_auto(GStrv) parts = g_strsplit(fault, "=", 2);
    if (g_strv_length(parts) == 2) {
        int input = names_find(program->signals.inputs, parts[0]);
        int output = names_find(program->signals.outputs, parts[0]);
        if (input < 0 && output < 0)
            return error_set(error, ERROR_INPUT, "--fault %s: %s has no signal '%s'", fault,
                             program->path, parts[0]);
        struct card *card = input >= 0 ? &simulator->inputs : &simulator->outputs;
        if (break_channel(card, (size_t)MAX(input, output), parts[1]))
            return true;
    }
    return error_set(error, ERROR_INPUT,
                     "--fault %s: write NAME=stuck-0, NAME=stuck-1, NAME=inverted or "
                     "NAME=slow:30ms",
                     fault);
}

/* Counts the scans that could change nothing, without running them. */
static void skip_idle_scans(struct simulator *simulator, nanos now)
{
    if (!simulator->at_rest || !bits_equal(simulator->inputs.given, simulator->inputs.through))
        return;
    nanos until = MIN(now, interpreter_next_expiry(simulator->interpreter));
    nanos idle = MAX(until - simulator->next_scan, 0) / simulator->scan_time;
    simulator->scans += (uint64_t)idle;
    simulator->next_scan += idle * simulator->scan_time;
}

static void catch_up(struct simulator *simulator, nanos now)
{
    while (!simulator->in_reset && simulator->next_scan <= now) {
        skip_idle_scans(simulator, now);
        nanos time = simulator->next_scan;
        struct bits inputs = card_read(&simulator->inputs, time);
        simulator->at_rest = !interpreter_scan(simulator->interpreter, inputs, time);
        card_write(&simulator->outputs, interpreter_outputs(simulator->interpreter), time);
        simulator->scans++;
        simulator->next_scan += simulator->scan_time;
    }
}

void simulator_set_inputs(struct simulator *simulator, struct bits inputs, nanos now)
{
    catch_up(simulator, now);
    card_write(&simulator->inputs, inputs, now);
}

void simulator_set_reset(struct simulator *simulator, bool held, nanos now)
{
    catch_up(simulator, now);
    if (held == simulator->in_reset)
        return;
    simulator->in_reset = held;
    simulator->at_rest = false;
    simulator->next_scan = now;
    simulator->inputs.through = simulator->inputs.given;
    simulator->outputs.given = (struct bits){0};
    simulator->outputs.through = (struct bits){0};
    interpreter_reset(simulator->interpreter);
}

struct bits simulator_outputs(struct simulator *simulator, nanos now)
{
    catch_up(simulator, now);
    return card_read(&simulator->outputs, now);
}

uint16_t simulator_scan_count(struct simulator *simulator, nanos now)
{
    catch_up(simulator, now);
    return (uint16_t)simulator->scans;
}
