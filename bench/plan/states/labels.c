/* Names for a machine's states. They hold no blanks, so that every export format can use them. */
#include "plan/states/machine.h"

enum {
    LONGEST_LABEL = 40,
    MOST_NAMED_STATES = 100000,
};

/* A chart's state goes by its steps, and any other by its outputs. */
static GPtrArray *naming_bits(const struct lanes *lanes)
{
    GPtrArray *steps = g_ptr_array_new();
    GPtrArray *outputs = g_ptr_array_new();
    bool has_steps = false;
    for (size_t bit = 0; bit < lanes->key_bits; bit++) {
        const struct variable *variable = NULL;
        const char *name = lanes_bit_name(lanes, bit, &variable);
        has_steps |= variable && variable->is_step;
        g_ptr_array_add(steps, variable && variable->is_step ? (char *)name : NULL);
        g_ptr_array_add(outputs, bit < program_output_count(lanes->program) ? (char *)name : NULL);
    }
    g_ptr_array_unref(has_steps ? outputs : steps);
    return has_steps ? steps : outputs;
}

static char *describe(const struct machine *machine, const GPtrArray *names, uint32_t state)
{
    GString *label = g_string_new(NULL);
    for (size_t bit = 0; bit < names->len; bit++) {
        if (g_ptr_array_index(names, bit) &&
            lanes_key_bit(key_set_key(&machine->states, state), bit))
            g_string_append_printf(label, "%s%s", label->len > 0 ? "+" : "",
                                   (const char *)g_ptr_array_index(names, bit));
    }
    if (label->len == 0)
        g_string_assign(label, "idle");
    if (label->len > LONGEST_LABEL)
        g_string_printf(label, "s%u", state);
    return g_strdelimit(g_string_free(label, FALSE), " /#", '_');
}

GPtrArray *machine_labels(const struct machine *machine)
{
    g_autoptr(GPtrArray) names = naming_bits(machine->lanes);
    g_autoptr(GHashTable) uses = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GPtrArray *labels = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t state = 0; state < machine_state_count(machine); state++) {
        if (machine_state_count(machine) > MOST_NAMED_STATES) {
            g_ptr_array_add(labels, g_strdup_printf("s%u", state));
            continue;
        }
        char *plain = describe(machine, names, state);
        unsigned use = GPOINTER_TO_UINT(g_hash_table_lookup(uses, plain)) + 1;
        g_ptr_array_add(labels, use == 1 ? g_strdup(plain) : g_strdup_printf("%s/%u", plain, use));
        g_hash_table_insert(uses, plain, GUINT_TO_POINTER(use));
    }
    return labels;
}
