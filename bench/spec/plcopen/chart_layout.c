#include "spec/plcopen/chart_layout.h"

#include "base/words.h"
#include "spec/plcopen/associations.h"

struct reader {
    const struct diagram *diagram;
    const struct frame *frame;
    struct pool *pool;
    struct chart_layout *layout;
    GHashTable *made_of;     /* a struct element -> its struct chart_element */
    GHashTable *steps_named; /* a folded name -> its struct chart_step */
    struct names *inline_names;
};

bool chart_layout_owns(const xmlNode *element)
{
    return words_find(KEYWORDS("step", "transition", "jumpStep", "actionBlock",
                               "selectionDivergence", "selectionConvergence",
                               "simultaneousDivergence", "simultaneousConvergence"),
                      xml_name(element)) >= 0;
}

static void free_element(void *element)
{
    g_ptr_array_unref(((struct chart_element *)element)->above);
    g_free(element);
}

void chart_layout_free(struct chart_layout *layout)
{
    if (!layout)
        return;
    g_ptr_array_unref(layout->elements);
    g_free(layout);
}

static struct chart_step *new_step(const struct reader *reader, const xmlNode *node)
{
    struct chart_step *step = pool_make(reader->pool, struct chart_step);
    *step = (struct chart_step){xml_attribute(node, "name"), xml_place(node),
                                xml_flag(node, "initialStep"), .next = NULL};
    associations_read_own(reader->frame, node, step);
    g_hash_table_insert(reader->steps_named, words_fold(step->name), step);
    return step;
}

static struct chart_transition *new_transition(const struct reader *reader,
                                               const struct element *element)
{
    struct chart_transition *transition = pool_make(reader->pool, struct chart_transition);
    double priority = xml_number(element->node, "priority");
    *transition = (struct chart_transition){xml_place(element->node), .has_priority = priority > 0,
                                            .priority = MAX(priority, 0), .left = element->x};
    return transition;
}

static void add_elements(const struct reader *reader)
{
    struct chart_step **steps = &reader->layout->chart->steps;
    struct chart_transition **transitions = &reader->layout->chart->transitions;
    for (size_t i = 0; i < reader->diagram->elements->len; i++) {
        const struct element *element = g_ptr_array_index(reader->diagram->elements, i);
        if (words_find(KEYWORDS("step", "transition", "jumpStep", "actionBlock"),
                       xml_name(element->node)) < 0)
            continue;
        struct chart_element *made = g_new0(struct chart_element, 1);
        made->element = element;
        made->above = g_ptr_array_new();
        g_ptr_array_add(reader->layout->elements, made);
        g_hash_table_insert(reader->made_of, (void *)element, made);
        if (xml_is(element->node, "step")) {
            *steps = made->step = new_step(reader, element->node);
            steps = &made->step->next;
        } else if (xml_is(element->node, "transition")) {
            *transitions = made->transition = new_transition(reader, element);
            transitions = &made->transition->next;
        }
    }
}

/* Sorts one element above another: into `found` if it is wanted, into `pending` if it branches. */
static bool sort_source(const struct reader *reader, struct element *source, bool wants_steps,
                        GPtrArray *pending, GPtrArray *found)
{
    static const char *const BELOW_STEPS[] = {"selectionDivergence", "simultaneousConvergence",
                                              "connector", NULL};
    static const char *const ABOVE_STEPS[] = {"selectionConvergence", "simultaneousDivergence",
                                              "connector", NULL};
    const char *wanted = wants_steps ? "step" : "transition";
    if (xml_is(source->node, wanted)) {
        g_ptr_array_add(found, g_hash_table_lookup(reader->made_of, source));
    } else if (words_find(wants_steps ? BELOW_STEPS : ABOVE_STEPS, xml_name(source->node)) >= 0) {
        g_ptr_array_add(pending, source);
    } else if (wants_steps || !xml_is(source->node, "jumpStep")) {
        /* CODESYS draws a branch that ends in a jump as if it went on, which is no mistake. */
        refuse(reader->frame, source->node,
               "this <%s> stands where a %s should; steps and transitions must alternate",
               xml_name(source->node), wanted);
        return false;
    }
    return true;
}

/* Finds the steps, or the transitions, that lead into an element through any branches. */
static bool find_above(const struct reader *reader, struct chart_element *start, bool wants_steps)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    g_ptr_array_add(pending, (void *)start->element);
    for (size_t i = 0; i < pending->len; i++) {
        const struct element *below = g_ptr_array_index(pending, i);
        g_autoptr(GPtrArray) wires = xml_find_all(below->node, "connection");
        if (!frame_spend(reader->frame, wires->len, xml_place(below->node)))
            return false;
        for (size_t j = 0; j < wires->len; j++) {
            const xmlNode *wire = g_ptr_array_index(wires, j);
            if (wire->parent->parent != below->node) /* a condition's, or an inline action's */
                continue;
            struct element *source = diagram_source(reader->diagram, wire);
            if (!source || (g_hash_table_add(seen, source) &&
                            !sort_source(reader, source, wants_steps, pending, start->above)))
                return false;
        }
    }
    return true;
}

static void append_name(struct pool *pool, struct step_name **end, const char *name)
{
    while (*end)
        end = &(*end)->next;
    *end = pool_make(pool, struct step_name);
    (*end)->name = name;
}

static bool link_element(const struct reader *reader, struct chart_element *made)
{
    const xmlNode *node = made->element->node;
    bool is_entry = xml_is(node, "step") || xml_is(node, "jumpStep");
    if (xml_is(node, "jumpStep")) {
        g_autofree char *key = words_fold(xml_attribute(node, "targetName"));
        made->step = g_hash_table_lookup(reader->steps_named, key);
        if (!made->step)
            refuse(reader->frame, node, "there is no step '%s'; mend the jump",
                   xml_attribute(node, "targetName"));
    }
    if ((is_entry && !made->step) || !find_above(reader, made, !is_entry))
        return false;
    if (xml_is(node, "actionBlock") && made->above->len != 1) {
        refuse(reader->frame, node, "wire this action block to one step");
        return false;
    }
    for (size_t i = 0; i < made->above->len; i++) {
        const struct chart_element *above = g_ptr_array_index(made->above, i);
        if (is_entry)
            append_name(reader->pool, &above->transition->to, made->step->name);
        else if (made->transition)
            append_name(reader->pool, &made->transition->from, above->step->name);
        else
            associations_read(reader->frame, node, above->step, reader->inline_names);
    }
    return true;
}

struct chart_layout *chart_layout_read(const struct diagram *diagram, const xmlNode *language)
{
    g_autoptr(GHashTable) made_of = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) steps_named =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(Names) inline_names = names_new();
    g_autoptr(ChartLayout) layout = g_new(struct chart_layout, 1);
    struct reader reader = {diagram,     diagram->frame, compiler_of(diagram->frame)->pool,
                            layout,      made_of,        steps_named,
                            inline_names};
    bool is_sound = true;
    layout->elements = g_ptr_array_new_with_free_func(free_element);
    layout->chart = pool_make(reader.pool, struct chart);
    *layout->chart = (struct chart){.place = xml_place(language), .is_drawn = true};
    add_elements(&reader);
    for (size_t i = 0; i < layout->elements->len; i++)
        is_sound &= link_element(&reader, g_ptr_array_index(layout->elements, i));
    return is_sound ? g_steal_pointer(&layout) : NULL;
}
