#include "spec/plcopen/layout.h"

#include "base/words.h"
#include "spec/iec/declare.h"

#include <math.h>

struct reader {
    const struct diagram *diagram;
    const struct frame *frame;
    struct layout *layout;
    GHashTable *made_of; /* an element -> its step or transition */
    struct names *step_names;
};

static void step_free(void *step)
{
    g_ptr_array_unref(((struct chart_step *)step)->action_blocks);
    g_free(step);
}

static void transition_free(void *freed)
{
    struct chart_transition *transition = freed;
    g_ptr_array_unref(transition->from);
    g_ptr_array_unref(transition->to);
    g_free(transition);
}

void layout_free(struct layout *layout)
{
    if (!layout)
        return;
    g_ptr_array_unref(layout->steps);
    g_ptr_array_unref(layout->transitions);
    g_free(layout);
}

static bool add_step(const struct reader *reader, struct element *element)
{
    const struct frame *frame = reader->frame;
    const char *name = xml_attribute(element->node, "name");
    if (!name_check(name, xml_place(element->node), frame->compiler->error))
        return false;
    struct chart_step *step = g_new(struct chart_step, 1);
    step->node = element->node;
    step->action_blocks = g_ptr_array_new();
    step->evolving = evolution_add_step(frame->program, frame_qualify(frame, name),
                                        xml_place(step->node), xml_flag(step->node, "initialStep"));
    g_ptr_array_add(reader->layout->steps, step);
    g_hash_table_insert(reader->made_of, element, step);
    names_intern(reader->step_names, name);
    return declare_hidden(frame, emit_text(frame->program, "%s.X", name), step->evolving.active,
                          xml_place(step->node)) != NULL;
}

static void add_transition(const struct reader *reader, struct element *element)
{
    struct chart_transition *transition = g_new(struct chart_transition, 1);
    *transition = (struct chart_transition){element, g_ptr_array_new(), g_ptr_array_new()};
    g_ptr_array_add(reader->layout->transitions, transition);
    g_hash_table_insert(reader->made_of, element, transition);
}

/* Sorts one element above another: into `found` if it is wanted, into `pending` if it branches. */
static bool sort_source(const struct reader *reader, struct element *source, const char *wanted,
                        GPtrArray *pending, GPtrArray *found)
{
    static const char *const BELOW_STEPS[] = {"selectionDivergence", "simultaneousConvergence",
                                              "connector", NULL};
    static const char *const ABOVE_STEPS[] = {"selectionConvergence", "simultaneousDivergence",
                                              "connector", NULL};
    bool wants_steps = words_equal(wanted, "step");
    if (xml_is(source->node, wanted))
        g_ptr_array_add(found, g_hash_table_lookup(reader->made_of, source));
    else if (words_find(wants_steps ? BELOW_STEPS : ABOVE_STEPS, xml_name(source->node)) >= 0)
        g_ptr_array_add(pending, source);
    /* CODESYS draws a branch that ends in a jump as if it went on. */
    else if (wants_steps || !xml_is(source->node, "jumpStep"))
        return refuse(reader->frame, source->node,
                      "this <%s> stands where a %s should; steps and transitions must alternate",
                      xml_name(source->node), wanted);
    return true;
}

/* Appends the steps, or the transitions, that lead into an element through any branches. */
static bool find_above(const struct reader *reader, struct element *start, const char *wanted,
                       GPtrArray *found)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    g_ptr_array_add(pending, start);
    for (size_t i = 0; i < pending->len; i++) {
        const struct element *below = g_ptr_array_index(pending, i);
        g_autoptr(GPtrArray) wires = xml_find_all(below->node, "connection");
        for (size_t j = 0; j < wires->len; j++) {
            const xmlNode *wire = g_ptr_array_index(wires, j);
            if (wire->parent->parent != below->node) /* a condition's, or an inline action's */
                continue;
            struct element *source = diagram_source(reader->diagram, wire);
            if (source && xml_is(source->node, "continuation"))
                source = diagram_connector(reader->diagram, source->node);
            if (!source || (g_hash_table_add(seen, source) &&
                            !sort_source(reader, source, wanted, pending, found)))
                return false;
        }
    }
    return true;
}

static bool link_entry(const struct reader *reader, struct element *element, const char *name)
{
    g_autoptr(GPtrArray) transitions = g_ptr_array_new();
    int step = names_find(reader->step_names, name);
    if (step < 0)
        return refuse(reader->frame, element->node, "there is no step '%s'; mend the jump", name);
    if (!find_above(reader, element, "transition", transitions))
        return false;
    for (size_t i = 0; i < transitions->len; i++) {
        struct chart_transition *transition = g_ptr_array_index(transitions, i);
        g_ptr_array_add(transition->to, g_ptr_array_index(reader->layout->steps, (size_t)step));
    }
    return true;
}

static bool link_actions(const struct reader *reader, struct element *element)
{
    g_autoptr(GPtrArray) steps = g_ptr_array_new();
    if (!find_above(reader, element, "step", steps))
        return false;
    if (steps->len != 1)
        return refuse(reader->frame, element->node, "wire this action block to one step");
    struct chart_step *step = g_ptr_array_index(steps, 0);
    g_ptr_array_add(step->action_blocks, (void *)element->node);
    return true;
}

static bool link_element(const struct reader *reader, struct element *element)
{
    const xmlNode *node = element->node;
    if (xml_is(node, "step") || xml_is(node, "jumpStep"))
        return link_entry(reader, element,
                          xml_attribute(node, xml_is(node, "step") ? "name" : "targetName"));
    if (xml_is(node, "actionBlock"))
        return link_actions(reader, element);
    if (!xml_is(node, "transition"))
        return true;
    struct chart_transition *transition = g_hash_table_lookup(reader->made_of, element);
    return find_above(reader, element, "step", transition->from);
}

static double priority_of(const struct element *transition)
{
    double priority = xml_number(transition->node, "priority");
    return priority > 0 ? priority : INFINITY;
}

/* The sort is stable, so the order of the file decides where there is no layout. */
static int by_priority(const void *first, const void *second)
{
    const struct element *a = (*(struct chart_transition *const *)first)->element;
    const struct element *b = (*(struct chart_transition *const *)second)->element;
    if (priority_of(a) != priority_of(b))
        return priority_of(a) < priority_of(b) ? -1 : 1;
    return (a->x > b->x) - (a->x < b->x);
}

struct layout *layout_read(const struct diagram *diagram)
{
    g_autoptr(GHashTable) made_of = g_hash_table_new(NULL, NULL);
    g_autoptr(Names) step_names = names_new();
    g_autoptr(Layout) layout = g_new(struct layout, 1);
    layout->steps = g_ptr_array_new_with_free_func(step_free);
    layout->transitions = g_ptr_array_new_with_free_func(transition_free);
    struct reader reader = {diagram, diagram->frame, layout, made_of, step_names};
    for (size_t i = 0; i < diagram->elements->len; i++) {
        struct element *element = g_ptr_array_index(diagram->elements, i);
        if (xml_is(element->node, "transition"))
            add_transition(&reader, element);
        if (xml_is(element->node, "step") && !add_step(&reader, element))
            return NULL;
    }
    for (size_t i = 0; i < diagram->elements->len; i++) {
        if (!link_element(&reader, g_ptr_array_index(diagram->elements, i)))
            return NULL;
    }
    g_ptr_array_sort(layout->transitions, by_priority);
    return g_steal_pointer(&layout);
}
