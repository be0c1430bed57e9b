/* plcbench check */
#include "base/terminal.h"
#include "base/texts.h"
#include "base/version.h"
#include "base/words.h"
#include "cli/check_other.h"
#include "cli/command.h"
#include "diagnose/replay.h"
#include "diagnose/score.h"
#include "run/campaign/schedule.h"
#include "run/campaign/work.h"
#include "run/execute/setup.h"
#include "sequence/step_numbers.h"

enum {
    PROBLEMS_SHOWN = 20
};

typedef struct facts {
    size_t holds;
    size_t multiple_changes;
    nanos duration;
    struct replay *replay; /* with a specification */
    struct score *score;   /* if it was asked for, and no step is wrong */
} Facts;

static void facts_clear(struct facts *facts)
{
    replay_free(facts->replay);
    score_free(facts->score);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Facts, facts_clear)

static struct facts gather_facts(const struct setup *setup)
{
    const struct sequence *sequence = setup->sequence;
    g_autoptr(Bench) plain = bench_new("", ".");
    const struct bench *bench = setup->bench ? setup->bench : plain;
    struct facts facts = {.duration = bench_duration_of(bench, sequence)};
    for (size_t i = 0; i < sequence->segments->len; i++) {
        const struct segment *segment = sequence_segment(sequence, i);
        if (!segment->has_holds && !segment->changes_several_inputs)
            continue;
        for (size_t j = segment->first; j < segment->end; j++) {
            facts.holds += sequence_step(sequence, j).hold > 0;
            facts.multiple_changes +=
                j > segment->first && bits_count(step_changed_inputs(sequence, j - 1, j)) > 1;
        }
    }
    return facts;
}

static void print_replay(const struct replay *replay, const char *path)
{
    for (size_t i = 0; i < MIN(replay->wrong_steps->len, PROBLEMS_SHOWN); i++) {
        struct wrong_step wrong = g_array_index(replay->wrong_steps, struct wrong_step, i);
        say_styled(stdout, STYLE_BAD, "%s:%u: step %zu: %s", path, wrong.line, wrong.step + 1,
                   wrong.message);
    }
    say_styled(stdout, replay->wrong_count == 0 ? STYLE_GOOD : STYLE_BAD,
               "steps that disagree with the specification: %zu", replay->wrong_count);
    if (replay->knows_coverage)
        say("coverage: %zu of %zu couples%s", replay->covered, replay->couples,
            replay->is_split ? ", summed over the parts" : "");
    else
        say("coverage: unknown, since the specification has numbers or is too big to enumerate");
}

static void print_text(const struct setup *setup, struct facts facts)
{
    const struct sequence *sequence = setup->sequence;
    say("a sequence of %zu step%s in %u segment%s, about %s", sequence->step_count,
        words_plural(sequence->step_count), sequence->segments->len,
        words_plural(sequence->segments->len), duration_rounded(facts.duration).text);
    command_print_signals(&sequence->signals);
    say("steps with a hold: %zu", facts.holds);
    say("steps that change several inputs at once: %zu", facts.multiple_changes);
    if (facts.replay)
        print_replay(facts.replay, setup->sequence_source->path);
    if (facts.score)
        score_print(facts.score, stdout);
}

static void put_replay(json_t *object, const struct replay *replay)
{
    json_t *problems = json_array();
    for (size_t i = 0; i < replay->wrong_steps->len; i++) {
        struct wrong_step wrong = g_array_index(replay->wrong_steps, struct wrong_step, i);
        json_array_append_new(
            problems, json_pack("{s:I, s:I, s:o}", "step", (json_int_t)wrong.step + 1, "line",
                                (json_int_t)wrong.line, "message", json_text(wrong.message)));
    }
    json_put_count(object, "wrong_steps", replay->wrong_count);
    json_put(object, "problems", problems);
    json_put_boolean(object, "split", replay->is_split);
    json_put(object, "couples",
             replay->knows_coverage ? json_integer((json_int_t)replay->couples) : json_null());
    json_put(object, "covered",
             replay->knows_coverage ? json_integer((json_int_t)replay->covered) : json_null());
}

static void print_json(const struct setup *setup, struct facts facts)
{
    const struct sequence *sequence = setup->sequence;
    json_auto_t *object = json_object();
    json_put_count(object, "format", PLCBENCH_FORMAT);
    json_put_text(object, "kind", "sequence");
    json_put_count(object, "steps", sequence->step_count);
    json_put_count(object, "segments", sequence->segments->len);
    json_put(object, "inputs", json_words(names_list(sequence->signals.inputs)));
    json_put(object, "outputs", json_words(names_list(sequence->signals.outputs)));
    json_put_count(object, "holds", facts.holds);
    json_put_count(object, "multiple_changes", facts.multiple_changes);
    json_put(object, "duration_s", json_real((double)facts.duration / SECOND));
    json_put(object, "warnings", json_texts(setup->warnings));
    if (facts.replay)
        put_replay(object, facts.replay);
    if (facts.score)
        json_put(object, "score", score_json(facts.score));
    json_print(object);
}

