/* plcbench sim */
#include "base/files.h"
#include "base/stop.h"
#include "base/terminal.h"
#include "base/words.h"
#include "cli/command.h"
#include "drivers/host.h"
#include "drivers/server.h"
#include "drivers/table.h"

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

static bool write_bench_file(const char *path, const struct server *server, struct error *error)
{
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return error_set(error, ERROR_INPUT, "%s exists already; remove it, or choose another name",
                         path);
    g_autofree char *text = server->bench_file(server);
    return file_replace(path, text, error);
}

static void announce(const struct server_request *request, const struct server *server)
{
    say(strchr(request->host, ':') ? "listening on [%s]:%u" : "listening on %s:%u", request->host,
        server->port);
    say_note("simulating '%s': %s; Ctrl-C stops it", request->program->name, server->layout);
}

static bool serve(const struct simulation *simulation, const struct endpoint *endpoint,
                  const char *bench_path, struct error *error)
{
    const GPtrArray *notices = simulation->program->notices;
    for (size_t i = 0; i < notices->len; i++)
        say_warning("%s", (const char *)g_ptr_array_index(notices, i));
    const struct server_request request = {simulation->program, simulation->simulator,
                                           endpoint->host, endpoint->port};
    const struct driver_type *type = drivers_find_server(error);
    struct server *server = type ? type->new_server(&request, error) : NULL;
    if (!server)
        return false;
    struct locks *sign = locks_new(LOCKS_OF_SIMULATORS);
    struct addrinfo *addresses = NULL;
    bool is_ready = host_claim(endpoint->host, server->port, &addresses, sign, error) &&
                    (!bench_path || write_bench_file(bench_path, server, error));
    if (is_ready)
        announce(&request, server);
    bool served = is_ready && server->serve(server, error);
    server->destroy(server);
    locks_free(sign);
    if (addresses)
        freeaddrinfo(addresses);
    return served;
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

    g_autoptr(Source) spec = spec_open(argv[1], NULL, &error);
    struct simulation simulation = {0};
    bool served =
        spec &&
        simulation_load(&simulation, spec, &request.simulation, clock_system_now(), &error) &&
        serve(&simulation, &endpoint, request.bench, &error);
    simulation_clear(&simulation);
    return served ? 0 : command_fail(&error);
}

const struct command SIM_COMMAND = {
    .name = "sim",
    .operands = "SPEC [--listen HOST:PORT]",
    .summary = "Serve a simulated PLC on Modbus TCP.",
    .main = sim_main,
};
