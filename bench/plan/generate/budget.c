#include "plan/generate/budget.h"

#include "base/stop.h"
#include "base/texts.h"
#include "plan/forecast/plan_rows.h"
#include "plan/generate/timed.h"
#include "plan/search/plant_cover.h"
#include "plan/search/timer_tests.h"
#include "plan/search/walks.h"
#include "spec/faults/model.h"

#define SHORT_WAIT (10 * SECOND)
#define LONG_TEST (10 * MINUTE)
#define SHORTEST_SEGMENT (4 * SECOND)

enum {
    RESETS_IN_A_SEGMENT = 15,     /* it lasts as long as so many */
    PERCENT_FOR_TRANSITIONS = 95, /* of the time that the modelled faults leave */
    MOST_PASSES_OF_A_GRAFCET = 200,
    FEWEST_PASSES = 4,
    UNKNOWN_LISTED = 20,
    SEGMENTS_IN_A_SHARD = 8, /* at least, so that shares come out even */
};

struct planner {
    const struct generation_options *options;
    struct search *search;
    struct fault_model *model;
    struct pursuit *pursuit;
    struct timer_tests *timers;
    struct plant_graph graph; /* empty with no plant */
    struct plan_mark fitting; /* the longest that is within the budget */
    struct generation_facts *facts;
};

static void note_growth(void *context)
{
    struct planner *planner = context;
    const struct plan_mark *committed = &planner->search->plan->committed;
    if (committed->length <= planner->options->budget)
        planner->fitting = *committed;
}

/* Each round may go on until so many hundredths of the allowance are spent. */
static void run_round(const struct planner *planner, struct round round, unsigned percent)
{
    round.most_work = search_allowance(planner->search) / 100 * percent;
    pursuit_round(planner->pursuit, round);
}

static void pursue_faults(struct planner *planner)
{
    struct search *search = planner->search;
    bool has_timers = search->program->timers->len > 0;
    search->plan->stage = "faults";
    proofs_learn(search->proofs, search->trace);
    run_round(planner, (struct round){.rank = RANK_BASIC, .diligence = DILIGENCE_FULL}, 15);
    timer_tests_plan(planner->timers, -1, SHORT_WAIT);
    if (has_timers)
        run_round(planner, (struct round){RANK_BASIC, SHORT_WAIT, .diligence = DILIGENCE_FULL}, 25);
    proofs_learn(search->proofs, search->trace);
    pursuit_forget_failed_proofs(planner->pursuit);
    run_round(planner, (struct round){.rank = RANK_NEAR, .diligence = DILIGENCE_QUICK}, 30);
    run_round(planner, (struct round){.rank = RANK_FAR, .diligence = DILIGENCE_QUICK}, 40);
    run_round(planner, (struct round){RANK_FAR, SHORT_WAIT, .diligence = DILIGENCE_FAIR}, 55);
    /* Proofs cost no rack time, and each one is a fault that nobody need wonder about. */
    pursuit_prove(planner->pursuit,
                  search_allowance(search) / 100 * (search->settings.is_long ? 140 : 100));
    run_round(planner, (struct round){RANK_FAR, SHORT_WAIT, .diligence = DILIGENCE_FULL}, 90);
    timer_tests_plan(planner->timers, SHORT_WAIT, FOREVER);
    run_round(planner, (struct round){RANK_FAR, FOREVER, DILIGENCE_FULL, .is_persistent = true},
              95);
    run_round(planner, (struct round){RANK_FAR, FOREVER, DILIGENCE_DEEP, .is_persistent = true},
              80);
    pursuit_catch_up(planner->pursuit);
    pursuit_catch_up(planner->timers->pursuit);
}

static void spend_the_rest(struct planner *planner)
{
    struct search *search = planner->search;
    struct fault_account *account = &planner->facts->faults;
    bool is_unbounded = planner->options->ends_once_covered;
    nanos used = search->plan->committed.length;
    nanos share = used + (account->budget - used) / 100 * PERCENT_FOR_TRANSITIONS;
    search->plan->stage = search->moves ? "couples" : "transitions";
    if (search->moves)
        plant_cover_couples(search, &planner->graph, is_unbounded ? FOREVER : share);
    else
        account->transitions = transitions_identify(search, share);
    search->plan->stage = "walk";
    if (is_unbounded)
        account->budget = duration_round_up(search->plan->committed.length, SECOND);
    else
        walks_fill(search, account->budget);
    if (search->moves)
        planner->facts->covered = plant_cover_couples(search, &planner->graph, 0);
    plan_close(search->plan);
}

/* `was_caught` has the stretch at which each was, before the plan was cut short. */
static void take_account(const struct planner *planner, const uint32_t *was_caught)
{
    const struct pursuit *pursuit = planner->pursuit;
    struct fault_account *account = &planner->facts->faults;
    account->total = pursuit->faults->len;
    account->most_names = planner->model->most_names;
    for (uint32_t i = 0; i < account->total; i++) {
        enum fate fate = pursuit->simulation->caught_at[i] != NOT_CAUGHT ? FATE_CAUGHT
                         : pursuit->proof_efforts[i] == PROOF_FOUND      ? FATE_EQUIVALENT
                         : was_caught[i] != NOT_CAUGHT                   ? FATE_NEEDS_TIME
                                                                         : FATE_UNKNOWN;
        account->of_fate[fate]++;
        if (fate == FATE_UNKNOWN && account->unknown->len < UNKNOWN_LISTED)
            g_ptr_array_add(account->unknown, fault_describe(planner->search->program,
                                                             fault_model_at(planner->model, i)));
    }
}

