#include "drivers/modbus/server_memory.h"

#include "drivers/modbus/words.h"

/* The layout in words repeats these. */
enum {
    RESET_COIL = 1000,
    SCAN_COUNTER_REGISTER = 0,
    FIRST_OUTPUT_REGISTER = 2,
};

#define BOOLEAN_LAYOUT                                                                             \
    "input k is coil k, output k is discrete input k, coil 1000 resets, and input register 0 "     \
    "counts scans"

const char *server_memory_layout(const struct program *program)
{
    if (!signals_have_numbers(&program->signals))
        return BOOLEAN_LAYOUT;
    return BOOLEAN_LAYOUT "; numeric input n is at holding register 2n, and numeric output n at "
                          "input register 2n + 2";
}

static size_t register_of(size_t number, bool is_input)
{
    return (is_input ? 0 : FIRST_OUTPUT_REGISTER) + 2 * number;
}

modbus_mapping_t *server_memory_new(const struct program *program)
{
    size_t outputs = program->signals.numeric_outputs.count;
    return modbus_mapping_new(RESET_COIL + 1, (int)program_output_count(program),
                              (int)register_of(program->signals.numeric_inputs.count, true),
                              outputs > 0 ? (int)register_of(outputs, false) : 1);
}

void server_memory_show_outputs(modbus_mapping_t *memory, const struct server_request *plc,
                                nanos now)
{
    const struct quantities *numeric = &plc->program->signals.numeric_outputs;
    struct values outputs;
    simulator_outputs(plc->simulator, now, &outputs);
    for (int i = 0; i < memory->nb_input_bits; i++)
        memory->tab_input_bits[i] = bits_get(outputs.bits, (size_t)i);
    for (size_t i = 0; i < numeric->count; i++)
        modbus_put_number(&memory->tab_input_registers[register_of(i, false)], outputs.numbers[i],
                          starter_type_of(&numeric->of[i]), ORDER_ABCD);
    memory->tab_input_registers[SCAN_COUNTER_REGISTER] = simulator_scan_count(plc->simulator, now);
}

void server_memory_take_inputs(const modbus_mapping_t *memory, const struct server_request *plc,
                               nanos now)
{
    const struct quantities *numeric = &plc->program->signals.numeric_inputs;
    struct values inputs = {0};
    for (size_t i = 0; i < program_input_count(plc->program); i++)
        bits_set(&inputs.bits, i, memory->tab_bits[i] && !bits_get(numeric->signals, i));
    for (size_t i = 0; i < numeric->count; i++)
        inputs.numbers[i] = modbus_get_number(&memory->tab_registers[register_of(i, true)],
                                              starter_type_of(&numeric->of[i]), ORDER_ABCD);
    simulator_set_inputs(plc->simulator, &inputs, now);
    simulator_set_reset(plc->simulator, memory->tab_bits[RESET_COIL], now);
}

char *server_memory_keys(const struct starter_signal *signal, size_t offset)
{
    bool is_input = signal->role == POINT_INPUT;
    if (signal->role == POINT_RESET)
        return g_strdup_printf("coil: %d", RESET_COIL);
    if (signal->role == POINT_SCAN_COUNTER)
        return g_strdup_printf("input_register: %d", SCAN_COUNTER_REGISTER);
    if (signal->quantity)
        return g_strdup_printf("%s: %zu", is_input ? "holding" : "input_register",
                               offset + register_of(signal->number, is_input));
    return g_strdup_printf("%s: %zu", is_input ? "coil" : "discrete", offset + signal->index);
}

static void append_signals(GString *text, const struct signals *signals, bool are_inputs)
{
    const struct names *names = are_inputs ? signals->inputs : signals->outputs;
    const struct quantities *numeric =
        are_inputs ? &signals->numeric_inputs : &signals->numeric_outputs;
    g_string_append(text, !are_inputs              ? "outputs:\n"
                          : names_count(names) > 0 ? "inputs:\n"
                                                   : "inputs: {}\n");
    for (size_t i = 0; i < names_count(names); i++) {
        const struct quantity *quantity = quantities_find(numeric, i);
        starter_append_text(g_string_append(text, "  "), names_at(names, i));
        const struct starter_signal signal = {.role = are_inputs ? POINT_INPUT : POINT_OUTPUT,
                                              .index = i,
                                              .number = quantities_number(numeric, i),
                                              .quantity = quantity};
        g_autofree char *keys = server_memory_keys(&signal, 0);
        g_string_append_printf(text, ": {device: plc, %s", keys);
        if (quantity)
            starter_append_quantity(text, quantity, are_inputs);
        g_string_append(text, "}\n");
    }
}

char *server_memory_bench_file(const struct server_request *plc, unsigned port)
{
    GString *text = g_string_new("name: simulated-plc\ndevices:\n");
    g_string_append_printf(text, "  plc: {driver: modbus-tcp, host: '%s', port: %u}\n", plc->host,
                           port);
    append_signals(text, &plc->program->signals, true);
    append_signals(text, &plc->program->signals, false);
    g_string_append_printf(text, "reset:\n  signal: {device: plc, coil: %d}\n", RESET_COIL);
    g_string_append_printf(text, "# scan_counter: {device: plc, input_register: %d}\n",
                           SCAN_COUNTER_REGISTER);
    return g_string_free(text, FALSE);
}
