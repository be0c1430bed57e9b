#include "plan/verify/loop_analysis.h"

#include "base/terminal.h"
#include "base/texts.h"
#include "base/version.h"
#include "plan/forecast/plan_rows.h"
#include "plan/generate/options.h"
#include "plan/verify/story.h"
#include "plan/verify/violations.h"

#define STAGE "story"

enum {
    MOST_SCANS = 1000 /* a controller that needs more is taken to oscillate */
};

const char *const STANDING_NAMES[] = {"proved", "violated", "undecided", NULL};

struct verifier {
    struct closed_loop *loop;
    struct loop_analysis *result;
    enum standing if_unrefuted;
    unsigned segments;
};

static void clear_claim(void *data)
{
    struct claim *claim = data;
    g_free(claim->text);
    g_free(claim->segment);
    g_clear_pointer(&claim->story, g_ptr_array_unref);
}

/* It takes over the claim's text and any story, and the path of its violation, which may be NULL.
 */
static void add_claim(struct verifier *verifier, struct claim claim, GArray *path)
{
    claim.standing = path ? STANDING_VIOLATED : verifier->if_unrefuted;
    if (path && !claim.story)
        claim.story = story_tell(verifier->loop, path);
    if (path && story_plan(verifier->loop, path))
        claim.segment = g_strdup_printf(STAGE "-%u", ++verifier->segments);
    if (path)
        g_array_unref(path);
    g_array_append_val(verifier->result->claims, claim);
}

static bool verify_property(struct verifier *verifier, size_t index, struct error *error)
{
    const struct closed_loop *loop = verifier->loop;
    const struct property *property = plant_property(loop->plant, index);
    struct claim claim = {.kind = PROPERTY_KIND_NAMES[property->kind], .place = property->place};
    struct neglect neglect = {0};
    if (property->kind == PROPERTY_NEVER) {
        claim.text = g_strconcat("never ", property->text, NULL);
        add_claim(verifier, claim, violation_of_never(loop, index));
    } else if (property->kind == PROPERTY_ALWAYS_REACHABLE) {
        claim.text = g_strconcat("always reachable: ", property->text, NULL);
        add_claim(verifier, claim, violation_of_reachability(loop, index));
    } else if (response_find_neglect(loop, index, &neglect, error)) {
        claim.text = g_strdup(property->text);
        claim.is_vacuous = loop->is_whole && !condition_ever_holds(loop, index);
        claim.story = neglect.path ? story_tell_neglect(loop, &neglect) : NULL;
        add_claim(verifier, claim, neglect.path);
    } else {
        return false;
    }
    return true;
}

static GArray *path_to_any(const struct closed_loop *loop, uint32_t node)
{
    return node == NO_KEY ? NULL : path_to_node(loop, node);
}

static void verify_own_rules(struct verifier *verifier)
{
    const struct closed_loop *loop = verifier->loop;
    const GArray *rules = loop->search->program->nevers;
    for (size_t i = 0; i < rules->len; i++) {
        const struct rule *rule = program_rule(rules, i);
        struct claim claim = {.kind = PROPERTY_KIND_NAMES[PROPERTY_NEVER],
                              .text = g_strconcat("never ", rule->text, NULL),
                              .place = rule->place};
        add_claim(verifier, claim, path_to_any(loop, loop->broken_rules[i]));
    }
}

static char *describe_hazard(const struct closed_loop *loop, enum hazard_kind kind)
{
    const struct check *check = loop->search->planning.reference->failed_check;
    if (kind == HAZARD_OSCILLATION)
        return g_strdup("(the PLC then oscillates)");
    if (kind == HAZARD_STOP && check)
        return g_strdup_printf("(the PLC then stops: line %u: %s)", check->place.line,
                               check->problem);
    return g_strdup("(the specification rules these inputs out, as by 'assume')");
}

/* Where the controller gives no answer, nothing can be said of what would follow. */
static void verify_convergence(struct verifier *verifier)
{
    const struct closed_loop *loop = verifier->loop;
    struct claim claim = {.kind = "convergence",
                          .text = g_strdup("the PLC and the plant always come to rest")};
    for (enum hazard_kind kind = 0; kind < HAZARD_KINDS; kind++) {
        g_autoptr(GArray) path = path_to_any(loop, loop->hazards[kind]);
        if (!path)
            continue;
        claim.standing = STANDING_VIOLATED;
        claim.story = story_tell(loop, path);
        g_ptr_array_add(claim.story, describe_hazard(loop, kind));
        g_array_append_val(verifier->result->claims, claim);
        verifier->if_unrefuted = STANDING_UNDECIDED;
        return;
    }
    GArray *path = violation_by_livelock(loop);
    if (path) {
        claim.story = story_tell(loop, path);
        texts_add(claim.story, "(the two then answer each other for ever, with no time passing)");
    }
    add_claim(verifier, claim, path);
    verifier->if_unrefuted = path ? STANDING_UNDECIDED : verifier->if_unrefuted;
}

