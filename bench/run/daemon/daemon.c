#include "run/daemon/daemon.h"

#include "base/stop.h"
#include "base/terminal.h"
#include "run/daemon/requests.h"
#include "run/daemon/socket.h"
#include "run/daemon/supervisor.h"

#include <systemd/sd-daemon.h>

#define TICK (200 * MILLISECOND)
#define WATCHDOG_INTERVAL (250 * MILLISECOND)

static volatile sig_atomic_t wants_reload;

static void ask_for_reload(int number G_GNUC_UNUSED)
{
    wants_reload = 1;
}

/* Being caught is enough: it wakes the loop, which then finds the worker ended. */
static void notice_child(int number G_GNUC_UNUSED)
{
}

static bool catch_signals(struct error *error)
{
    return stop_catch_signals(error) && ((signal(SIGHUP, ask_for_reload) != SIG_ERR &&
                                          signal(SIGCHLD, notice_child) != SIG_ERR) ||
                                         error_system(error, ERROR_BENCH, "cannot handle signals"));
}

static void tell_systemd(const char *news)
{
    if (sd_notify(0, news) < 0)
        say_warning("cannot tell systemd %s", news);
}

static void reload_between_jobs(struct supervisor *supervisor)
{
    struct error error;
    if (!wants_reload || supervisor->job)
        return;
    wants_reload = 0;
    if (supervisor_load_bench(supervisor, &error))
        say_note("read %s again", supervisor->bench_path);
    else
        say_error("%s; the bench stays as it was", error.message);
}

static bool serve(struct supervisor *supervisor, struct server *server, struct error *error)
{
    nanos next_sign_of_life = 0;
    while (!stop_requested()) {
        if (!supervisor_watch(supervisor, error))
            return false;
        reload_between_jobs(supervisor);
        if ((!stop_requested() && !supervisor_start_next(supervisor, error)) ||
            !server_serve(server, TICK, error))
            return false;
        if (clock_system_now() >= next_sign_of_life) {
            tell_systemd("WATCHDOG=1");
            next_sign_of_life = clock_system_now() + WATCHDOG_INTERVAL;
        }
    }
    return true;
}

static bool open_and_serve(struct supervisor *supervisor, const struct daemon_options *options,
                           struct error *error)
{
    g_autofree char *state = socket_state_folder(options->state);
    g_autofree char *socket = socket_path_for_daemon(options->socket, state);
    if (!catch_signals(error) || !supervisor_load_bench(supervisor, error) ||
        !supervisor_open(supervisor, state, error))
        return false;
    struct server *server =
        server_new(socket, &supervisor->store, requests_handle, supervisor, error);
    if (!server)
        return false;
    if (supervisor->bench->reset.kind == RESET_NONE)
        say_warning("the bench has no reset, so this daemon will take only one job");
    say_note("bench '%s' is ready; state in %s, listening at %s", supervisor->bench->name, state,
             socket);
    tell_systemd("READY=1");
    bool served = serve(supervisor, server, error);
    tell_systemd("STOPPING=1");
    server_free(server);
    return served;
}

bool daemon_run(const struct daemon_options *options, struct error *error)
{
    struct supervisor supervisor = {.bench_path = options->bench, .resumes = options->resumes};
    bool served = open_and_serve(&supervisor, options, error);
    supervisor_close(&supervisor);
    return served;
}
