#include "spec/plcopen/actions.h"

#include "base/words.h"
#include "spec/iec/symbols.h"
#include "spec/iec/terms.h"
#include "spec/plcopen/body.h"

enum qualifier {
    NON_STORED,
    SET,
    RESET,
    PULSE,
    PULSE_ON_ENTRY,
    PULSE_ON_EXIT,
    DELAYED,
    LIMITED,
};

static const char *const QUALIFIERS[] = {"N", "S", "R", "P", "P1", "P0", "D", "L", NULL};

/* One action, with what all the steps that name it ask of it. */
struct action {
    const char *name;
    const xmlNode *owner;    /* where it is defined, or first named */
    const xmlNode *body;     /* or NULL, and */
    struct symbol *variable; /* this instead */
    slot_index asked;        /* by N, P, D or L */
    slot_index asked_once;   /* by P1 or P0, which never get a final scan */
    slot_index set;
    slot_index reset;
    slot_index runs;
};

const xmlNode *actions_find(const struct frame *frame, const char *name)
{
    const xmlNode *action = xml_child(xml_child(frame_pou(frame), "actions"), "action");
    while (action && !words_equal(xml_attribute(action, "name"), name))
        action = xml_next(action, "action");
    return action;
}

static bool identify(const struct frame *frame, const xmlNode *association, struct action *action)
{
    const xmlNode *text = xml_child(association, "inline");
    *action = (struct action){.owner = association, .body = text};
    if (text) {
        action->name = emit_text(frame->program, "line %u", xml_place(text).line);
        return true;
    }
    action->name = xml_attribute(xml_child(association, "reference"), "name");
    const xmlNode *named = actions_find(frame, action->name);
    if (named) {
        action->owner = named;
        action->body = xml_child(named, "body");
        return true;
    }
    action->variable = symbol_require(frame, action->name, xml_place(association));
    return action->variable != NULL;
}

static struct action *find_or_add(const struct frame *frame, GArray *actions,
                                  const xmlNode *association)
{
    struct action action;
    if (!identify(frame, association, &action))
        return NULL;
    for (size_t i = 0; i < actions->len; i++) {
        struct action *known = &g_array_index(actions, struct action, i);
        if (action.variable ? known->variable == action.variable : known->owner == action.owner)
            return known;
    }
    g_array_append_val(actions, action);
    return &g_array_index(actions, struct action, actions->len - 1);
}

/* When an association with this qualifier applies. */
static bool qualify(const struct frame *frame, const xmlNode *association, enum qualifier qualifier,
                    struct origin origin, slot_index *applies)
{
    struct value duration;
    if (qualifier == PULSE || qualifier == PULSE_ON_ENTRY || qualifier == PULSE_ON_EXIT)
        *applies = frame_edge(frame, *applies, qualifier != PULSE_ON_EXIT, origin);
    if (qualifier != DELAYED && qualifier != LIMITED)
        return true;
    if (!terms_evaluate(frame, xml_attribute(association, "duration"), origin, &duration))
        return false;
    if (duration.kind != VALUE_TIME)
        return refuse(frame, association, "give this action a fixed duration, such as T#2s");
    slot_index elapsed =
        emit_timer(frame->program, OP_TON, frame_hold(frame, *applies), duration.time, origin);
    *applies = qualifier == DELAYED ? elapsed : emit_and_not(frame->program, *applies, elapsed);
    return true;
}

static void join(struct program *program, slot_index *sum, slot_index term)
{
    *sum = *sum == SLOT_FALSE ? term : emit(program, OP_OR, *sum, term);
}

static bool associate(const struct frame *frame, const struct chart_step *step,
                      const xmlNode *association, GArray *actions)
{
    struct program *program = frame->program;
    const char *letters = xml_attribute(association, "qualifier");
    int qualifier = letters[0] == '\0' ? NON_STORED : words_find(QUALIFIERS, letters);
    if (qualifier < 0)
        return refuse(frame, association,
                      "the qualifier %s is not supported; use N, S, R, P, P0, P1, D or L", letters);
    if (xml_flag(association->parent, "negated"))
        return refuse(frame, association, "a negated action block is not supported; redraw it");
    struct origin origin = {xml_place(association), step->evolving.name};
    struct action *action = find_or_add(frame, actions, association);
    slot_index applies = step->evolving.active;
    if (!action || !qualify(frame, association, (enum qualifier)qualifier, origin, &applies))
        return false;
    applies = emit_action(program, frame_gate(frame, applies), origin,
                          emit_text(program, "%s %s", QUALIFIERS[qualifier], action->name));
    if (qualifier == SET || qualifier == RESET)
        join(program, qualifier == SET ? &action->set : &action->reset, applies);
    else if (qualifier == PULSE_ON_ENTRY || qualifier == PULSE_ON_EXIT)
        join(program, &action->asked_once, applies);
    else
        join(program, &action->asked, applies);
    return true;
}

