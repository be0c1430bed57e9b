/* plcbench sim */
#include "base/files.h"
#include "base/stop.h"
#include "base/terminal.h"
#include "base/words.h"
#include "cli/command.h"
#include "drivers/sim_server.h"

#include <string.h>

#define LOOPBACK "127.0.0.1"

struct endpoint {
    char host[256];
    unsigned port;
};

/* Takes "HOST:PORT", "[IPv6]:PORT", ":PORT" or "PORT". */
static bool parse_endpoint(const char *text, struct endpoint *endpoint, struct error *error)
{
    const char *colon = strrchr(text, ':');
    uint64_t port = 0;
    if (!words_parse_number(colon ? colon + 1 : text, UINT16_MAX, &port))
        return error_set(error, ERROR_INPUT, "--listen %s: write HOST:PORT, as in 127.0.0.1:1502",
                         text);
    endpoint->port = (unsigned)port;
    int length = colon ? (int)(colon - text) : 0;
    bool in_brackets = length >= 2 && text[0] == '[' && colon[-1] == ']';
    g_snprintf(endpoint->host, sizeof endpoint->host, "%.*s", length - 2 * in_brackets,
               text + in_brackets);
    if (endpoint->host[0] == '\0')
        g_strlcpy(endpoint->host, LOOPBACK, sizeof endpoint->host);
    return true;
}

static void append_mapping(GString *text, const struct names *names, const char *area)
{
    for (size_t i = 0; i < names_count(names); i++) {
        g_autoptr(GString) name = g_string_new(names_at(names, i));
        g_string_replace(name, "'", "''", 0);
        g_string_append_printf(text, "  '%s': {device: plc, %s: %zu}\n", name->str, area, i);
    }
}

static bool write_bench_file(const char *path, const struct program *program,
                             const struct endpoint *endpoint, struct error *error)
{
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return error_set(error, ERROR_INPUT, "%s exists already; remove it, or choose another name",
                         path);
    g_autoptr(GString) text = g_string_new("name: simulated-plc\ndevices:\n");
    g_string_append_printf(text, "  plc: {driver: modbus-tcp, host: '%s', port: %u}\ninputs:\n",
                           endpoint->host, endpoint->port);
    append_mapping(text, program->signals.inputs, "coil");
    g_string_append(text, "outputs:\n");
    append_mapping(text, program->signals.outputs, "discrete");
    g_string_append_printf(text, "reset:\n  signal: {device: plc, coil: %d}\n", SIM_RESET_COIL);
    g_string_append_printf(text, "# scan_counter: {device: plc, input_register: %d}\n",
                           SIM_SCAN_COUNTER_REGISTER);
    return file_replace(path, text->str, error);
}

static bool serve(const struct simulation *simulation, struct endpoint endpoint,
                  const char *bench_path, struct error *error)
{
    const GPtrArray *notices = simulation->program->notices;
    for (size_t i = 0; i < notices->len; i++)
        say_warning("%s", (const char *)g_ptr_array_index(notices, i));
    g_autoptr(SimServer) server = sim_server_new(simulation->program, simulation->simulator,
                                                 endpoint.host, endpoint.port, error);
    if (!server)
        return false;
    endpoint.port = sim_server_port(server);
    if (bench_path && !write_bench_file(bench_path, simulation->program, &endpoint, error))
        return false;
    say(strchr(endpoint.host, ':') ? "listening on [%s]:%u" : "listening on %s:%u", endpoint.host,
        endpoint.port);
    say_note(
        "simulating '%s': input k is coil k, output k is discrete input k, coil %d resets, and "
        "input register %d counts scans; Ctrl-C stops it",
        simulation->program->name, SIM_RESET_COIL, SIM_SCAN_COUNTER_REGISTER);
    return sim_server_serve(server, error);
}

static int sim_main(const struct command *command, int argc, char **argv)
{
    g_auto(RunRequest) request = {0};
    g_autofree char *listen = NULL;
    const GOptionEntry options[] = {
        OPTION_TEXT("listen", 0, &listen, "HOST:PORT",
                    "Where to serve (127.0.0.1:1502); port 0 picks a free one"),
        OPTION_TEXT("write-bench", 0, &request.bench, "FILE", "Write a bench file for this PLC"),
        OPTIONS_SIMULATION(&request.simulation),
        G_OPTION_ENTRY_NULL,
    };
    struct error error;
    struct endpoint endpoint;
    if (!command_parse(command, options, 1, argc, argv, &error) ||
        !parse_endpoint(listen ? listen : "1502", &endpoint, &error) || !stop_catch_signals(&error))
        return command_fail(&error);

    g_autoptr(Source) spec = source_open(argv[1], &error);
    struct simulation simulation = {0};
    bool served =
        spec &&
        simulation_load(&simulation, spec, &request.simulation, clock_system_now(), &error) &&
        serve(&simulation, endpoint, request.bench, &error);
    simulation_clear(&simulation);
    return served ? 0 : command_fail(&error);
}

const struct command SIM_COMMAND = {
    .name = "sim",
    .operands = "SPEC [--listen HOST:PORT]",
    .summary = "Serve a simulated PLC on Modbus TCP.",
    .main = sim_main,
};
