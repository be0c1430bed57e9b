/* The daemon's main loop. It stays in the foreground, and logs to standard error. */
#ifndef PLCBENCH_RUN_DAEMON_DAEMON_H
#define PLCBENCH_RUN_DAEMON_DAEMON_H

#include "base/error.h"

struct daemon_options {
    char *bench;
    char *state;  /* NULL for the default */
    char *socket; /* likewise */
    unsigned resumes;
};

/* Returns true when it is told to stop. Starting it again cannot cure an ERROR_DATABASE. */
bool daemon_run(const struct daemon_options *options, struct error *error);

#endif
