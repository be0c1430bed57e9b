#include "spec/plcopen/chart.h"

#include "base/words.h"
#include "spec/iec/calls.h"
#include "spec/iec/chart.h"
#include "spec/iec/declare.h"
#include "spec/plcopen/associations.h"
#include "spec/plcopen/body.h"
#include "spec/plcopen/network.h"
#include "spec/plcopen/path_order.h"
#include "spec/st/comments.h"

#include <string.h>

struct drawn_chart {
    const xmlNode *language;
    const xmlNode *pou;
    struct diagram *diagram;
    const struct chart_layout *layout;
    bool lags; /* see TRAIT_WIRED_CONDITIONS_LAG */
};

/* What the compiler of charts calls back. */
struct chart_part {
    struct drawing drawing;
    const struct drawn_chart *chart;
    const struct element *transition; /* or NULL */
};

static const struct drawn_chart *chart_of(const struct drawing *drawing)
{
    return ((const struct chart_part *)drawing)->chart;
}

static const struct drawing *new_part(const struct frame *frame, struct chart_part part)
{
    return pool_keep(compiler_of(frame)->pool, g_memdup2(&part, sizeof part));
}

static const xmlNode *first_named_transition(const struct drawn_chart *chart)
{
    return xml_child(xml_child(chart->pou, "transitions"), "transition");
}

/* The <FBD> or <LD> of the named transition that a condition refers to; or NULL. */
static const xmlNode *named_network(const struct drawn_chart *chart, const xmlNode *condition)
{
    const char *name = xml_attribute(xml_child(condition, "reference"), "name");
    const xmlNode *named = name[0] ? first_named_transition(chart) : NULL;
    while (named && !words_equal(xml_attribute(named, "name"), name))
        named = xml_next(named, "transition");
    const xmlNode *language = body_language(xml_child(named, "body"));
    return xml_is(language, "FBD") || xml_is(language, "LD") ? language : NULL;
}

/* It may be a bare expression, or one after ":=". */
static bool is_expression(const struct frame *frame, const xmlNode *language)
{
    g_autofree char *text = xml_text(language);
    struct error ignored;
    struct cursor cursor;
    if (!xml_is(language, "ST") || !comments_begin_without(&cursor, text, xml_place(language),
                                                           compiler_of(frame)->pool, &ignored))
        return false;
    const char *assignment = strstr(cursor.at, ":=");
    return !assignment || assignment == cursor.at || parse_whole_expression(&cursor);
}

/* Its body is an expression, or else assigns to the transition's name. */
static void compile_named_transition(const struct frame *frame, const xmlNode *transition)
{
    const char *name = xml_attribute(transition, "name");
    const xmlNode *body = xml_child(transition, "body");
    struct symbol **result =
        frame_find_state(frame, sizeof(void *), "transition %p", (const void *)transition);
    if (!*result &&
        !(*result = declare_hidden(frame, name, emit_slot(frame->program), xml_place(transition))))
        return;
    struct frame testing = *frame;
    testing.owner = (*result)->name;
    emit_copy(frame->program, (*result)->slot, SLOT_FALSE);
    if (is_expression(frame, body_language(body))) {
        symbol_write(&testing, *result, code_evaluate(&testing, body_language(body)),
                     (*result)->place);
        return;
    }
    struct body code = body_read(compiler_of(frame)->pool, transition, body);
    body_run(&testing, &code);
    if (!(*result)->is_written && !code.refusal)
        refuse(frame, transition, "the transition never assigns to '%s'; make it do so", name);
}

static void run_named_transitions(const struct frame *frame, const struct drawing *drawing)
{
    const struct drawn_chart *chart = chart_of(drawing);
    for (const xmlNode *each = first_named_transition(chart); each;
         each = xml_next(each, "transition")) {
        if (!chart->lags || xml_is(body_language(xml_child(each, "body")), "ST"))
            compile_named_transition(frame, each);
    }
}

static void run_rest_of_network(const struct frame *frame, const struct drawing *drawing)
{
    struct diagram *diagram = chart_of(drawing)->diagram;
    const struct frame *outer = diagram->frame;
    diagram->frame = frame;
    network_finish(diagram);
    diagram->frame = outer;
}

/* What leads into the variable that has the transition's name; nothing else of the network runs. */
static struct value follow_named(const struct frame *frame, const xmlNode *language,
                                 const xmlNode *condition, bool is_only_read)
{
    const char *name = xml_attribute(xml_child(condition, "reference"), "name");
    g_autoptr(Diagram) diagram = diagram_read(frame, language);
    for (size_t i = 0; diagram && i < diagram->elements->len; i++) {
        const struct element *sink = g_ptr_array_index(diagram->elements, i);
        g_autofree char *text = xml_text(element_operand(sink));
        diagram->is_only_read = diagram->pulls_no_block = is_only_read;
        if (element_is_assignment(sink) && words_equal(words_trim(text), name))
            return network_input(diagram, sink->node, frame->owner);
    }
    refuse(frame, language, "the transition never assigns to '%s'; make it do so", name);
    return value_refused();
}

static struct value read_condition(const struct drawn_chart *chart, struct diagram *diagram,
                                   const xmlNode *transition)
{
    const struct frame *frame = diagram->frame;
    const xmlNode *condition = xml_child(transition, "condition");
    const xmlNode *reference = xml_child(condition, "reference");
    const xmlNode *text = xml_child(xml_child(condition, "inline"), "ST");
    if (chart->lags && named_network(chart, condition))
        return follow_named(frame, named_network(chart, condition), condition, true);
    if (reference) {
        const struct expression *name =
            code_parse(frame, xml_attribute(reference, "name"), xml_place(transition));
        return name ? evaluate(frame, name) : value_refused();
    }
    if (text)
        return code_evaluate(frame, text);
    if (network_is_wired(condition))
        return network_input(diagram, condition, frame->owner);
    refuse(frame, transition, "this transition needs a condition: in ST, by name, or wired");
    return value_refused();
}

