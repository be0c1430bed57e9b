#include "diagnose/replay.h"

#include "plan/states/coverage.h"
#include "plan/states/partition.h"
#include "run/execute/dry_run.h"
#include "run/record/wording.h"
#include "sequence/expectations.h"
#include "sequence/step_numbers.h"
#include "spec/booleans.h"
#include "spec/interpreter.h"

enum {
    MOST_PROBLEMS = 100
};

struct replayer {
    const struct program *program;
    const struct sequence *sequence;
    struct interpreter *interpreter;
    int inputs[MAX_SIGNALS]; /* the program's index for each of the sequence's */
    int outputs[MAX_SIGNALS];
    bool needs_judge; /* with timers or numbers, only the judge can say what is right */
    struct replay *replay;
};

static void note_problem(const struct replayer *replayer, size_t step, const char *text)
{
    if (replayer->replay->wrong_count++ >= MOST_PROBLEMS)
        return;
    struct wrong_step wrong = {step, sequence_step(replayer->sequence, step).line, g_strdup(text)};
    g_array_append_val(replayer->replay->wrong_steps, wrong);
}

static void append_requirement(GString *text, const struct program *program, const char *output)
{
    const struct annotation *annotation = program_find_annotation(program, output);
    if (annotation && annotation->requirement)
        g_string_append_printf(text, " (%s)", annotation->requirement);
}

static void compare_outputs(const struct replayer *replayer, size_t index, const struct step *step)
{
    const struct program *program = replayer->program;
    const uint64_t *slots = interpreter_slots(replayer->interpreter);
    g_autoptr(GString) text = NULL;
    for (size_t i = 0; i < sequence_output_count(replayer->sequence); i++) {
        size_t output = (size_t)replayer->outputs[i];
        bool is_specified = program->checked_slots->len == 0 ||
                            slots[g_array_index(program->checked_slots, slot_index, output)];
        bool value = slots[program_output_slot(program, output)];
        if (!bits_get(step->expected.checked, i) ||
            (is_specified && value == bits_get(step->expected.values, i)))
            continue;
        text = text ? g_string_append(text, "; ") : g_string_new(NULL);
        g_string_append_printf(text, "%s: the sequence expects %d, but the specification %s",
                               names_at(program->signals.outputs, output),
                               bits_get(step->expected.values, i),
                               !is_specified ? "leaves it open"
                               : value       ? "gives 1"
                                             : "gives 0");
        append_requirement(text, program, names_at(program->signals.outputs, output));
    }
    if (text)
        note_problem(replayer, index, text->str);
}

/* In the program's order. */
static struct values inputs_of(const struct replayer *replayer, size_t step)
{
    const struct quantities *numeric = &replayer->sequence->signals.numeric_inputs;
    struct values given = {0};
    struct values inputs = {0};
    step_final_inputs(replayer->sequence, step, &given);
    for (size_t i = 0; i < sequence_input_count(replayer->sequence); i++)
        bits_set(&inputs.bits, (size_t)replayer->inputs[i], bits_get(given.bits, i));
    for (size_t i = 0; i < numeric->count; i++)
        inputs.numbers[quantities_number(&replayer->program->signals.numeric_inputs,
                                         (size_t)replayer->inputs[numeric->of[i].signal])] =
            given.numbers[i];
    return inputs;
}

/* False if the rest of the segment has no meaning. */
static bool replay_step(const struct replayer *replayer, size_t index)
{
    const struct program *program = replayer->program;
    struct step step = sequence_step(replayer->sequence, index);
    struct values inputs = inputs_of(replayer, index);
    bool settled = interpreter_settle(replayer->interpreter, &inputs, 0);
    for (size_t i = 0; i < program->assumptions->len; i++) {
        const struct rule *rule = program_rule(program->assumptions, i);
        if (interpreter_slots(replayer->interpreter)[rule->slot])
            continue;
        g_autofree char *text =
            rule->text ? g_strdup_printf("these inputs break the assumption '%s'", rule->text)
                       : g_strdup("the table has no row for these inputs in this state");
        note_problem(replayer, index, text);
        return false;
    }
    if (replayer->needs_judge)
        return true;
    if (settled)
        compare_outputs(replayer, index, &step);
    else
        note_problem(replayer, index, "the specification oscillates here");
    return settled;
}

