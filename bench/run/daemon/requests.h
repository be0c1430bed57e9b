/* What the daemon answers to submit, status, cancel, history and prune. */
#ifndef PLCBENCH_RUN_DAEMON_REQUESTS_H
#define PLCBENCH_RUN_DAEMON_REQUESTS_H

#include "run/daemon/server.h"

/* A request_handler, whose context is the supervisor. */
json_t *requests_handle(void *context, struct intake *intake, uid_t user, struct error *error);

#endif
