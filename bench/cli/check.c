/* plcbench check */
#include "base/terminal.h"
#include "base/version.h"
#include "base/words.h"
#include "cli/command.h"
#include "session/setup.h"

struct facts {
    size_t holds;
    size_t multiple_changes;
    nanos duration;
};

static struct facts gather_facts(const struct setup *setup)
{
    const struct sequence *sequence = setup->sequence;
    g_autoptr(Bench) plain = bench_new("", ".");
    const struct bench *bench = setup->bench ? setup->bench : plain;
    struct facts facts = {.duration = timeline_duration(sequence, 0, bench, bench->timing.period)};
    for (size_t i = 0; i < sequence->segments->len; i++) {
        const struct segment *segment = sequence_segment(sequence, i);
        if (!segment->has_holds && !segment->changes_several_inputs)
            continue;
        struct bits last = sequence_step(sequence, segment->first).inputs;
        for (size_t j = segment->first; j < segment->end; j++) {
            struct step step = sequence_step(sequence, j);
            facts.holds += step.hold > 0;
            facts.multiple_changes += bits_count(bits_xor(step.inputs, last)) > 1;
            last = step.inputs;
        }
    }
    return facts;
}

static void print_names(const char *title, const struct names *names)
{
    g_autofree char *list = g_strjoinv(", ", (char **)names_list(names));
    say("%s (%zu): %s", title, names_count(names), list);
}

static void print_text(const struct setup *setup, struct facts facts)
{
    const struct sequence *sequence = setup->sequence;
    say("%zu step%s in %u segment%s, about %s", sequence->step_count,
        words_plural(sequence->step_count), sequence->segments->len,
        words_plural(sequence->segments->len), duration_rounded(facts.duration).text);
    print_names("inputs", sequence->signals.inputs);
    print_names("outputs", sequence->signals.outputs);
    say("steps with a hold: %zu", facts.holds);
    say("steps that change several inputs at once: %zu", facts.multiple_changes);
}

static json_t *describe(const struct setup *setup, struct facts facts)
{
    const struct sequence *sequence = setup->sequence;
    json_t *object = json_pack(
        "{s:i, s:I, s:i, s:o, s:o, s:I, s:I, s:f, s:o}", "format", PLCBENCH_FORMAT, "steps",
        (json_int_t)sequence->step_count, "segments", (int)sequence->segments->len, "inputs",
        json_words(names_list(sequence->signals.inputs)), "outputs",
        json_words(names_list(sequence->signals.outputs)), "holds", (json_int_t)facts.holds,
        "multiple_changes", (json_int_t)facts.multiple_changes, "duration_s",
        (double)facts.duration / SECOND, "warnings", json_texts(setup->warnings));
    return object;
}

static int check_main(const struct command *command, int argc, char **argv)
{
    g_auto(RunRequest) request = {0};
    const GOptionEntry options[] = {
        OPTION_BENCH(&request.bench),
        OPTION_JSON,
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, 1, argc, argv, &error))
        return command_fail(&error);
    request.sequence = g_strdup(argv[1]);
    g_autoptr(Setup) setup = setup_load(&request, &error);
    if (!setup || !setup_check(setup, &request.play, &error))
        return command_fail(&error);

    setup_print_warnings(setup);
    struct facts facts = gather_facts(setup);
    if (command_wants_json) {
        json_auto_t *object = describe(setup, facts);
        json_print(object);
    } else {
        print_text(setup, facts);
    }
    return 0;
}

const struct command CHECK_COMMAND = {
    .name = "check",
    .operands = "SEQUENCE [-c BENCH]",
    .summary = "Validate and summarise a sequence, touching no device.",
    .main = check_main,
};
