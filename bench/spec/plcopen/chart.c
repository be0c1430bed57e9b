#include "spec/plcopen/chart.h"

#include "base/words.h"
#include "spec/iec/declare.h"
#include "spec/iec/symbols.h"
#include "spec/iec/terms.h"
#include "spec/plcopen/actions.h"
#include "spec/plcopen/body.h"
#include "spec/plcopen/codesys.h"
#include "spec/plcopen/network.h"

#include <string.h>

bool chart_owns(const xmlNode *element)
{
    static const char *const KINDS[] = {"step",
                                        "transition",
                                        "jumpStep",
                                        "actionBlock",
                                        "selectionDivergence",
                                        "selectionConvergence",
                                        "simultaneousDivergence",
                                        "simultaneousConvergence",
                                        NULL};
    return words_find(KINDS, xml_name(element)) >= 0;
}

/* Its body is a bare expression, or else assigns to the transition's name. */
static bool compile_named_transition(const struct frame *frame, const xmlNode *transition)
{
    const char *name = xml_attribute(transition, "name");
    const xmlNode *body = xml_child(transition, "body");
    struct symbol *result =
        declare_hidden(frame, name, emit_slot(frame->program), xml_place(transition));
    if (!result)
        return false;
    emit_copy(frame->program, result->slot, SLOT_FALSE);
    if (xml_is(body_language(body), "ST")) {
        g_autofree char *text = code_text(frame, body_language(body));
        struct value value;
        if (!text)
            return false;
        const char *assignment = strstr(text, ":=");
        if (!assignment || assignment == words_skip_blanks(text))
            return code_evaluate(frame, body_language(body), result->name, &value) &&
                   symbol_write(frame, result, value, result->place);
    }
    return body_compile(frame, transition, body) &&
           (result->is_written ||
            refuse(frame, transition, "the transition never assigns to '%s'; make it do so", name));
}

static bool compile_condition(struct diagram *diagram, const xmlNode *transition, const char *owner,
                              slot_index *result)
{
    const struct frame *frame = diagram->frame;
    const xmlNode *condition = xml_child(transition, "condition");
    const xmlNode *reference = xml_child(condition, "reference");
    const xmlNode *text = xml_child(xml_child(condition, "inline"), "ST");
    struct origin origin = {xml_place(transition), owner};
    struct value value;
    bool compiled = false;
    if (reference)
        compiled = terms_evaluate(frame, xml_attribute(reference, "name"), origin, &value);
    else if (text)
        compiled = code_evaluate(frame, text, owner, &value);
    else if (network_is_wired(condition))
        compiled = network_input(diagram, condition, owner, &value);
    else
        return refuse(frame, transition,
                      "this transition needs a condition: in ST, by name, or wired");
    if (compiled)
        *result =
            value_slot(frame, network_modify(frame, condition, "", owner, value), origin.place);
    return compiled;
}

static struct evolving_step *step_at(const GPtrArray *steps, size_t index)
{
    return &((struct chart_step *)g_ptr_array_index(steps, index))->evolving;
}

static void fire(struct program *program, const struct chart_transition *transition,
                 slot_index fires, struct origin origin)
{
    /* A step that an earlier transition leaves is no longer there for this one. */
    for (size_t i = 0; i < transition->from->len; i++) {
        const struct evolving_step *step = step_at(transition->from, i);
        fires = emit_and_not(program, emit(program, OP_AND, fires, step->active), step->leaving);
    }
    for (size_t i = 0; i < transition->from->len; i++)
        evolution_leave(program, step_at(transition->from, i), fires);
    for (size_t i = 0; i < transition->to->len; i++) {
        evolution_enter(program, step_at(transition->to, i), fires, origin);
        if (g_ptr_array_find(transition->from, g_ptr_array_index(transition->to, i), NULL))
            emit_notice(program, origin.place,
                        "'%s' leads back to itself and is taken to stay active: its time and its "
                        "pulses do not start again",
                        step_at(transition->to, i)->name);
    }
}

