/* plcbench check */
#include "analysis/replay.h"
#include "analysis/score.h"
#include "base/terminal.h"
#include "base/texts.h"
#include "base/version.h"
#include "base/words.h"
#include "campaign/plan.h"
#include "campaign/work.h"
#include "cli/command.h"
#include "session/setup.h"

enum {
    PROBLEMS_SHOWN = 20
};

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

static void print_replay(const json_t *report, const char *path)
{
    const json_t *problems = json_object_get(report, "problems");
    json_int_t wrong = json_get_integer(report, "wrong_steps");
    for (size_t i = 0; i < MIN(json_array_size(problems), PROBLEMS_SHOWN); i++) {
        const json_t *problem = json_array_get(problems, i);
        say_styled(stdout, STYLE_BAD, "%s:%lld: step %lld: %s", path,
                   json_get_integer(problem, "line"), json_get_integer(problem, "step"),
                   json_get_text(problem, "message"));
    }
    say_styled(stdout, wrong == 0 ? STYLE_GOOD : STYLE_BAD,
               "steps that disagree with the specification: %lld", wrong);
    if (json_is_integer(json_object_get(report, "couples")))
        say("coverage: %lld of %lld couples%s", json_get_integer(report, "covered"),
            json_get_integer(report, "couples"),
            json_get_boolean(report, "split") ? ", summed over the parts" : "");
    else
        say("coverage: unknown, since the specification is too big to enumerate");
    if (json_object_get(report, "score"))
        score_print(json_object_get(report, "score"), stdout);
}

static bool hold_up_to_spec(const struct setup *on_spec, const struct timing *timing, bool scores,
                            json_t *report, struct error *error)
{
    const struct program *program = on_spec->simulation.program;
    if (!replay_check(program, on_spec->sequence, timing, report, error))
        return false;
    return !scores || json_get_integer(report, "wrong_steps") > 0 ||
           json_object_set_new(report, "score",
                               score_sequence(program, on_spec->sequence, timing, error)) == 0;
}

static int check(const struct run_request *request, bool scores)
{
    struct error error;
    g_autoptr(Setup) setup = setup_load(request, &error);
    if (!setup || !setup_check(setup, &request->play, &error))
        return command_fail(&error);

    /* With a bench file too, the sequence is read once more, for the specification's names. */
    struct run_request spec_only = {
        .sequence = request->sequence, .spec = request->spec, .simulation = request->simulation};
    g_autoptr(Setup) second =
        request->spec && request->bench ? setup_load(&spec_only, &error) : NULL;
    if (second)
        texts_merge(setup->warnings, second->warnings);
    say_warnings(setup->warnings);
    struct facts facts = gather_facts(setup);
    json_auto_t *report = describe(setup, facts);
    const struct setup *on_spec = request->bench ? second : setup;
    if (request->spec &&
        (!on_spec || !hold_up_to_spec(on_spec, &setup->bench->timing, scores, report, &error)))
        return command_fail(&error);

    if (command_wants_json)
        json_print(report);
    else
        print_text(setup, facts);
    if (!command_wants_json && request->spec)
        print_replay(report, request->sequence);
    bool has_survivors =
        json_array_size(json_object_get(json_object_get(report, "score"), "survivors")) > 0;
    return json_get_integer(report, "wrong_steps") > 0 || has_survivors ? VERDICT_FAIL : 0;
}

static int check_campaign(const struct run_request *request)
{
    struct error error;
    bool has_bench = request->bench && !request->spec;
    if (!has_bench)
        error_format(&error, ERROR_INPUT,
                     "%s is taken for a campaign; check it with -c BENCH, and without --spec",
                     request->sequence);
    g_autoptr(Plan) plan = has_bench ? plan_load(request, NULL, &error) : NULL;
    if (!plan)
        return command_fail(&error);
    say_warnings(plan->warnings);
    json_auto_t *report = json_pack(
        "{s:i, s:i, s:f, s:o}", "format", PLCBENCH_FORMAT, "runs", (int)plan->runs->len,
        "duration_s", (double)plan->duration / SECOND, "warnings", json_texts(plan->warnings));
    if (command_wants_json)
        json_print(report);
    else
        say("%u run%s, about %s", plan->runs->len, words_plural(plan->runs->len),
            duration_rounded(plan->duration).text);
    return 0;
}

static int check_main(const struct command *command, int argc, char **argv)
{
    g_auto(RunRequest) request = {0};
    gboolean scores = FALSE;
    const GOptionEntry options[] = {
        OPTION_BENCH(&request.bench),
        OPTION_TEXT("spec", 0, &request.spec, "SPEC",
                    "Replay it on this specification, for wrong expectations and coverage"),
        OPTION_FLAG("score", &scores,
                    "With --spec: play it on every single fault of the specification"),
        OPTION_TIMING(&request.timing),
        OPTION_JSON,
        OPTIONS_CHOICE(&request.simulation.choice),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, 1, argc, argv, &error) ||
        ((scores || request.timing) &&
         !command_require(request.spec, "with --score or --timing, --spec SPEC", &error)))
        return command_fail(&error);
    request.sequence = g_strdup(argv[1]);
    return work_asks_for_campaign(&request) ? check_campaign(&request) : check(&request, scores);
}

const struct command CHECK_COMMAND = {
    .name = "check",
    .operands = "SEQUENCE [-c BENCH] [--spec SPEC]",
    .summary = "Validate and summarise a sequence or a campaign, touching no device.",
    .main = check_main,
};