/* Beremiz writes a variable only when a step has a say in it, so that a body may write it too. */
static bool drive_variable(const struct frame *frame, const struct action *action, slot_index is_on,
                           struct origin origin)
{
    slot_index has_say = SLOT_TRUE;
    if (!frame_project(frame)->is_codesys) {
        has_say = emit(frame->program, OP_OR, action->asked, action->asked_once);
        if (action->asked != SLOT_FALSE || action->asked_once != SLOT_FALSE)
            join(frame->program, &has_say, frame_edge(frame, has_say, false, origin));
        join(frame->program, &has_say, action->set);
        join(frame->program, &has_say, action->reset);
    }
    struct frame writing = frame_if(frame, has_say);
    return symbol_write(&writing, action->variable, value_bool(is_on), origin.place);
}

static struct origin origin_of(const struct frame *frame, const struct action *action)
{
    return (struct origin){xml_place(action->owner), frame_qualify(frame, action->name)};
}

static bool run_body(const struct frame *frame, const struct action *action, slot_index runs)
{
    struct frame running = frame_if(frame, runs);
    return body_compile(&running, action->owner, action->body);
}

/*
 * CODESYS runs a body once more after its action has ended, before all that go on. That takes a
 * second copy of the body, so one that remembers anything stays in its turn.
 */
static bool run_final_scan(const struct frame *frame, struct action *action, bool is_first)
{
    struct program *program = frame->program;
    struct origin origin = origin_of(frame, action);
    slot_index has_ended = frame_edge(frame, action->runs, false, origin);
    if (body_is_stateless(frame, action->body))
        return run_body(frame, action, has_ended);
    if (!is_first)
        emit_notice(program, origin.place,
                    "as '%s' ends, it is taken to run in its alphabetical turn; CODESYS runs it "
                    "first, which matters if another action uses what it writes",
                    action->name);
    join(program, &action->runs, has_ended);
    return true;
}

/* Works out when the action runs, and sees to its final scan. */
static bool control_action(const struct frame *frame, struct action *action, bool is_first)
{
    struct program *program = frame->program;
    action->runs = action->asked;
    if (action->set != SLOT_FALSE)
        join(program, &action->runs,
             emit_memory(program, OP_RS, action->set, action->reset, origin_of(frame, action)));
    action->runs = emit_and_not(program, action->runs, action->reset);
    bool has_final_scan = !action->variable && frame_project(frame)->is_codesys &&
                          (action->asked != SLOT_FALSE || action->set != SLOT_FALSE);
    if (has_final_scan && !run_final_scan(frame, action, is_first))
        return false;
    join(program, &action->runs, emit_and_not(program, action->asked_once, action->reset));
    return true;
}

static bool run_actions(const struct frame *frame, GArray *actions)
{
    size_t first_body = 0;
    for (; first_body < actions->len; first_body++) {
        struct action *action = &g_array_index(actions, struct action, first_body);
        if (!action->variable)
            break;
        if (!control_action(frame, action, true) ||
            !drive_variable(frame, action, action->runs, origin_of(frame, action)))
            return false;
    }
    for (size_t i = first_body; i < actions->len; i++) {
        if (!control_action(frame, &g_array_index(actions, struct action, i), i == first_body))
            return false;
    }
    for (size_t i = first_body; i < actions->len; i++) {
        const struct action *action = &g_array_index(actions, struct action, i);
        if (!run_body(frame, action, action->runs))
            return false;
    }
    return true;
}

/* The sort is stable, so bodies otherwise run in the order in which the steps name them. */
static int by_turn(const void *first, const void *second, void *project)
{
    const struct action *a = first;
    const struct action *b = second;
    if (a->variable || b->variable)
        return (b->variable != NULL) - (a->variable != NULL);
    return ((const struct project *)project)->is_codesys ? g_ascii_strcasecmp(a->name, b->name) : 0;
}

static bool associate_all(const struct frame *frame, const struct chart_step *step, GArray *actions)
{
    for (size_t i = 0; i < step->action_blocks->len; i++) {
        for (const xmlNode *action = xml_child(g_ptr_array_index(step->action_blocks, i), "action");
             action; action = xml_next(action, "action")) {
            if (!associate(frame, step, action, actions))
                return false;
        }
    }
    return true;
}

bool actions_compile(const struct frame *frame, const struct layout *layout)
{
    g_autoptr(GArray) actions = g_array_new(FALSE, FALSE, sizeof(struct action));
    for (size_t i = 0; i < layout->steps->len; i++) {
        if (!associate_all(frame, g_ptr_array_index(layout->steps, i), actions))
            return false;
    }
    g_array_sort_with_data(actions, by_turn, (void *)frame_project(frame));
    return run_actions(frame, actions);
}