static bool compile_transition(struct diagram *diagram, const struct chart_transition *transition,
                               const struct frame *evolving)
{
    const struct frame *frame = diagram->frame;
    const xmlNode *node = transition->element->node;
    if (transition->from->len == 0 || transition->to->len == 0)
        return refuse(frame, node, "this transition lacks a step before or after it; wire it");
    struct origin origin = {xml_place(node), emit_text(frame->program, "%s -> %s",
                                                       step_at(transition->from, 0)->name,
                                                       step_at(transition->to, 0)->name)};
    struct frame testing = *frame;
    testing.surely_active = step_at(transition->from, 0)->active;
    slot_index condition = 0;
    diagram->frame = &testing;
    bool compiled = compile_condition(diagram, node, origin.owner, &condition);
    diagram->frame = frame;
    if (compiled)
        fire(frame->program, transition, frame_gate(evolving, condition), origin);
    return compiled && emit_check_size(frame->program, origin.place, frame->compiler->error);
}

/* Conditions are worked out in every scan; transitions fire only while `may_fire`. */
static bool evolve(struct diagram *diagram, const struct layout *layout, slot_index may_fire)
{
    const struct frame *frame = diagram->frame;
    const xmlNode *named = xml_child(frame_pou(frame), "transitions");
    for (const xmlNode *transition = xml_child(named, "transition"); transition;
         transition = xml_next(transition, "transition")) {
        if (!compile_named_transition(frame, transition))
            return false;
    }
    struct frame evolving = frame_if(frame, may_fire);
    for (size_t i = 0; i < layout->transitions->len; i++) {
        if (!compile_transition(diagram, g_ptr_array_index(layout->transitions, i), &evolving))
            return false;
    }
    if (!network_finish(diagram))
        return false;
    for (size_t i = 0; i < layout->steps->len; i++)
        evolution_apply(frame->program, step_at(layout->steps, i));
    return true;
}

/* Transitions come first, except in the first scan: the initial step's actions get their turn. */
static bool compile_iec_scan(struct diagram *diagram, const struct layout *layout)
{
    const struct frame *frame = diagram->frame;
    slot_index has_run = frame->enable == SLOT_TRUE ? SLOT_STARTED : emit_slot(frame->program);
    if (!evolve(diagram, layout, has_run) || !actions_compile(frame, layout))
        return false;
    if (has_run != SLOT_STARTED)
        emit_into(frame->program, OP_OR, has_run, has_run, frame->enable);
    return true;
}

static bool compile_codesys_scan(struct diagram *diagram, const struct layout *layout)
{
    const struct frame *frame = diagram->frame;
    struct frame running;
    if (!codesys_apply_flags(frame, layout, &running))
        return false;
    diagram->frame = &running;
    bool compiled = codesys_compile_step_actions(&running, layout) &&
                    actions_compile(&running, layout) && evolve(diagram, layout, SLOT_TRUE);
    diagram->frame = frame;
    return compiled;
}

static bool has_initial_step(const struct layout *layout)
{
    for (size_t i = 0; i < layout->steps->len; i++) {
        const struct chart_step *step = g_ptr_array_index(layout->steps, i);
        if (xml_flag(step->node, "initialStep"))
            return true;
    }
    return false;
}

bool chart_compile(const struct frame *frame, const xmlNode *language)
{
    if (xml_child(language, "macroStep"))
        return refuse(frame, xml_child(language, "macroStep"),
                      "a <macroStep> is not supported; draw its steps in the chart itself");
    g_autoptr(Diagram) diagram = diagram_read(frame, language);
    g_autoptr(Layout) layout = diagram ? layout_read(diagram) : NULL;
    if (!layout)
        return false;
    if (!has_initial_step(layout))
        return refuse(frame, language, "no step is initial, so nothing could happen; mark one");
    return frame_project(frame)->is_codesys ? compile_codesys_scan(diagram, layout)
                                            : compile_iec_scan(diagram, layout);
}