static void list_limits(const struct closed_loop *loop, GPtrArray *limits)
{
    const struct signals *signals = plant_signals(loop->plant);
    struct bits buttons = plant_moves_buttons(loop->search->moves);
    g_autofree char *sampled = names_join(signals->inputs, loop->sampled);
    g_autofree char *pulsing = names_join(signals->outputs, loop->pulsing);
    texts_add(limits, "a proof takes no account of durations: movements and timers may end in any "
                      "order, one at a time, and 'within' is judged only by 'plcbench plant'");
    g_autofree char *all = names_join(signals->inputs, buttons);
    if (bits_any(buttons))
        texts_add(limits, "no sensor drives these, so the operator does: %s", all);
    if (bits_count(buttons) > MAX(bits_count(loop_joint_buttons(loop)), 1))
        texts_add(limits, "the operator is taken to change one %sinput at a time",
                  bits_any(loop_joint_buttons(loop)) ? "numeric " : "");
    if (bits_any(loop->sampled))
        texts_add(limits,
                  "nothing is proved, since only some values of these were tried: %s; give each a "
                  "whole type with at most 256 values, or a constant sensor",
                  sampled);
    if (bits_any(loop->pulsing))
        texts_add(limits,
                  "these outputs pulse for a scan or so before they settle, and the proofs take it "
                  "that the machine does not notice: %s",
                  pulsing);
    if (!loop->is_whole)
        texts_add(limits, "the loop has too many states, so nothing is proved; model less of the "
                          "machine, or give its variables fewer steps");
}

static bool write_stories(const struct verifier *verifier, struct error *error)
{
    struct search *search = verifier->loop->search;
    struct loop_analysis *result = verifier->result;
    if (verifier->segments == 0)
        return true;
    plan_close(search->plan);
    result->stories = sequence_new_for(search->settings.signals);
    sequence_add_comment(result->stories,
                         "method: stories of violations, by plcbench " PLCBENCH_VERSION);
    sequence_add_comment(result->stories,
                         "assumes: the PLC does as the program that was analysed, so a segment "
                         "that passes shows the violation on the rack");
    for (size_t i = 0; i < result->claims->len; i++) {
        const struct claim *claim = loop_analysis_claim(result, i);
        g_autofree char *text = terminal_escape(claim->text);
        g_autofree char *line =
            claim->segment ? g_strdup_printf("%s violates: %.300s", claim->segment, text) : NULL;
        g_autofree char *valid = line ? g_utf8_make_valid(line, -1) : NULL;
        if (valid)
            sequence_add_comment(result->stories, valid);
    }
    return plan_write_rows(search->plan, result->stories, error);
}

static bool verify(struct verifier *verifier, struct error *error)
{
    const struct closed_loop *loop = verifier->loop;
    verifier->result->states = loop->nodes.count;
    for (uint32_t node = 0; node < loop->nodes.count; node++)
        verifier->result->stable_states += loop_node(loop, node)->is_stable;
    list_limits(loop, verifier->result->limits);
    loop->search->plan->stage = STAGE;
    verify_convergence(verifier);
    add_claim(
        verifier,
        (struct claim){.kind = "deadlock",
                       .text = g_strdup("no deadlock: the machine can always be moved again")},
        violation_by_deadlock(loop));
    for (size_t i = 0; i < loop->plant->properties->len; i++) {
        if (!verify_property(verifier, i, error))
            return false;
    }
    verify_own_rules(verifier);
    return write_stories(verifier, error);
}

static bool check_timers(const struct program *program, struct error *error)
{
    for (size_t i = 0; i < program->timers->len; i++) {
        const struct timer *timer = program_timer(program, i);
        if (timer->age != SLOT_FALSE)
            return error_at(error, timer->place,
                            "the program reads how long %s has run, and a proof takes no account "
                            "of durations; try it with 'plcbench plant --sim'",
                            timer->name);
    }
    return true;
}

struct loop_analysis *loop_analysis_run(const struct program *program, const struct plant *plant,
                                        struct error *error)
{
    struct generation_options options = generation_defaults();
    options.plant = plant;
    struct search_settings settings = generation_search_settings(&options, &program->signals);
    settings.pass_limit = MOST_SCANS;
    g_autoptr(Search) search =
        check_timers(program, error) ? search_new(program, &settings, error) : NULL;
    g_autoptr(ClosedLoop) loop = search ? closed_loop_explore(search, error) : NULL;
    if (!loop)
        return NULL;
    g_autoptr(LoopAnalysis) result = g_new0(struct loop_analysis, 1);
    result->claims = g_array_new(FALSE, TRUE, sizeof(struct claim));
    result->limits = texts_new();
    g_array_set_clear_func(result->claims, clear_claim);
    struct verifier verifier = {
        loop, result,
        loop->is_whole && !bits_any(loop->sampled) ? STANDING_PROVED : STANDING_UNDECIDED, 0};
    return verify(&verifier, error) ? g_steal_pointer(&result) : NULL;
}

void loop_analysis_free(struct loop_analysis *analysis)
{
    if (!analysis)
        return;
    g_array_unref(analysis->claims);
    g_ptr_array_unref(analysis->limits);
    sequence_free(analysis->stories);
    g_free(analysis);
}

const struct claim *loop_analysis_claim(const struct loop_analysis *analysis, size_t index)
{
    return &g_array_index(analysis->claims, struct claim, index);
}

size_t loop_analysis_count(const struct loop_analysis *analysis, enum standing standing)
{
    size_t count = 0;
    for (size_t i = 0; i < analysis->claims->len; i++)
        count += loop_analysis_claim(analysis, i)->standing == standing;
    return count;
}