static bool hold_up_to_spec(const struct setup *on_spec, const struct timing *timing, bool scores,
                            struct facts *facts, struct error *error)
{
    const struct program *program = on_spec->simulation.program;
    facts->replay = replay_run(program, on_spec->sequence, timing, error);
    if (!facts->replay || !scores || facts->replay->wrong_count > 0)
        return facts->replay != NULL;
    facts->score = score_sequence(program, on_spec->sequence, timing, error);
    return facts->score != NULL;
}

static int check(const struct run_request *request, bool scores)
{
    struct error error;
    g_autoptr(Setup) setup = setup_load(request, &error);
    if (!setup || !setup_check(setup, &request->play, &error))
        return command_fail(&error);

    /* With a bench file too, the sequence is read once more, for the specification's names. */
    struct run_request spec_only = {.sequence = request->sequence,
                                    .spec = request->spec,
                                    .simulation = request->simulation,
                                    .table = request->table};
    g_autoptr(Setup) second =
        request->spec && request->bench ? setup_load(&spec_only, &error) : NULL;
    if (second)
        texts_merge(setup->warnings, second->warnings);
    say_warnings(setup->warnings);
    g_auto(Facts) facts = gather_facts(setup);
    const struct setup *on_spec = request->bench ? second : setup;
    if (request->spec &&
        (!on_spec || !hold_up_to_spec(on_spec, &setup->bench->timing, scores, &facts, &error)))
        return command_fail(&error);

    (command_wants_json ? print_json : print_text)(setup, facts);
    bool has_wrong_steps = facts.replay && facts.replay->wrong_count > 0;
    bool has_survivors = facts.score && facts.score->survivors->len > 0;
    return has_wrong_steps || has_survivors ? VERDICT_FAIL : 0;
}

static int check_campaign(const struct run_request *request)
{
    struct error error;
    bool has_bench = request->bench && !request->spec;
    if (!has_bench)
        error_format(&error, ERROR_INPUT,
                     "%s is taken for a campaign; check it with -c BENCH, and without --spec",
                     request->sequence);
    g_autoptr(Schedule) schedule = has_bench ? schedule_load(request, NULL, &error) : NULL;
    if (!schedule)
        return command_fail(&error);
    say_warnings(schedule->warnings);
    json_auto_t *report =
        json_pack("{s:i, s:s, s:i, s:f, s:o}", "format", PLCBENCH_FORMAT, "kind", "campaign",
                  "runs", (int)schedule->runs->len, "duration_s",
                  (double)schedule->duration / SECOND, "warnings", json_texts(schedule->warnings));
    if (command_wants_json)
        json_print(report);
    else
        say("a campaign of %u run%s, about %s", schedule->runs->len,
            words_plural(schedule->runs->len), duration_rounded(schedule->duration).text);
    return 0;
}

static int check_main(const struct command *command, int argc, char **argv)
{
    g_auto(RunRequest) request = {0};
    gboolean scores = FALSE;
    struct table_flags table = {0};
    const GOptionEntry options[] = {
        OPTION_BENCH(&request.bench),
        OPTION_TEXT("spec", 0, &request.spec, "SPEC",
                    "Replay it on this specification, for wrong expectations and coverage"),
        OPTION_FLAG("score", &scores,
                    "With --spec: play it on every single fault of the specification"),
        OPTION_TIMING(&request.timing),
        OPTION_JSON,
        OPTIONS_CHOICE(&request.simulation.choice),
        OPTIONS_TABLE(&table, &request),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    if (!command_parse(command, options, 1, argc, argv, &error) ||
        ((scores || request.timing) &&
         !command_require(request.spec, "with --score or --timing, --spec SPEC", &error)))
        return command_fail(&error);
    request.sequence = g_strdup(argv[1]);
    command_table_options(&table, &request);
    int status = 0;
    if (check_other_file(&request, &status))
        return status;
    return work_asks_for_campaign(&request) ? check_campaign(&request) : check(&request, scores);
}

const struct command CHECK_COMMAND = {
    .name = "check",
    .operands = "FILE [-c BENCH] [--spec SPEC]",
    .summary = "Say what a file is, and check it, touching no device.",
    .main = check_main,
};
