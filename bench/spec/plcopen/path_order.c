/*
 * The editor first meets the elements in the order of the file, each after all that lies above it.
 * It then writes the chart depth first from the initial steps, taking branches as it met them.
 */
#include "spec/plcopen/path_order.h"

struct node {
    const struct chart_element *element;
    GPtrArray *below; /* struct node, as they were met */
    bool is_met;
    bool is_written;
};

/* A node on the way, and how many of its neighbours have been seen to. */
struct visit {
    struct node *node;
    size_t done;
};

struct orderer {
    GHashTable *nodes; /* a step or a transition -> its struct node */
    GArray *way;
    struct chart_step **steps;
    struct chart_transition **transitions;
};

static void free_node(void *node)
{
    g_ptr_array_unref(((struct node *)node)->below);
    g_free(node);
}

static struct node *node_of(const struct orderer *orderer, const struct chart_element *element)
{
    return g_hash_table_lookup(orderer->nodes, element->transition ? (void *)element->transition
                                                                   : (void *)element->step);
}

static void go_to(const struct orderer *orderer, struct node *node)
{
    g_array_append_vals(orderer->way, &(struct visit){node, 0}, 1);
}

static void meet(const struct orderer *orderer, struct node *start)
{
    if (!start->is_met)
        go_to(orderer, start);
    start->is_met = true;
    while (orderer->way->len > 0) {
        struct visit *visit = &g_array_index(orderer->way, struct visit, orderer->way->len - 1);
        const GPtrArray *all_above = visit->node->element->above;
        struct node *above = visit->done < all_above->len
                                 ? node_of(orderer, g_ptr_array_index(all_above, visit->done))
                                 : NULL;
        if (!above) {
            g_array_set_size(orderer->way, orderer->way->len - 1);
        } else if (!above->is_met) {
            above->is_met = true;
            go_to(orderer, above);
        } else {
            g_ptr_array_add(above->below, visit->node);
            visit->done++;
        }
    }
}

static void meet_element(const struct orderer *orderer, const struct chart_element *element)
{
    if (xml_is(element->element->node, "step") || element->transition) {
        meet(orderer, node_of(orderer, element));
        return;
    }
    for (size_t i = 0; i < element->above->len; i++) {
        struct node *above = node_of(orderer, g_ptr_array_index(element->above, i));
        meet(orderer, above);
        if (element->step)
            g_ptr_array_add(above->below, node_of(orderer, element));
    }
}

static void write_one(struct orderer *orderer, struct node *node)
{
    const struct chart_element *element = node->element;
    node->is_written = true;
    if (element->transition) {
        *orderer->transitions = element->transition;
        orderer->transitions = &element->transition->next;
    } else {
        *orderer->steps = element->step;
        orderer->steps = &element->step->next;
    }
}

static void write_from(struct orderer *orderer, struct node *start)
{
    write_one(orderer, start);
    for (go_to(orderer, start); orderer->way->len > 0;) {
        struct visit *visit = &g_array_index(orderer->way, struct visit, orderer->way->len - 1);
        struct node *next = visit->done < visit->node->below->len
                                ? g_ptr_array_index(visit->node->below, visit->done++)
                                : NULL;
        if (!next) {
            g_array_set_size(orderer->way, orderer->way->len - 1);
        } else if (!next->is_written) {
            write_one(orderer, next);
            go_to(orderer, next);
        }
    }
}

static GPtrArray *make_nodes(const struct chart_layout *layout, GHashTable *by_part)
{
    GPtrArray *nodes = g_ptr_array_new_with_free_func(free_node);
    for (size_t i = 0; i < layout->elements->len; i++) {
        const struct chart_element *element = g_ptr_array_index(layout->elements, i);
        if (!element->transition && !xml_is(element->element->node, "step"))
            continue;
        struct node *node = g_new(struct node, 1);
        *node = (struct node){.element = element, .below = g_ptr_array_new()};
        g_ptr_array_add(nodes, node);
        g_hash_table_insert(
            by_part, element->transition ? (void *)element->transition : (void *)element->step,
            node);
    }
    return nodes;
}

void path_order_apply(const struct chart_layout *layout)
{
    g_autoptr(GHashTable) by_part = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) way = g_array_new(FALSE, FALSE, sizeof(struct visit));
    g_autoptr(GPtrArray) nodes = make_nodes(layout, by_part);
    struct orderer orderer = {by_part, way, &layout->chart->steps, &layout->chart->transitions};
    for (size_t i = 0; i < layout->elements->len; i++)
        meet_element(&orderer, g_ptr_array_index(layout->elements, i));
    for (size_t i = 0; i < nodes->len; i++) {
        struct node *node = g_ptr_array_index(nodes, i);
        if (!node->is_written && !node->element->transition && node->element->step->is_initial)
            write_from(&orderer, node);
    }
    for (size_t i = 0; i < nodes->len; i++) {
        struct node *node = g_ptr_array_index(nodes, i);
        if (node->is_written || node->element->transition)
            continue;
        node->element->step->associations = NULL;
        write_one(&orderer, node);
    }
    *orderer.steps = NULL;
    *orderer.transitions = NULL;
}
