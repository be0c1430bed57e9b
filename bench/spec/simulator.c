#include "spec/simulator.h"

#include "spec/card.h"
#include "spec/interpreter.h"

struct simulator {
    const struct program *program;
    struct interpreter *interpreter;
    nanos scan_time;
    nanos next_scan;
    uint64_t scans;
    bool in_reset;
    bool at_rest;                     /* the last scan changed nothing */
    const struct check *failed_check; /* the first since the latest reset */
    struct card inputs;
    struct card outputs;
};

struct simulator *simulator_new(const struct program *program, struct simulator_settings settings,
                                nanos now)
{
    struct simulator *simulator = g_new0(struct simulator, 1);
    simulator->program = program;
    simulator->interpreter = interpreter_new(program);
    simulator->scan_time = settings.scan;
    simulator->next_scan = now;
    simulator->inputs.numeric = &program->signals.numeric_inputs;
    simulator->outputs.numeric = &program->signals.numeric_outputs;
    for (size_t i = 1; i < program_input_count(program); i++)
        simulator->inputs.lag[i] =
            settings.skew * (nanos)i / (nanos)(program_input_count(program) - 1);
    for (size_t i = 0; i < program_output_count(program); i++)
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
        if (card_break(card, (size_t)MAX(input, output), parts[1]))
            return true;
    }
    return error_set(error, ERROR_INPUT,
                     "--fault %s: write NAME=stuck-0, NAME=stuck-1, NAME=inverted or "
                     "NAME=slow:30ms; for a number, stuck-0, slow:30ms or gain:1.01",
                     fault);
}

/* Counts the scans that could change nothing, without running them. */
static void skip_idle_scans(struct simulator *simulator, nanos now)
{
    if (!simulator->at_rest || bits_any(simulator->inputs.pending))
        return;
    nanos until = MIN(now, interpreter_next_expiry(simulator->interpreter) - 1);
    nanos idle = until < simulator->next_scan
                     ? 0
                     : (until - simulator->next_scan) / simulator->scan_time + 1;
    simulator->scans += (uint64_t)idle;
    simulator->next_scan += idle * simulator->scan_time;
}

static void catch_up(struct simulator *simulator, nanos now)
{
    skip_idle_scans(simulator, now);
    for (; !simulator->in_reset && simulator->next_scan <= now; skip_idle_scans(simulator, now)) {
        nanos time = simulator->next_scan;
        struct values values;
        card_read(&simulator->inputs, time, &values);
        simulator->at_rest = !interpreter_scan(simulator->interpreter, &values, time);
        interpreter_outputs(simulator->interpreter, &values);
        card_write(&simulator->outputs, &values, time);
        if (!simulator->failed_check)
            simulator->failed_check = interpreter_failed_check(simulator->interpreter);
        simulator->scans++;
        simulator->next_scan += simulator->scan_time;
    }
}

void simulator_set_inputs(struct simulator *simulator, const struct values *inputs, nanos now)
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
    simulator->failed_check = NULL;
    simulator->at_rest = false;
    simulator->next_scan = now;
    card_preset(&simulator->inputs, &simulator->inputs.given);
    card_preset(&simulator->outputs, &(struct values){0});
    interpreter_reset(simulator->interpreter);
}

void simulator_outputs(struct simulator *simulator, nanos now, struct values *outputs)
{
    catch_up(simulator, now);
    card_read(&simulator->outputs, now, outputs);
}

uint16_t simulator_scan_count(struct simulator *simulator, nanos now)
{
    catch_up(simulator, now);
    return (uint16_t)simulator->scans;
}

const struct check *simulator_failed_check(const struct simulator *simulator)
{
    return simulator->failed_check;
}
