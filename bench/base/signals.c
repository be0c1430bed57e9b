#include "base/signals.h"

struct signals signals_new(void)
{
    return (struct signals){.inputs = names_new(), .outputs = names_new()};
}

struct signals signals_copy(const struct signals *signals)
{
    struct signals copy = signals_new();
    for (size_t i = 0; i < names_count(signals->inputs); i++)
        signals_adopt(&copy, signals, true, names_at(signals->inputs, i));
    for (size_t i = 0; i < names_count(signals->outputs); i++)
        signals_adopt(&copy, signals, false, names_at(signals->outputs, i));
    return copy;
}

void signals_clear(struct signals *signals)
{
    g_clear_pointer(&signals->inputs, names_free);
    g_clear_pointer(&signals->outputs, names_free);
    quantities_clear(&signals->numeric_inputs);
    quantities_clear(&signals->numeric_outputs);
}

bool signals_declare(struct signals *signals, bool is_input, const char *name, struct place place,
                     struct error *error)
{
    struct names *names = is_input ? signals->inputs : signals->outputs;
    if (!name_check(name, place, error))
        return false;
    if (names_find(signals->inputs, name) >= 0 || names_find(signals->outputs, name) >= 0)
        return error_at(error, place, "the signal '%s' appears twice; rename or remove one", name);
    if (names_count(names) == MAX_SIGNALS)
        return error_at(error, place, "more than %d %s; split the test into parts", MAX_SIGNALS,
                        is_input ? "inputs" : "outputs");
    names_intern(names, name);
    return true;
}

bool signals_make_numeric(struct signals *signals, bool is_input, struct quantity quantity,
                          struct place place, struct error *error)
{
    struct quantities *quantities = is_input ? &signals->numeric_inputs : &signals->numeric_outputs;
    if (quantities->count == MAX_NUMBERS)
        return error_at(error, place, "more than %d numeric %s; split the test into parts",
                        MAX_NUMBERS, is_input ? "inputs" : "outputs");
    quantities_add(quantities, names_count(is_input ? signals->inputs : signals->outputs) - 1,
                   quantity);
    return true;
}

size_t signals_adopt(struct signals *signals, const struct signals *from, bool is_input,
                     const char *name)
{
    struct names *names = is_input ? signals->inputs : signals->outputs;
    const struct quantity *quantity = signals_quantity(from, is_input, name);
    bool is_new = names_find(names, name) < 0;
    size_t index = names_intern(names, name);
    if (is_new && quantity)
        quantities_add(is_input ? &signals->numeric_inputs : &signals->numeric_outputs, index,
                       *quantity);
    return index;
}

const struct quantity *signals_quantity(const struct signals *signals, bool is_input,
                                        const char *name)
{
    int index = names_find(is_input ? signals->inputs : signals->outputs, name);
    if (index < 0)
        return NULL;
    return quantities_find(is_input ? &signals->numeric_inputs : &signals->numeric_outputs,
                           (size_t)index);
}

struct values signals_translate_inputs(const struct values *inputs, const struct signals *from,
                                       const struct signals *to)
{
    struct values translated = {0};
    for (size_t i = 0; i < names_count(to->inputs); i++) {
        int own = names_find(from->inputs, names_at(to->inputs, i));
        if (own < 0)
            continue;
        bits_set(&translated.bits, i, bits_get(inputs->bits, (size_t)own));
        if (quantities_find(&to->numeric_inputs, i) &&
            quantities_find(&from->numeric_inputs, (size_t)own))
            translated.numbers[quantities_number(&to->numeric_inputs, i)] =
                inputs->numbers[quantities_number(&from->numeric_inputs, (size_t)own)];
    }
    return translated;
}

bool signals_have_numbers(const struct signals *signals)
{
    return signals->numeric_inputs.count > 0 || signals->numeric_outputs.count > 0;
}

static void append_values(GString *text, const struct names *names,
                          const struct quantities *numeric, const struct values *values,
                          struct bits chosen)
{
    while (bits_any(chosen)) {
        size_t signal = bits_take_lowest(&chosen);
        g_string_append_printf(text, "%s%s = %s", text->len > 0 ? ", " : "",
                               names_at(names, signal),
                               quantities_text(numeric, values, signal).text);
    }
}

char *signals_describe(const struct signals *signals, const struct values *inputs,
                       struct bits chosen_inputs, const struct values *outputs,
                       struct bits chosen_outputs)
{
    GString *text = g_string_new(NULL);
    append_values(text, signals->inputs, &signals->numeric_inputs, inputs, chosen_inputs);
    append_values(text, signals->outputs, &signals->numeric_outputs, outputs, chosen_outputs);
    return g_string_free(text, FALSE);
}