/* Where the couples will all be covered anyway, they catch most faults on their way. */
static void begin_with_plant(struct planner *planner)
{
    planner->graph = plant_graph_make(planner->search);
    planner->facts->couples = key_set_count(&planner->graph.couples);
    planner->facts->may_have_more_couples = !planner->graph.is_whole;
    if (!planner->options->ends_once_covered)
        return;
    planner->search->plan->stage = "couples";
    plant_cover_couples(planner->search, &planner->graph, FOREVER);
    note_growth(planner);
}

static void plan_steps(struct planner *planner)
{
    struct search *search = planner->search;
    struct fault_account *account = &planner->facts->faults;
    planner->pursuit->has_grown = planner->timers->pursuit->has_grown = note_growth;
    planner->pursuit->context = planner->timers->pursuit->context = planner;
    if (search->moves)
        begin_with_plant(planner);
    pursue_faults(planner);
    account->needed = duration_round_up(search->plan->committed.length, SECOND);
    account->budget = planner->options->budget == BUDGET_AS_NEEDED ? MAX(account->needed, MINUTE)
                                                                   : planner->options->budget;

    g_autofree uint32_t *was_caught =
        g_memdup2(planner->pursuit->simulation->caught_at,
                  (planner->model->faults->len + 1) * sizeof(uint32_t));
    plan_rewind(search->plan, &planner->fitting);
    spend_the_rest(planner);
    pursuit_start_over(planner->timers->pursuit, planner->fitting.stretches);
    pursuit_start_over(planner->pursuit, planner->fitting.stretches);
    pursuit_catch_up_within(planner->pursuit, search_work(search) + search_allowance(search));
    take_account(planner, was_caught);
}

static void gather_facts(const struct planner *planner)
{
    const struct search *search = planner->search;
    const struct reference *reference = search->planning.reference;
    const struct check *check = reference->failed_check;
    struct generation_facts *facts = planner->facts;
    facts->short_timer = timer_tests_report(planner->timers, facts->tested_timers, facts->untested);
    facts->is_timed = search->program->timers->len > 0;
    facts->oldest = planner->options->oldest;
    facts->most_scans = search->program->repeats_until_stable ? 1 : reference->most_passes;
    facts->outputs_can_change = reference_changes_an_output(reference);
    if (facts->is_timed && (!search->has_quiet_start || plan_depends_on_age(search->plan)))
        timed_warn_of_age("the specification", planner->options, facts);
    if (planner->options->scan > generation_defaults().scan &&
        (facts->most_scans + 1) * planner->options->scan > planner->options->timing.settle)
        texts_add(facts->warnings,
                  "the outputs may need %u scans of %s, which is longer than 'settle'; raise that",
                  facts->most_scans + 1, duration_exact(planner->options->scan).text);
    if (reference->has_oscillated)
        texts_add(
            facts->warnings,
            "some changes of its inputs do not settle within %u scans, and the sequence keeps "
            "clear of them; "
            "'plcbench analyze' shows an oscillation, and a longer 'settle' allows more scans",
            reference->pass_limit);
    if (check)
        texts_add(
            facts->warnings,
            "some inputs would stop the PLC, and the sequence keeps clear of them: line %u: %s",
            check->place.line, check->problem);
}

/* A simulated PLC scans once in a millisecond, and the test should pass on one. */
struct search_settings budget_search_settings(const struct program *program,
                                              const struct generation_options *options)
{
    struct search_settings settings = generation_search_settings(
        options, options->signals ? options->signals : &program->signals);
    nanos scans = options->timing.settle / MIN(options->scan, MILLISECOND) - 2;
    settings.rest = options->rest;
    settings.pass_limit = program->repeats_until_stable
                              ? MOST_PASSES_OF_A_GRAFCET
                              : (unsigned)CLAMP(scans, FEWEST_PASSES, MOST_PASSES_OF_A_GRAFCET);
    settings.segment_length =
        MAX(RESETS_IN_A_SEGMENT * (settings.reset_time + options->timing.grace), SHORTEST_SEGMENT);
    if (options->shards > 1) {
        nanos share =
            (options->budget == BUDGET_AS_NEEDED ? MINUTE : options->budget) / options->shards;
        settings.segment_length = MIN(settings.segment_length, share / SEGMENTS_IN_A_SHARD);
    }
    settings.is_long = options->budget >= LONG_TEST && options->budget != BUDGET_AS_NEEDED;
    settings.avoids_glitches = options->timing.glitches_fail;
    return settings;
}

struct sequence *budget_generate(const struct program *program,
                                 const struct generation_options *options,
                                 struct generation_facts *facts, struct error *error)
{
    struct search_settings settings = budget_search_settings(program, options);
    g_autoptr(Search) search = search_new(program, &settings, error);
    g_autoptr(FaultModel) model = search ? fault_model_new(program, FAULTS_ALL) : NULL;
    g_autoptr(Pursuit) pursuit = search ? pursuit_new(search, model->faults, error) : NULL;
    g_autoptr(TimerTests) timers = pursuit ? timer_tests_new(search, error) : NULL;
    if (!timers)
        return NULL;
    struct planner planner = {options, search, model, pursuit, timers, .facts = facts};
    plan_steps(&planner);
    gather_facts(&planner);
    plant_graph_clear(&planner.graph);
    g_autoptr(Sequence) sequence = sequence_new_for(settings.signals);
    if (!stop_check(error) || !plan_write_rows(search->plan, sequence, error))
        return NULL;
    if (sequence->segments->len < options->shards)
        texts_add(facts->warnings,
                  "its %u segments are too few for %u shards; raise the budget, or use fewer racks",
                  sequence->segments->len, options->shards);
    return g_steal_pointer(&sequence);
}
