#include "drivers/modbus/server_memory.h"

#define RESET_COIL 1000
#define SCAN_COUNTER_REGISTER 0

const char SERVER_MEMORY_LAYOUT[] =
    "input k is coil k, output k is discrete input k, coil " G_STRINGIFY(
        RESET_COIL) " resets, and input register " G_STRINGIFY(SCAN_COUNTER_REGISTER) " counts "
                                                                                      "scans";

modbus_mapping_t *server_memory_new(const struct program *program)
{
    return modbus_mapping_new(RESET_COIL + 1, (int)program_output_count(program), 0, 1);
}

void server_memory_show_outputs(modbus_mapping_t *memory, const struct server_request *plc,
                                nanos now)
{
    struct bits outputs = simulator_outputs(plc->simulator, now);
    for (int i = 0; i < memory->nb_input_bits; i++)
        memory->tab_input_bits[i] = bits_get(outputs, (size_t)i);
    memory->tab_input_registers[SCAN_COUNTER_REGISTER] = simulator_scan_count(plc->simulator, now);
}

void server_memory_take_inputs(const modbus_mapping_t *memory, const struct server_request *plc,
                               nanos now)
{
    struct bits inputs = {0};
    for (size_t i = 0; i < program_input_count(plc->program); i++)
        bits_set(&inputs, i, memory->tab_bits[i]);
    simulator_set_inputs(plc->simulator, inputs, now);
    simulator_set_reset(plc->simulator, memory->tab_bits[RESET_COIL], now);
}

static void append_mapping(GString *text, const struct names *names, const char *area)
{
    for (size_t i = 0; i < names_count(names); i++) {
        g_autoptr(GString) name = g_string_new(names_at(names, i));
        g_string_replace(name, "'", "''", 0);
        g_string_append_printf(text, "  '%s': {device: plc, %s: %zu}\n", name->str, area, i);
    }
}

char *server_memory_bench_file(const struct server_request *plc, unsigned port)
{
    GString *text = g_string_new("name: simulated-plc\ndevices:\n");
    g_string_append_printf(text, "  plc: {driver: modbus-tcp, host: '%s', port: %u}\ninputs:\n",
                           plc->host, port);
    append_mapping(text, plc->program->signals.inputs, "coil");
    g_string_append(text, "outputs:\n");
    append_mapping(text, plc->program->signals.outputs, "discrete");
    g_string_append_printf(text, "reset:\n  signal: {device: plc, coil: %d}\n", RESET_COIL);
    g_string_append_printf(text, "# scan_counter: {device: plc, input_register: %d}\n",
                           SCAN_COUNTER_REGISTER);
    return g_string_free(text, FALSE);
}