/* It stops at a segment's first mismatch. */
static bool replay_in_time(const struct replayer *replayer, const struct timing *timing,
                           struct error *error)
{
    const struct sequence *sequence = replayer->sequence;
    struct plc_stop stop = {0};
    struct dry_run dry_run = {.sequence = sequence, .timing = *timing, .stop = &stop};
    g_autoptr(Ledger) ledger = dry_run_play(&dry_run, replayer->program, error);
    for (size_t i = 0; ledger && i < ledger->findings->len; i++) {
        const struct finding *finding = ledger_finding(ledger, i);
        g_autofree char *when = wording_timing(finding);
        g_autoptr(GString) text = g_string_new(NULL);
        for (size_t output = 0; output < sequence_output_count(sequence); output++) {
            g_autofree char *difference = bits_get(finding->judgement.differing, output)
                                              ? wording_output(sequence, finding, output)
                                              : NULL;
            if (!difference)
                continue;
            append_requirement(g_string_append(text, difference), replayer->program,
                               names_at(sequence->signals.outputs, output));
            g_string_append(text, "; ");
        }
        note_problem(replayer, finding->step, g_string_append(text, when)->str);
    }
    if (stop.check) {
        g_autofree char *text =
            g_strdup_printf("the PLC would stop: %s:%u: %s", stop.check->place.file,
                            stop.check->place.line, stop.check->problem);
        note_problem(replayer, stop.step, text);
    }
    return ledger != NULL;
}

static bool sum_coverage(const struct replayer *replayer, const struct timing *timing,
                         struct error *error)
{
    bool has_numbers = program_has_numbers(replayer->program);
    g_autoptr(Program) in_bits = has_numbers ? program_as_booleans(replayer->program, error) : NULL;
    const struct program *program = has_numbers ? in_bits : replayer->program;
    g_auto(Partition) partition = {0};
    if (!program || signals_have_numbers(&replayer->sequence->signals) ||
        !partition_make(&partition, program, DIVIDE_IF_TOO_BIG_OR_TIMED, false, error))
        return false;
    /* A PLC that does nothing would pass it. */
    bool is_still = !bits_any(expectations_changing(replayer->sequence));
    replayer->replay->is_split = partition.is_split;
    for (size_t i = 0; i < partition.parts->len; i++) {
        g_autoptr(Machine) machine = partition_take_machine(&partition, i, error);
        size_t covered = 0;
        if (!machine || !coverage_measure(machine, replayer->sequence, timing, &covered, error))
            return false;
        replayer->replay->couples += machine->couples;
        replayer->replay->covered += is_still ? 0 : covered;
    }
    return true;
}

static void clear_wrong_step(void *wrong)
{
    g_free(((struct wrong_step *)wrong)->message);
}

static struct replay *replay_new(void)
{
    struct replay *replay = g_new0(struct replay, 1);
    replay->wrong_steps = g_array_new(FALSE, FALSE, sizeof(struct wrong_step));
    g_array_set_clear_func(replay->wrong_steps, clear_wrong_step);
    return replay;
}

void replay_free(struct replay *replay)
{
    if (!replay)
        return;
    g_array_unref(replay->wrong_steps);
    g_free(replay);
}

struct replay *replay_run(const struct program *program, const struct sequence *sequence,
                          const struct timing *timing, struct error *error)
{
    g_autoptr(Replay) replay = replay_new();
    g_autoptr(Interpreter) interpreter = interpreter_new(program);
    struct replayer replayer = {.program = program,
                                .sequence = sequence,
                                .interpreter = interpreter,
                                .needs_judge =
                                    program->timers->len > 0 || program_has_numbers(program),
                                .replay = replay};
    for (size_t i = 0; i < sequence_input_count(sequence); i++)
        replayer.inputs[i] =
            names_find(program->signals.inputs, names_at(sequence->signals.inputs, i));
    for (size_t i = 0; i < sequence_output_count(sequence); i++)
        replayer.outputs[i] =
            names_find(program->signals.outputs, names_at(sequence->signals.outputs, i));

    for (size_t i = 0; i < sequence->segments->len; i++) {
        const struct segment *segment = sequence_segment(sequence, i);
        interpreter_reset(interpreter);
        for (size_t step = segment->first; step < segment->end && replay_step(&replayer, step);)
            step++;
    }
    struct error too_big;
    replay->knows_coverage = sum_coverage(&replayer, timing, &too_big);
    if (replayer.needs_judge && !replay_in_time(&replayer, timing, error))
        return NULL;
    return g_steal_pointer(&replay);
}
