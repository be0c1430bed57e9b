/* Serves the daemon's socket: one request and one line of reply for each connection. */
#ifndef PLCBENCH_RUN_DAEMON_SERVER_H
#define PLCBENCH_RUN_DAEMON_SERVER_H

#include "run/daemon/intake.h"

/* Returns the reply, or NULL and an error. */
typedef json_t *request_handler(void *context, struct intake *intake, uid_t user,
                                struct error *error);

struct server;

struct server *server_new(const char *path, const struct store *store, request_handler *handle,
                          void *context, struct error *error);
void server_free(struct server *server);

/* Does what the clients are ready for, waiting at most `timeout`. No client can hold it up. */
bool server_serve(struct server *server, nanos timeout, struct error *error);

#endif
