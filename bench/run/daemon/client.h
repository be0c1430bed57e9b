/* Asking the daemon. */
#ifndef PLCBENCH_RUN_DAEMON_CLIENT_H
#define PLCBENCH_RUN_DAEMON_CLIENT_H

#include "base/json.h"

/*
 * Sends a request, and takes its reference. Each item of its `files` needs a `file` to read, and is
 * sent with its contents. Returns the reply. A daemon that cannot be reached is an ERROR_LINK.
 */
json_t *client_ask(const char *socket_option, json_t *request, struct error *error);
/* One job, as `status` describes it. */
json_t *client_ask_about(const char *socket_option, json_int_t id, struct error *error);

#endif