static slot_index test_condition(const struct frame *frame, const struct drawing *drawing)
{
    const struct drawn_chart *chart = chart_of(drawing);
    const struct element *transition = ((const struct chart_part *)drawing)->transition;
    const struct frame *outer = chart->diagram->frame;
    chart->diagram->frame = frame;
    chart->diagram->statement++;
    struct value value = read_condition(chart, chart->diagram, transition->node);
    value = network_modify(chart->diagram, xml_child(transition->node, "condition"), "", transition,
                           value);
    chart->diagram->frame = outer;
    return value_condition(frame, value, xml_place(transition->node));
}

/* Runs the blocks and edges of every drawn condition, for the next scan's transitions to read. */
static void run_lagging_blocks(const struct frame *frame, const struct drawing *drawing)
{
    const struct drawn_chart *chart = chart_of(drawing);
    g_autoptr(Diagram) diagram = diagram_read(frame, chart->language);
    g_autoptr(GHashTable) followed = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; diagram && i < chart->layout->elements->len; i++) {
        const struct chart_element *each = g_ptr_array_index(chart->layout->elements, i);
        const xmlNode *condition = xml_child(each->element->node, "condition");
        const xmlNode *named = named_network(chart, condition);
        diagram->statement++;
        if (named && g_hash_table_add(followed, (void *)named))
            (void)follow_named(frame, named, condition, false);
        else if (network_is_wired(condition))
            (void)network_input(diagram, condition, each->element->owner);
    }
}

/* The first transition whose drawn condition may have a block or an edge; or NULL. */
static const xmlNode *first_that_could_lag(const struct drawn_chart *chart)
{
    bool own_has_state = !network_is_stateless(chart->language);
    for (size_t i = 0; i < chart->layout->elements->len; i++) {
        const xmlNode *node =
            ((const struct chart_element *)g_ptr_array_index(chart->layout->elements, i))
                ->element->node;
        const xmlNode *condition = xml_child(node, "condition");
        const xmlNode *named = named_network(chart, condition);
        if (named ? !network_is_stateless(named) : own_has_state && network_is_wired(condition))
            return node;
    }
    return NULL;
}

static void add_lagging_action(const struct frame *frame, const struct drawn_chart *chart)
{
    struct chart_step *initial = chart->layout->chart->steps;
    while (initial && !initial->is_initial)
        initial = initial->next;
    if (!initial)
        return;
    struct pou_action *action = pool_make(compiler_of(frame)->pool, struct pou_action);
    action->name = "the blocks of the conditions";
    action->place = initial->place;
    action->body.drawing =
        new_part(frame, (struct chart_part){{.run = run_lagging_blocks}, chart, NULL});
    *associations_append(frame, initial) =
        (struct association){initial->place, "S", .own_action = action};
}

/* A flag of CODESYS counts unless the POU's own settings say that it is not used. */
static struct names *find_unused_flags(const xmlNode *pou)
{
    struct names *unused = names_new();
    const xmlNode *settings = xml_find(pou, "SFCSettings");
    g_autofree char *uses_defaults = xml_text(xml_child(settings, "UseDefaults"));
    for (const xmlNode *flag = xml_child(xml_child(settings, "Flags"), NULL); flag;
         flag = xml_next(flag, NULL)) {
        g_autofree char *name = g_strconcat("SFC", xml_name(flag), NULL);
        if (!words_equal(uses_defaults, "true") && !xml_flag(flag, "Use"))
            names_intern(unused, name);
    }
    return unused;
}

static void add_conditions(const struct frame *frame, const struct drawn_chart *drawn)
{
    struct chart *chart = drawn->layout->chart;
    for (size_t i = 0; i < drawn->layout->elements->len; i++) {
        const struct chart_element *each = g_ptr_array_index(drawn->layout->elements, i);
        if (each->transition)
            each->transition->drawing = new_part(
                frame, (struct chart_part){{.test = test_condition}, drawn, each->element});
    }
    chart->before_transitions =
        new_part(frame, (struct chart_part){{.run = run_named_transitions}, drawn, NULL});
    if (drawn->lags)
        add_lagging_action(frame, drawn);
    else
        chart->after_transitions =
            new_part(frame, (struct chart_part){{.run = run_rest_of_network}, drawn, NULL});
}

void drawn_chart_compile(const struct frame *frame, const xmlNode *language)
{
    if (xml_child(language, "macroStep")) {
        refuse(frame, xml_child(language, "macroStep"),
               "a <macroStep> is not supported; draw its steps in the chart itself");
        return;
    }
    g_autoptr(Diagram) diagram = diagram_read(frame, language);
    g_autoptr(ChartLayout) layout = diagram ? chart_layout_read(diagram, language) : NULL;
    if (!layout)
        return;
    struct drawn_chart drawn = {language, language->parent->parent, diagram, layout, false};
    g_autoptr(Names) unused_flags = find_unused_flags(drawn.pou);
    const xmlNode *could_lag = first_that_could_lag(&drawn);
    drawn.lags = could_lag && frame_has(frame, TRAIT_WIRED_CONDITIONS_LAG, xml_place(could_lag));
    diagram->is_only_read = diagram->pulls_no_block = drawn.lags;
    layout->chart->unused_flags = unused_flags;
    add_conditions(frame, &drawn);
    if (frame_has(frame, TRAIT_CHARTS_IN_PATH_ORDER, xml_place(language)))
        path_order_apply(layout);
    chart_compile(frame, layout->chart);
}
